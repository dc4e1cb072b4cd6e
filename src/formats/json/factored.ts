/** Symmetric matrices given by factors, which some methods work from because the product rounds. */
import { bandFrom, square, TRIDIAGONAL } from "../../engine/gallery/assemble";
import { forEachNonzero, type SparseMatrix } from "../../engine/matrix/matrix";
import { toSparse, Triplets } from "../../engine/matrix/sparse";
import { checkEntries } from "../limits";
import { FormatError } from "../source";
import { readVector } from "./dense";
import type { Form, Found } from "./form";
import type { JsonObject, JsonValue } from "./tree";

/** Only the letters count, in either case. */
function typeOf(object: JsonObject): string {
  const type = object.get("type");
  return typeof type === "string" ? type.toLowerCase().replace(/\P{L}/gu, "") : "";
}

/** `{"type": "qd-row", "row": [q₁, e₁, …, qₙ]}`: diagonal qₖ + eₖ₋₁, with √(qₖeₖ) beside it. */
export const qdRowForm: Form = (object) => {
  if (typeOf(object) !== "qdrow") return undefined;
  return () => {
    const list = object.list("row");
    if (!list || list.length % 2 === 0) {
      const message = 'A qd row needs "row": an odd count of numbers, q₁, e₁, …, qₙ.';
      throw new FormatError(message, object.place);
    }
    const { re: row, im } = readVector(list, "row", object.place);
    const fits = (value: number, i: number): boolean =>
      (i % 2 ? value >= 0 : value > 0) && value < Infinity && !im?.[i];
    const bad = row.findIndex((value, i) => !fits(value, i));
    if (bad >= 0) {
      throw new FormatError(
        `Entry ${bad + 1} of the qd row is ${im?.[bad] ? "complex" : row[bad]}. ` +
          "Each q must be positive, and each e positive or zero.",
        list.place,
      );
    }
    const matrix = bandFrom(square((row.length + 1) / 2), TRIDIAGONAL, (i, j) =>
      i === j
        ? row[2 * i] + (row[2 * i - 1] ?? 0)
        : Math.sqrt(row[i + j - 1]) * Math.sqrt(row[i + j]),
    );
    return { matrix, qdRow: row };
  };
};

/** `{"type": "ldl", "L": …, "D": [d₁, …, dₙ]}`, where `read` takes L in any form. */
export function factoredForm(read: (value: JsonValue | undefined) => Found | undefined): Form {
  return (object) => {
    if (typeOf(object) !== "ldl") return undefined;
    return () => {
      const [given, list] = [read(object.get("L"))?.matrix, object.list("D")];
      const { re: diagonal, im } = list ? readVector(list, "D", object.place) : {};
      const order = diagonal?.length;
      if (!diagonal || im || !given || given.im || given.rows !== order || given.cols !== order) {
        const message =
          'L·D·Lᵀ needs "L", a real square matrix, and "D", a real list of its order.';
        throw new FormatError(message, object.place);
      }
      const lower = toSparse(given);
      let terms = 0;
      for (let col = 0; col < order; col++) {
        const [first, end] = [lower.colStart[col], lower.colStart[col + 1]];
        if (first === end || lower.rowIndex[first] !== col || lower.re[first] !== 1) {
          const message = `L must have ones on its diagonal and zeros above. Column ${col + 1} does not.`;
          throw new FormatError(message, object.place);
        }
        terms += (end - first) ** 2;
      }
      checkEntries(terms, object.place);
      return { matrix: product(lower, diagonal), factored: { lower, diagonal } };
    };
  };
}

function product(lower: SparseMatrix, diagonal: Float64Array): SparseMatrix {
  const { rows, colStart, rowIndex, re } = lower;
  const triplets = new Triplets(rows, rows, "real");
  forEachNonzero(lower, (row, col, entry) => {
    for (let at = colStart[col]; at < colStart[col + 1]; at++) {
      triplets.add(row, rowIndex[at], entry * re[at] * diagonal[col]);
    }
  });
  return triplets.toSparse();
}
