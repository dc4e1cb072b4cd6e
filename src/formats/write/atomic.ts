import { randomUUID } from "node:crypto";
import type { Stats } from "node:fs";
import { link, open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { FormatError } from "../source";
import { systemCause } from "../wording";
import { type Chunks, inBlocks } from "./chunks";

export interface WriteOptions {
  /** Replace a file that is already there. */
  readonly overwrite?: boolean;
  /** Abandons the writing, and leaves nothing behind. */
  readonly signal?: AbortSignal;
}

export class FileExists extends FormatError {
  constructor(readonly path: string) {
    super(`${path} already exists, and was left as it is.`);
  }
}

/** Writes beside `path` and then moves the file into place, so it appears whole or not at all. */
export async function writeAtomically(
  path: string,
  chunks: Chunks,
  { overwrite = false, signal }: WriteOptions = {},
): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile()) {
    throw new FormatError(`${path} cannot be written: it is a folder or a device.`);
  }
  if (existing && !overwrite) throw new FileExists(path);
  // A symbolic link stays, and the file that it points to is replaced.
  const target = existing ? await realpath(path) : path;
  const draft = join(dirname(target), `.${randomUUID()}.tmp`);
  try {
    await writeDraft(draft, chunks, existing, signal);
    await (overwrite ? rename(draft, target) : moveWithoutReplacing(draft, target));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") throw new FileExists(path);
    const cause = systemCause(error);
    throw cause ? new FormatError(`${path} cannot be written: ${cause}.`) : error;
  } finally {
    await rm(draft).catch(() => undefined);
  }
}

async function writeDraft(
  draft: string,
  chunks: Chunks,
  replaced?: Stats,
  signal?: AbortSignal,
): Promise<void> {
  const file = await open(draft, "wx", replaced?.mode);
  try {
    await writeFile(file, inBlocks(chunks), { signal });
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Unlike renaming, linking fails if another program has just created the target. */
async function moveWithoutReplacing(draft: string, target: string): Promise<void> {
  try {
    await link(draft, target);
  } catch {
    // FAT and some network drives have no hard links. Claiming the name fails in the same way.
    await writeFile(target, "", { flag: "wx" });
    await rename(draft, target);
  }
}
