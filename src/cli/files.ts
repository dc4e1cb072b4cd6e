import { access, constants, stat } from "node:fs/promises";
import { dirname, extname } from "node:path";
import type { Readable } from "node:stream";
import type { Source } from "../formats/source";
import { systemCause } from "../formats/wording";
import { MATRIX_FORMATS } from "../formats/write/encode";
import { Refusal } from "../jobs/failure";
import { formatBytes } from "../jobs/wording";
import type { SharedFlags } from "./arguments";

/** Standard input is held in memory whole; a named file is streamed. */
const MOST_PIPED_BYTES = 1e9;

/** The file `-` is standard input. Keys belong to the files in order. */
export async function sourcesOf(
  files: readonly string[],
  { key: keys = [] }: SharedFlags,
  stdin: Readable,
): Promise<Source[]> {
  if (keys.length > files.length) throw new Refusal("Give --key at most once for each file.");
  const bytes = files.includes("-") ? await readAll(stdin) : undefined;
  return files.map((path, index) => {
    const key = keys[index] || undefined;
    return bytes && path === "-" ? { name: "<stdin>", bytes, key } : { name: path, path, key };
  });
}

async function readAll(stream: Readable): Promise<Uint8Array> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of stream as AsyncIterable<Buffer>) {
    pieces.push(piece);
    size += piece.length;
    if (size <= MOST_PIPED_BYTES) continue;
    const limit = formatBytes(MOST_PIPED_BYTES);
    throw new Refusal(`Standard input holds more than ${limit}. Save it, and name the file.`);
  }
  return Buffer.concat(pieces);
}

/** A result under a matrix's extension would pass for one of its factors. */
export function extensionWarning(out = ""): string | undefined {
  const extension = extname(out).slice(1).toLowerCase();
  if (extension === "json" || !MATRIX_FORMATS.some((format) => format === extension))
    return undefined;
  return `${out} holds the whole result as JSON, and is not a .${extension} file of one matrix.`;
}

/** Finds out before any work is done whether `--out` can be written. */
export async function checkDestination({ out, force }: SharedFlags): Promise<void> {
  if (out === undefined) return;
  if (out === "" || out === "-") throw new Refusal("--out needs the name of a file.");
  const refusal = (cause?: string): Refusal => new Refusal(`${out} cannot be written: ${cause}.`);
  const existing = await stat(out).catch(() => undefined);
  if (existing && !existing.isFile()) throw refusal("it is a folder or a device");
  if (existing && !force) throw new Refusal(`${out} already exists. Add --force to replace it.`);
  await access(`${dirname(out)}/.`, constants.W_OK).catch((error: unknown) => {
    throw refusal(systemCause(error));
  });
}
