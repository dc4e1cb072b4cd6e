import { describe, test } from "vitest";
import { svdFamilies } from "../../support/families";
import { expectGoodSvd } from "../../support/svd";
import { FIELDS } from "../../support/views";

const SHAPES = "0x0 0x3 1x1 1x7 7x1 2x2 3x2 5x5 16x17 40x21"
  .split(" ")
  .map((shape) => shape.split("x").map(Number));

describe.each(["jacobi"])("%s", (method) => {
  test.each(svdFamilies)("$name", (family) => {
    for (const field of FIELDS) {
      for (const [rows, cols] of SHAPES) {
        const { matrix, values } = family.make(rows, cols, field);
        expectGoodSvd(matrix, { method }, values);
      }
    }
  });
});
