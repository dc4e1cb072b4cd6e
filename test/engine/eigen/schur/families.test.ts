import { describe, test } from "vitest";
import { expectGoodEig } from "../../../support/eig";
import { nonsymmetricFamilies } from "../../../support/families";
import { expectGoodSchur } from "../../../support/schur";
import { FIELDS } from "../../../support/views";

const ORDERS = [0, 1, 2, 3, 5, 10, 31];
/** Past the order at which early deflation and chains of bulges take over. */
const LARGE_ORDER = 131;

describe.each(FIELDS)("%s matrices", (field) => {
  test.each(nonsymmetricFamilies)("type $type: $name", ({ type, make }) => {
    for (const order of [9, 11, 14, 16, 19].includes(type) ? [...ORDERS, LARGE_ORDER] : ORDERS) {
      const { matrix } = make(order, field);
      expectGoodEig(matrix, { method: "hessenberg-qr" });
      expectGoodSchur(matrix, order % 2 ? { first: "left" } : { form: "complex" });
    }
  });
});
