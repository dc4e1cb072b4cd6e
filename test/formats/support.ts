import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished } from "vitest";
import { toFull, toSparse } from "../../src/engine/matrix/sparse";
import { readMatrix } from "../../src/formats/read";
import { FormatError } from "../../src/formats/source";
import { toRows } from "../support/rows";

export const fixture = (name) => ({ name, path: join(import.meta.dirname, "fixtures", name) });

/** Text stands for an editor's selection, and bytes for a file with no extension. */
function sourceOf(content, more) {
  if (typeof content === "string") return { name: "Untitled-1", text: content, ...more };
  return content instanceof Uint8Array ? { name: "data", bytes: content, ...more } : content;
}

export const read = (content, more = {}) => readMatrix(sourceOf(content, more));

export const rowsOf = async (content, more = {}) => toRows((await read(content, more)).matrix);

/** The real parts and the imaginary parts, each row by row. */
export function partsOf(matrix) {
  const { im, ...full } = toFull(matrix);
  return [toRows(full), im && toRows({ ...full, re: im })];
}

export async function refusalOf(content, more = {}) {
  const error = await read(content, more).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(FormatError);
  return { message: error.message, ...error.place };
}

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "matrix-inspector-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Full and sparse, real and complex, with entries of every kind that a double has. */
export function matrices(leastOrder = 0) {
  const order = fc.integer({ min: leastOrder, max: 5 });
  const special = fc.constantFrom(0, -0, 1, 2, NaN, Infinity, -Infinity, 5e-324, 1e21, 1.234);
  const entry = fc.oneof(fc.double(), special);
  return fc
    .tuple(order, order, fc.boolean(), fc.boolean())
    .chain(([rows, cols, complex, sparse]) => {
      const part = fc
        .array(entry, { minLength: rows * cols, maxLength: rows * cols })
        .map((entries) => Float64Array.from(entries));
      return fc.record(complex ? { re: part, im: part } : { re: part }).map((parts) => {
        const full = { storage: "full", rows, cols, ...parts };
        return sparse ? toSparse(full) : full;
      });
    });
}
