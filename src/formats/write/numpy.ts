import { Zip, ZipPassThrough } from "fflate";
import type { Matrix, Numbers } from "../../engine/matrix/matrix";
import { toFull } from "../../engine/matrix/sparse";
import { FormatError } from "../source";
import { inBlocks, NUMBERS_PER_CHUNK } from "./chunks";

/** The magic string, and version 1.0. */
const PREAMBLE = Buffer.from("\x93NUMPY\x01\x00", "latin1");

/** An archive's sizes and offsets have 32 bits. */
const LARGEST_ARCHIVE = 4.2e9;

/** A matrix as a two-dimensional array in column order; a list as a one-dimensional one. */
export function* encodeNpy(array: Matrix | Numbers): Generator<Uint8Array> {
  const { re, im } = "storage" in array ? toFull(array) : array;
  yield header(
    im ? "<c16" : "<f8",
    "storage" in array ? `${array.rows}, ${array.cols}` : `${re.length},`,
  );
  const width = im ? 16 : 8;
  for (let first = 0; first < re.length; first += NUMBERS_PER_CHUNK) {
    const count = Math.min(NUMBERS_PER_CHUNK, re.length - first);
    const view = new DataView(new ArrayBuffer(count * width));
    for (let i = 0; i < count; i++) {
      view.setFloat64(i * width, re[first + i], true);
      if (im) view.setFloat64(i * width + 8, im[first + i], true);
    }
    yield new Uint8Array(view.buffer);
  }
}

/** Named arrays, uncompressed, as `numpy.savez` writes them. */
export function* encodeNpz(arrays: Record<string, Matrix | Numbers>): Generator<Uint8Array> {
  const bytes = Object.values(arrays).reduce((total, array) => total + sizeOf(array), 0);
  if (bytes > LARGEST_ARCHIVE) {
    throw new FormatError(
      "An .npz file of over 4 GB cannot be written. Save each factor by itself.",
    );
  }
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  for (const [name, array] of Object.entries(arrays)) {
    const member = new ZipPassThrough(`${name}.npy`);
    zip.add(member);
    for (const block of inBlocks(encodeNpy(array))) {
      member.push(block);
      yield* ready.splice(0);
    }
    member.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}

function sizeOf(array: Matrix | Numbers): number {
  return ("storage" in array ? array.rows * array.cols : array.re.length) * (array.im ? 16 : 8);
}

/** Padded so that the data start at a multiple of 64 bytes. */
function header(type: string, shape: string): Uint8Array {
  const fields = `{'descr': '${type}', 'fortran_order': True, 'shape': (${shape}), }`;
  const start = PREAMBLE.length + 2;
  const length = 64 * Math.ceil((start + fields.length + 1) / 64) - start;
  const text = Buffer.from(`${fields.padEnd(length - 1)}\n`);
  return Buffer.concat([PREAMBLE, Uint8Array.of(length % 256, length >> 8), text]);
}
