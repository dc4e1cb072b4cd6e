import { FormatError } from "../source";
import { type Feed, startFeed } from "./feed";

/** Files that people may well try, by the bytes at an offset, each with the way out. */
const OTHER_KINDS: readonly (readonly [signature: string, offset: number, advice: string])[] = [
  ["MATLAB 5.0", 0, "a MATLAB .mat file. Export the matrix with writematrix or mmwrite"],
  ["MATLAB 7.3", 0, "a MATLAB .mat file. Export the matrix with writematrix or mmwrite"],
  ["\x89HDF", 0, "an HDF5 file. Export the matrix as .npy or Matrix Market"],
  ["\xd0\xcf\x11\xe0", 0, "an Excel workbook. Save the sheet as CSV"],
  ["ustar", 257, "a tar archive. Unpack it and open the matrix file inside"],
  ["\xfd7zXZ", 0, "compressed with xz. Unpack it first"],
  ["1AY&SY", 4, "compressed with bzip2. Unpack it first"],
  ["\xff\xfe\0\0", 0, "UTF-32 text. Save it as UTF-8"],
  ["\0\0\xfe\xff", 0, "UTF-32 text. Save it as UTF-8"],
];

/** The feed's text without a byte-order mark, and with UTF-16 turned into UTF-8. */
export async function asText(feed: Feed): Promise<Feed> {
  const other = OTHER_KINDS.find(([signature, offset]) => feed.has(signature, offset));
  if (other) throw new FormatError(`This is ${other[2]}.`);
  const wide = wideEncoding(feed);
  const text = wide ? await startFeed(transcode(feed.rest(), wide), 1.5 * feed.maxBytes) : feed;
  while (text.has("\xef\xbb\xbf")) text.at += 3;
  if (text.peek().subarray(0, 1024).includes(0)) {
    throw new FormatError(
      "This is a binary file of an unknown kind. " +
        "Matrix Market, JSON, CSV and NumPy files can be read.",
    );
  }
  return text;
}

/** Without a byte-order mark, UTF-16 shows by the zero half of each ASCII character. */
function wideEncoding(feed: Feed): string | undefined {
  const start = feed.peek().toString("latin1", 0, 4);
  if (/^(\xff\xfe|([^\0]\0){2})/.test(start)) return "utf-16le";
  if (/^(\xfe\xff|(\0[^\0]){2})/.test(start)) return "utf-16be";
  return undefined;
}

async function* transcode(
  chunks: AsyncIterable<Uint8Array>,
  encoding: string,
): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}
