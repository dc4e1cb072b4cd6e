import type { Matrix } from "../engine/matrix/matrix";
import type { Labels } from "../formats/source";
import { writeAtomically, type WriteOptions } from "../formats/write/atomic";
import type { Chunks } from "../formats/write/chunks";
import { encodeMatrix, formatOfPath } from "../formats/write/encode";
import { encodeNpz } from "../formats/write/numpy";
import type { Result } from "./result";
import { type ResultContent, resultToJson } from "./result-file";

/** For a name ending in .npz, the values and factors as NumPy arrays; otherwise all, as JSON. */
export function encodeResult(result: Result, name: string, content?: ResultContent): Chunks {
  return /\.npz$/i.test(name)
    ? encodeNpz({ values: result.values, ...result.factors })
    : resultToJson(result, content);
}

/** Throws `FileExists` rather than replace a file unasked. */
export async function saveResult(
  result: Result,
  path: string,
  options: WriteOptions & ResultContent = {},
): Promise<void> {
  await writeAtomically(path, encodeResult(result, path, options), options);
}

/** The extension picks the format. Throws `FileExists` rather than replace a file unasked. */
export async function saveMatrix(
  matrix: Matrix,
  path: string,
  options: WriteOptions & { readonly labels?: Labels } = {},
): Promise<void> {
  await writeAtomically(path, encodeMatrix(matrix, formatOfPath(path), options.labels), options);
}
