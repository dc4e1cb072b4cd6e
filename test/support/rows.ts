import { fullFrom } from "../../src/engine/gallery/assemble";
import type { Matrix } from "../../src/engine/matrix/matrix";
import { toFull } from "../../src/engine/matrix/sparse";
import type { Scalar } from "../../src/engine/scalar";

/** A small matrix written out row by row. It is complex if any entry is. */
export function fromRows(rows: Scalar[][]) {
  const field = rows.flat().every((entry) => typeof entry === "number") ? "real" : "complex";
  const shape = { rows: rows.length, cols: rows[0]?.length ?? 0 };
  return fullFrom(shape, (row, col) => rows[row][col], field);
}

/** The real parts, row by row. */
export function toRows(matrix: Matrix) {
  const { rows, cols, re } = toFull(matrix);
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: cols }, (_, col) => re[row + col * rows]),
  );
}
