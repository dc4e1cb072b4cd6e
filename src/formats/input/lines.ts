import { isLineEnd, LINE_FEED, QUOTE, RETURN, SPACE, TAB } from "./ascii";
import { scanDecimal } from "./decimal";
import type { Feed } from "./feed";

/** The bytes that part numbers and mark their decimals. A space stands for any run of blanks. */
export interface Punctuation {
  readonly delimiter: number;
  readonly point: number;
}

/**
 * Text line by line, with any line ends. Readers try `readNumbers`, which makes no string,
 * and leave the lines that it declines to `readText`.
 */
export class Lines {
  /** Of the line last read, counted from 1. */
  number = 0;
  /** The first cell of the line last read by `readLabelled`. */
  label = "";
  /** Whole lines end here. */
  private limit = 0;

  constructor(private readonly feed: Feed) {}

  /** A whole line is in the window. */
  get ready(): boolean {
    return this.feed.at < this.limit;
  }

  /** Makes a line ready, unless the text has ended. */
  async load(): Promise<boolean> {
    const { feed } = this;
    while (!this.ready) {
      await feed.extend("This line", { line: this.number + 1 });
      if (feed.ended) {
        if (feed.end > 0 && !isLineEnd(feed.bytes[feed.end - 1])) feed.append(Buffer.of(LINE_FEED));
        this.limit = feed.end;
        break;
      }
      // The last byte is left out: it may be the first of CR LF.
      const window = feed.peek();
      const lastReturn = window.subarray(0, -1).lastIndexOf(RETURN);
      this.limit = Math.max(window.lastIndexOf(LINE_FEED), lastReturn) + 1;
    }
    return this.ready;
  }

  readText(): string {
    const { bytes, at } = this.feed;
    let end = at;
    while (!isLineEnd(bytes[end])) end++;
    this.finish(end);
    // DOS ends a file with Ctrl-Z.
    return end === at + 1 && bytes[at] === 0x1a ? "" : this.feed.text(at, end);
  }

  /** Consumes the line if it is empty. */
  skipEmpty(): boolean {
    const empty = isLineEnd(this.feed.bytes[this.feed.at]);
    if (empty) this.finish(this.feed.at);
    return empty;
  }

  /** Consumes the line if it holds just as many plain decimals as `out`. */
  readNumbers(out: Float64Array, { delimiter, point }: Punctuation, from = this.feed.at): boolean {
    const { bytes } = this.feed;
    let at = skipBlanks(bytes, from, delimiter);
    for (let index = 0; ;) {
      const end = scanDecimal(bytes, at, point, out, index);
      if (end < 0) return false;
      at = skipBlanks(bytes, end, delimiter);
      if (++index === out.length) break;
      if (delimiter === SPACE ? at === end : bytes[at] !== delimiter) return false;
      if (delimiter !== SPACE) at = skipBlanks(bytes, at + 1, delimiter);
    }
    while (bytes[at] === delimiter) at++;
    if (!isLineEnd(bytes[at])) return false;
    this.finish(at);
    return true;
  }

  /** As `readNumbers`, after a first cell of any text. */
  readLabelled(out: Float64Array, punctuation: Punctuation): boolean {
    const { bytes, at } = this.feed;
    const { delimiter } = punctuation;
    let end = at;
    for (let quoted = false; quoted || bytes[end] !== delimiter; end++) {
      if (isLineEnd(bytes[end])) return false;
      if (bytes[end] === QUOTE && bytes[at] === QUOTE) quoted = !quoted;
    }
    if (!this.readNumbers(out, punctuation, end + 1)) return false;
    this.label = this.feed.text(at, end);
    return true;
  }

  private finish(lineEnd: number): void {
    const { bytes } = this.feed;
    const pair = bytes[lineEnd] === RETURN && bytes[lineEnd + 1] === LINE_FEED;
    this.feed.at = lineEnd + (pair ? 2 : 1);
    this.number++;
  }
}

function skipBlanks(bytes: Buffer, from: number, delimiter: number): number {
  let at = from;
  while (bytes[at] === SPACE || (bytes[at] === TAB && delimiter !== TAB)) at++;
  return at;
}
