import { createHash } from "node:crypto";
import type { Operand } from "../../catalogue/types";

/** The most that a hash takes at once is 2 GiB. */
const PIECE_BYTES = 2 ** 30;

const known = new WeakMap<Operand, string>();

/** Stands for the entries of the inputs, and not for their names, comments or layout in a file. */
export function fingerprint(inputs: readonly Operand[]): string {
  return `[${inputs.map(ofOperand).join()}]`;
}

function ofOperand(operand: Operand): string {
  const digest = known.get(operand) ?? digestOf(operand);
  known.set(operand, digest);
  return digest;
}

function digestOf({ stack, matrix: first, document }: Operand): string {
  // A document can hold more digits than the matrix that was made from it.
  const hash = createHash("sha256").update(JSON.stringify(document) ?? "");
  for (const matrix of stack ?? [first]) {
    const { rows, cols, storage, re, im } = matrix;
    const places = matrix.storage === "sparse" ? [matrix.colStart, matrix.rowIndex] : [];
    hash.update(`${storage} ${rows} ${cols}`);
    for (const { buffer, byteOffset, byteLength } of [...places, re, ...(im ? [im] : [])]) {
      for (let at = 0; at < byteLength; at += PIECE_BYTES) {
        hash.update(new DataView(buffer, byteOffset + at, Math.min(PIECE_BYTES, byteLength - at)));
      }
    }
  }
  return hash.digest("hex");
}
