import { isUtf8 } from "node:buffer";
import { LIMITS } from "../limits";
import { FormatError, type Place } from "../source";
import { megabytes } from "../wording";

export const BLOCK_BYTES = 2 ** 18;

const LEGACY_CODE_PAGE = new TextDecoder("windows-1252");

/**
 * A window that slides over a stream. A reader consumes `bytes` from `at` to `end`, and then
 * asks for more. A zero follows `end`, so scanning loops need no bounds check.
 */
export class Feed {
  bytes = Buffer.alloc(1);
  at = 0;
  end = 0;
  /** Nothing follows the window. */
  ended = false;
  /** How many bytes have left the window. */
  dropped = 0;
  /** Some text was not UTF-8. */
  legacyText = false;
  private readonly chunks: AsyncIterator<Uint8Array>;

  /** @param maxBytes The stream is known to be no longer than this. */
  constructor(
    stream: AsyncIterable<Uint8Array>,
    readonly maxBytes: number,
  ) {
    this.chunks = stream[Symbol.asyncIterator]();
  }

  /** Slides on until `wanted` unread bytes are in the window, or the stream ends. */
  async fill(wanted = BLOCK_BYTES): Promise<void> {
    this.bytes.copyWithin(0, this.at, this.end);
    this.dropped += this.at;
    this.end -= this.at;
    this.at = 0;
    while (!this.ended && this.end < wanted) {
      const next = await this.chunks.next();
      if (next.done) this.ended = true;
      else this.append(next.value);
    }
    this.bytes[this.end] = 0;
  }

  /** For a line or token that runs past the window. Doubling keeps the rescanning linear. */
  async extend(what: string, place: Place): Promise<void> {
    const unread = this.end - this.at;
    if (unread > LIMITS.lineBytes) {
      throw new FormatError(`${what} is over the limit of ${megabytes(LIMITS.lineBytes)}.`, place);
    }
    await this.fill(Math.min(2 * unread + 1, LIMITS.lineBytes + 1));
  }

  append(chunk: Uint8Array): void {
    if (this.end + chunk.length >= this.bytes.length) {
      const larger = Buffer.alloc(2 * (this.end + chunk.length) + 1);
      this.bytes.copy(larger, 0, 0, this.end);
      this.bytes = larger;
    }
    this.bytes.set(chunk, this.end);
    this.end += chunk.length;
    this.bytes[this.end] = 0;
  }

  /** The unread part of the window. */
  peek(): Buffer {
    return this.bytes.subarray(this.at, this.end);
  }

  /** Whether these bytes, given as Latin-1 characters, lie at `offset` in the unread part. */
  has(signature: string, offset = 0): boolean {
    return this.peek().toString("latin1", offset, offset + signature.length) === signature;
  }

  /** UTF-8 where it is valid, and otherwise Windows-1252. */
  text(from: number, to: number): string {
    const text = this.bytes.toString("utf8", from, to);
    if (!text.includes("\uFFFD") || isUtf8(this.bytes.subarray(from, to))) return text;
    this.legacyText = true;
    return LEGACY_CODE_PAGE.decode(this.bytes.subarray(from, to));
  }

  /** Hands over all that is unread, to be decoded into another feed. */
  async *rest(): AsyncGenerator<Uint8Array> {
    yield this.peek();
    // A decoder may hold on to a chunk, and the stream may reuse its memory.
    for await (const chunk of { [Symbol.asyncIterator]: () => this.chunks })
      yield Buffer.from(chunk);
  }
}

export async function startFeed(
  stream: AsyncIterable<Uint8Array>,
  maxBytes: number,
): Promise<Feed> {
  const feed = new Feed(stream, maxBytes);
  await feed.fill();
  return feed;
}
