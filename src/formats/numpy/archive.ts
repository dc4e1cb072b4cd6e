import type { Readable } from "node:stream";
import { promisify } from "node:util";
import { crc32 } from "node:zlib";
import yauzl, { type Entry, type Options, type ZipFile } from "yauzl";
import { type Feed, startFeed } from "../input/feed";
import { DEFLATE_RATIO } from "../input/open";
import { LIMITS } from "../limits";
import { FormatError, type Source } from "../source";

export const ZIP_SIGNATURES = ["PK\x03\x04", "PK\x05\x06"];

const OPTIONS: Options = { lazyEntries: true, autoClose: false };

/** A zip file's members by name. Each is unpacked only as it is read. */
export type Archive = ReadonlyMap<string, () => Promise<Feed>>;

export async function withArchive<T>(
  source: Source,
  use: (archive: Archive) => Promise<T>,
): Promise<T> {
  const zip = await openZip(source).catch(refuse);
  const streams: Readable[] = [];
  try {
    const members = (await listEntries(zip).catch(refuse)).map((entry) => {
      const open = async (): Promise<Feed> => {
        const stream = await promisify<Entry, Readable>(zip.openReadStream)
          .call(zip, entry)
          .catch(refuse);
        streams.push(stream);
        const size = Math.min(entry.uncompressedSize, DEFLATE_RATIO * entry.compressedSize);
        return startFeed(checked(stream, entry), size);
      };
      return [entry.fileName, open] as const;
    });
    return await use(new Map(members));
  } finally {
    for (const stream of streams) stream.destroy();
    zip.close();
  }
}

function openZip(source: Source): Promise<ZipFile> {
  if ("path" in source)
    return promisify<string, Options, ZipFile>(yauzl.open)(source.path, OPTIONS);
  const bytes = "text" in source ? Buffer.from(source.text) : source.bytes;
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer)(buffer, OPTIONS);
}

function listEntries(zip: ZipFile): Promise<Entry[]> {
  return new Promise((resolve, reject) => {
    if (zip.entryCount > LIMITS.keys) throw new Error(`it has over ${LIMITS.keys} members`);
    const entries: Entry[] = [];
    zip.on("error", reject).on("end", () => resolve(entries));
    zip.on("entry", (entry: Entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip.readEntry();
  });
}

async function* checked(stream: Readable, entry: Entry): AsyncGenerator<Buffer> {
  let checksum = 0;
  try {
    for await (const chunk of stream) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  } catch (error) {
    refuse(error);
  }
  if (checksum !== entry.crc32) refuse(new Error("a checksum does not match"));
}

function refuse(error: unknown): never {
  const cause = (error as Error).message.replace(/\.$/, "");
  throw new FormatError(`The archive is damaged or cannot be read: ${cause}.`);
}
