import { extname } from "node:path";
import type { Matrix } from "../../engine/matrix/matrix";
import { LIMITS } from "../limits";
import { FormatError, type Labels } from "../source";
import { quote } from "../wording";
import type { Chunks } from "./chunks";
import { encodeJsonMatrix } from "./json";
import { encodeMatrixMarket } from "./matrix-market";
import { encodeNpy } from "./numpy";
import { encodeTable } from "./table";

/** By file extension. */
export const MATRIX_FORMATS = ["mtx", "json", "csv", "tsv", "npy"] as const;

export type MatrixFormat = (typeof MATRIX_FORMATS)[number];

/** Only JSON, CSV and TSV keep labels. */
export function encodeMatrix(matrix: Matrix, format: MatrixFormat, labels?: Labels): Chunks {
  if (format === "mtx") return encodeMatrixMarket(matrix);
  if (format === "json") return encodeJsonMatrix(matrix, labels);
  if (matrix.rows * matrix.cols > LIMITS.entries) {
    throw new FormatError(
      `A .${format} file would hold all ${matrix.rows} × ${matrix.cols} entries, zeros included. ` +
        "Save this matrix as .mtx or .json, which keep it sparse.",
    );
  }
  if (format === "npy") return encodeNpy(matrix);
  return encodeTable(matrix, format === "csv" ? "," : "\t", labels);
}

export function formatOfPath(path: string): MatrixFormat {
  const extension = extname(path).toLowerCase();
  const format = MATRIX_FORMATS.find((known) => `.${known}` === extension);
  if (format) return format;
  const known = MATRIX_FORMATS.map((name) => `.${name}`).join(", ");
  throw new FormatError(`The extension ${quote(extension)} names no format. Use one of ${known}.`);
}
