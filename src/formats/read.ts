import { readFile } from "node:fs/promises";
import { type Matrix, zeroMatrix } from "../engine/matrix/matrix";
import { toFull, Triplets } from "../engine/matrix/sparse";
import { FormatError, type MatrixFile, type Source } from "./source";

export async function readMatrix(source: Source): Promise<MatrixFile> {
  const text = await textOf(source);
  return /^\s*[[{]/.test(text)
    ? { matrix: fromRows(parseJson(text)), format: "JSON", comments: [], warnings: [] }
    : { matrix: fromMatrixMarket(text), format: "Matrix Market", comments: [], warnings: [] };
}

/** The source's JSON value, or undefined if it is not JSON. */
export async function readDocument(source: Source): Promise<unknown> {
  const text = await textOf(source);
  return /^\s*[[{]/.test(text) ? parseJson(text) : undefined;
}

async function textOf(source: Source): Promise<string> {
  if ("text" in source) return source.text;
  if ("bytes" in source) return new TextDecoder().decode(source.bytes);
  return readFile(source.path, "utf8").catch(() => {
    throw new FormatError("The file cannot be opened.");
  });
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/(?<!")(-?Infinity|NaN)\b/g, '"$1"'));
  } catch {
    throw new FormatError("This is not valid JSON.");
  }
}

function fromRows(value: unknown): Matrix {
  if (!Array.isArray(value)) throw new FormatError("Expected a list of rows.");
  const rows: unknown[][] = value.map((row) => (Array.isArray(row) ? row : [row]));
  const matrix = zeroMatrix(rows.length, rows[0]?.length ?? 0);
  rows.forEach((row, i) => {
    if (row.length !== matrix.cols) throw new FormatError(`Row ${i + 1} has the wrong length.`);
    row.forEach((entry, j) => (matrix.re[i + j * matrix.rows] = Number(entry)));
  });
  return matrix;
}

function fromMatrixMarket(text: string): Matrix {
  const [banner, ...lines] = text.trim().split(/\r\n?|\n/);
  const [mark, , layout, field, symmetry] = banner.toLowerCase().split(/\s+/);
  if (!mark.endsWith("%matrixmarket")) throw new FormatError("Expected a banner.", { line: 1 });
  const [[rows, cols], ...entries] = lines
    .filter((line) => !/^\s*(%|$)/.test(line))
    .map((line) => line.trim().split(/\s+/).map(Number));
  const triplets = new Triplets(rows, cols, field === "complex" ? "complex" : "real");
  const sign = symmetry === "skew-symmetric" ? -1 : 1;
  const add = (i: number, j: number, re = 1, im = 0): void => {
    triplets.add(i, j, re, im);
    if (symmetry === "general" || i === j) return;
    triplets.add(j, i, sign * re, symmetry === "hermitian" ? -im : sign * im);
  };
  if (layout === "coordinate") entries.forEach(([i, j, re, im]) => add(i - 1, j - 1, re, im));
  for (let j = 0, at = 0; layout === "array" && j < cols; j++) {
    const first = symmetry === "general" ? 0 : sign < 0 ? j + 1 : j;
    for (let i = first; i < rows; i++, at++) add(i, j, entries[at][0], entries[at][1]);
  }
  return layout === "array" ? toFull(triplets.toSparse()) : triplets.toSparse();
}
