import { type Matrix, positionOf } from "../../engine/matrix/matrix";
import { protectLabel } from "../labels";
import { FormatError, type Labels } from "../source";
import { formatNumber, joined } from "./chunks";

/** CSV or TSV. Complex entries are written as NumPy and pandas write them: (1+2j). */
export function* encodeTable(
  matrix: Matrix,
  delimiter: "," | "\t",
  { rowLabels, columnLabels }: Labels = {},
): Generator<string> {
  const { rows, cols } = matrix;
  if (rows * cols === 0) {
    throw new FormatError(`A table cannot hold a matrix of ${rows} × ${cols}. Use another format.`);
  }
  // Without a byte-order mark, Excel assumes a legacy code page.
  const isAscii = (label: string): boolean => !/\P{ASCII}/u.test(label);
  if (![rowLabels, columnLabels].every((labels = []) => labels.every(isAscii))) yield "\uFEFF";
  if (columnLabels) {
    yield `${rowLabels ? delimiter : ""}${columnLabels.map(labelCell).join(delimiter)}\n`;
  }
  for (let row = 0; row < rows; row++) {
    if (rowLabels) yield labelCell(rowLabels[row]) + delimiter;
    yield* joined(cols, delimiter, (col) => {
      const cell = numberCell(matrix, positionOf(matrix, row, col));
      // A first row of 0, 1, 2, … would look like the header that pandas writes.
      return row + col === 0 && cell === "0" ? "0.0" : cell;
    });
    yield "\n";
  }
}

function labelCell(label: string): string {
  return `"${protectLabel(label).replaceAll('"', '""')}"`;
}

function numberCell({ re, im }: Matrix, at: number): string {
  const real = at < 0 ? "0" : formatNumber(re[at]);
  if (!im) return real;
  const imaginary = at < 0 ? "0" : formatNumber(im[at]);
  return `(${real}${imaginary.startsWith("-") ? "" : "+"}${imaginary}j)`;
}
