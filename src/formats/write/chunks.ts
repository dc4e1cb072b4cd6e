/** A file's content in pieces, since a large one fits in no single string. */
export type Chunks = Iterable<string | Uint8Array>;

/** Encoders hand over about this many numbers at a time. */
export const NUMBERS_PER_CHUNK = 4096;

/** The shortest decimal that reads back as the same double, here and in Python. */
export function formatNumber(value: number): string {
  if (Object.is(value, -0)) return "-0.0";
  // Written out in full, a large value would be read as an integer, and its last digits are false.
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}

/** item(0), …, item(count − 1), with a separator between them. */
export function* joined(
  count: number,
  separator: string,
  item: (index: number) => string,
): Generator<string> {
  for (let first = 0; first < count; first += NUMBERS_PER_CHUNK) {
    const items: string[] = [];
    const end = Math.min(count, first + NUMBERS_PER_CHUNK);
    for (let index = first; index < end; index++) items.push(item(index));
    yield (first > 0 ? separator : "") + items.join(separator);
  }
}

/** The same content as bytes, in blocks large enough to write efficiently. */
export function* inBlocks(chunks: Chunks): Generator<Uint8Array> {
  let pending: Uint8Array[] = [];
  let size = 0;
  for (const chunk of chunks) {
    const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
    pending.push(bytes);
    size += bytes.length;
    if (size < 2 ** 18) continue;
    yield Buffer.concat(pending);
    pending = [];
    size = 0;
  }
  yield Buffer.concat(pending);
}

export function toBytes(chunks: Chunks): Uint8Array {
  return Buffer.concat([...inBlocks(chunks)]);
}

export function toText(chunks: Chunks): string {
  return new TextDecoder().decode(toBytes(chunks));
}
