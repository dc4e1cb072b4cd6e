import { type FileHandle, open } from "node:fs/promises";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { LIMITS } from "../limits";
import { FormatError, type Source } from "../source";
import { megabytes, systemCause } from "../wording";
import { BLOCK_BYTES, type Feed, startFeed } from "./feed";

/** Deflate cannot expand its input by more than this. */
export const DEFLATE_RATIO = 1032;

type Use<T> = (feed: Feed) => Promise<T>;

/** Lends `use` the source's bytes, unpacked if they are gzipped. */
export async function withFeed<T>(source: Source, use: Use<T>): Promise<T> {
  try {
    if ("path" in source) return await withFile(source.path, use);
    const bytes = "text" in source ? Buffer.from(source.text) : source.bytes;
    const feed = await startFeed(blocksOf(bytes), bytes.length);
    return await use(await unpacked(feed, Buffer.from(bytes.subarray(-4))));
  } catch (error) {
    const cause = systemCause(error);
    if (cause) throw new FormatError(`The file cannot be read: ${cause}.`);
    if (!(error as NodeJS.ErrnoException).code?.startsWith("Z_")) throw error;
    throw new FormatError(
      `The compressed data are damaged or cut short (${(error as Error).message}).`,
    );
  }
}

async function withFile<T>(path: string, use: Use<T>): Promise<T> {
  const file = await open(path);
  try {
    const before = await file.stat();
    // A pipe has no size, and no last bytes to look at.
    const size = before.isFile() ? before.size : LIMITS.fileBytes;
    if (size > LIMITS.fileBytes) throw tooLarge();
    const tail = Buffer.alloc(4);
    if (before.isFile() && size >= 4) await file.read(tail, 0, 4, size - 4);
    const found = await use(await unpacked(await startFeed(fileBlocks(file), size), tail));
    const after = await file.stat();
    if (before.isFile() && (after.size !== size || after.mtimeMs !== before.mtimeMs)) {
      throw new FormatError("The file changed while it was being read. Try again.");
    }
    return found;
  } finally {
    await file.close();
  }
}

/** Reads each block while the one before is being parsed. A block lasts until the next is taken. */
async function* fileBlocks(file: FileHandle): AsyncGenerator<Uint8Array> {
  const buffers = [Buffer.allocUnsafe(BLOCK_BYTES), Buffer.allocUnsafe(BLOCK_BYTES)];
  const read = (): Promise<{ buffer: Buffer; bytesRead: number }> => {
    const reading = file.read(buffers.reverse()[0], 0, BLOCK_BYTES, null);
    // A reader that stops early never awaits the last block.
    reading.catch(() => undefined);
    return reading;
  };
  for (let reading = read(), total = 0; ;) {
    const { buffer, bytesRead } = await reading;
    if (bytesRead === 0) return;
    if ((total += bytesRead) > LIMITS.fileBytes) throw tooLarge();
    reading = read();
    yield buffer.subarray(0, bytesRead);
  }
}

async function* blocksOf(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += BLOCK_BYTES) yield bytes.subarray(at, at + BLOCK_BYTES);
}

/** @param tail The last four bytes, where gzip states the unpacked size modulo 2³². */
async function unpacked(feed: Feed, tail: Buffer): Promise<Feed> {
  if (!feed.has("\x1f\x8b\x08")) return feed;
  const possible = DEFLATE_RATIO * feed.maxBytes;
  const allowed = Math.max(LIMITS.expandedBytes, LIMITS.expansion * feed.maxBytes);
  const limit = Math.min(allowed, LIMITS.fileBytes);
  const stated = tail.length === 4 ? tail.readUInt32LE() : 0;
  if (stated > limit && stated <= possible) throw expandsTooFar(limit);
  return startFeed(gunzip(feed.rest(), limit), Math.min(limit, possible));
}

async function* gunzip(packed: AsyncIterable<Uint8Array>, limit: number): AsyncGenerator<Buffer> {
  let total = 0;
  // Errors of any stage surface in the loop.
  const stream = pipeline(packed, createGunzip({ chunkSize: BLOCK_BYTES }), () => undefined);
  for await (const chunk of stream) {
    if ((total += chunk.length) > limit) throw expandsTooFar(limit);
    yield chunk;
  }
}

function tooLarge(): FormatError {
  return new FormatError(`The file is over the limit of ${megabytes(LIMITS.fileBytes)}.`);
}

function expandsTooFar(limit: number): FormatError {
  return new FormatError(
    `The compressed file is cut short, or expands past its limit of ${megabytes(limit)}. ` +
      "If you trust it, unpack it first.",
  );
}
