import { parseReal } from "../entry";
import * as ascii from "../input/ascii";
import { scanDecimal } from "../input/decimal";
import type { Feed } from "../input/feed";
import { FormatError, type Place } from "../source";
import { quote } from "../wording";
import { TreeBuilder, type TreeOptions } from "./builder";
import { JsonList, type JsonValue } from "./tree";

/** The text is not JSON. It may still be a literal in another notation. */
export class JsonSyntaxError extends FormatError {}

const WORDS = new Map<string, JsonValue>([
  ["true", true],
  ["false", false],
  ["null", null],
]);

/** Returned in place of a token's end when the token runs past the window. */
const INCOMPLETE = -1;

/** JSON with comments, trailing commas, and bare NaN and Infinity, in one pass over its bytes. */
export async function parseJson(feed: Feed, options: TreeOptions = {}): Promise<JsonValue> {
  const parser = new Parser(feed, new TreeBuilder(options));
  for (parser.parseWindow(); !feed.ended; parser.parseWindow()) {
    await feed.extend("This string or comment", parser.place());
  }
  return parser.finish();
}

class Parser {
  private expected: "value" | "key" | "colon" | "comma" = "value";
  private line = 1;
  private lineStart = 0;
  /** Bytes so far that an editor does not count as characters. */
  private surplus = this.feed.dropped + this.feed.at;
  private readonly number = new Float64Array(1);

  constructor(
    private readonly feed: Feed,
    private readonly tree: TreeBuilder,
  ) {}

  parseWindow(): void {
    const { feed } = this;
    while (feed.at < feed.end) {
      const end = this.token(feed.bytes[feed.at]);
      if (end === INCOMPLETE) return;
      feed.at = end;
    }
  }

  finish(): JsonValue {
    const { tree } = this;
    if (tree.depth > 0) {
      const kind = tree.container instanceof JsonList ? "list" : "object";
      this.fail(`The text ends before the ${kind} of line ${tree.container.place.line} is closed.`);
    }
    return tree.finish();
  }

  place(): Place {
    return { line: this.line, column: this.offset() - this.lineStart + 1 };
  }

  private offset(at = this.feed.at): number {
    return this.feed.dropped + at - this.surplus;
  }

  private token(byte: number): number {
    const { at } = this.feed;
    switch (byte) {
      case ascii.COMMA:
        this.expect("comma");
        this.expected = this.tree.container instanceof JsonList ? "value" : "key";
        return at + 1;
      case ascii.SPACE:
      case ascii.TAB:
        return at + 1;
      case ascii.LINE_FEED:
      case ascii.RETURN:
        if (byte === ascii.RETURN && this.runsOut(at + 1)) return INCOMPLETE;
        this.countLine(at);
        return at + 1;
      case ascii.COLON:
        this.expect("colon");
        this.expected = "value";
        return at + 1;
      case ascii.OPEN_BRACKET:
      case ascii.OPEN_BRACE:
        return this.open(byte === ascii.OPEN_BRACKET);
      case ascii.CLOSE_BRACKET:
      case ascii.CLOSE_BRACE:
        return this.close(byte === ascii.CLOSE_BRACKET);
      case ascii.QUOTE:
        return this.string();
      case ascii.SLASH:
        return this.comment();
      default:
        return this.scalar();
    }
  }

  private open(isList: boolean): number {
    if (this.tree.depth > 0) this.expect("value");
    this.tree.open(isList ? "list" : "object", this.place(), this.offset());
    this.expected = isList ? "value" : "key";
    return this.feed.at + 1;
  }

  private close(isList: boolean): number {
    const { tree, expected } = this;
    const between = expected === "comma" || expected === (isList ? "value" : "key");
    if (!between || tree.depth === 0 || isList !== tree.container instanceof JsonList) {
      this.unexpected();
    }
    tree.close(this.offset() + 1);
    this.expected = "comma";
    return this.feed.at + 1;
  }

  private scalar(): number {
    const { bytes, at } = this.feed;
    let end = scanDecimal(bytes, at, ascii.POINT, this.number, 0);
    const plain = end >= 0 && !isWordByte(bytes[end]);
    if (!plain) end = this.wordEnd();
    if (this.runsOut(end)) return INCOMPLETE;
    if (this.tree.depth === 0 && /^[\s\cZ]+$/.test(this.feed.text(at, end))) return end;
    if (this.tree.depth === 0) this.unexpected();
    this.expect("value");
    // In [1,000] or [0,05], the comma was not meant to part two entries.
    if (bytes[at] === ascii.ZERO && (bytes[at + 1] - ascii.ZERO) >>> 0 < 10) {
      this.fail(`${this.found()} is not a JSON number: it starts with a zero.`);
    }
    this.tree.add(plain ? this.number[0] : this.word(this.feed.text(at, end)));
    this.expected = "comma";
    return end;
  }

  private word(text: string): JsonValue {
    const value = WORDS.has(text) ? WORDS.get(text) : parseReal(text);
    return value === undefined ? this.unexpected() : value;
  }

  private wordEnd(): number {
    let end = this.feed.at + 1;
    while (isWordByte(this.feed.bytes[end])) end++;
    return end;
  }

  private string(): number {
    const { bytes, at, end: limit } = this.feed;
    let end = at + 1;
    while (end < limit && bytes[end] !== ascii.QUOTE && !ascii.isLineEnd(bytes[end])) {
      end += bytes[end] === ascii.BACKSLASH ? 2 : 1;
    }
    if (this.runsOut(end)) return INCOMPLETE;
    if (end >= limit || bytes[end] !== ascii.QUOTE) this.fail("This string is not closed.");
    const written = this.feed.text(at + 1, end);
    const text = written.includes("\\") ? this.unescape(written) : written;
    if (this.expected === "key") {
      this.tree.key(text, this.offset());
      this.expected = "colon";
    } else {
      this.expect("value");
      this.tree.add(text);
      this.expected = "comma";
    }
    this.surplus += end - at - 1 - written.length;
    return end + 1;
  }

  private unescape(written: string): string {
    try {
      return JSON.parse(`"${written}"`);
    } catch {
      this.fail("This string has a backslash that starts no valid escape.");
    }
  }

  private comment(): number {
    const { bytes, at, end: limit } = this.feed;
    if (this.runsOut(at + 1)) return INCOMPLETE;
    let end = at + 2;
    if (bytes[at + 1] === ascii.SLASH) {
      while (end < limit && !ascii.isLineEnd(bytes[end])) end++;
      if (this.runsOut(end)) return INCOMPLETE;
    } else if (bytes[at + 1] === ascii.STAR) {
      const close = this.feed.peek().indexOf("*/", 2);
      if (close < 0) return this.feed.ended ? this.fail("This comment is not closed.") : INCOMPLETE;
      end = at + close + 2;
    } else this.unexpected();
    this.surplus += end - at - this.feed.text(at, end).length;
    for (let next = at; next < end; next++) if (ascii.isLineEnd(bytes[next])) this.countLine(next);
    return end;
  }

  private countLine(at: number): void {
    const { bytes } = this.feed;
    if (bytes[at] === ascii.RETURN && bytes[at + 1] === ascii.LINE_FEED) return;
    this.line++;
    this.lineStart = this.offset(at + 1);
  }

  private runsOut(at: number): boolean {
    return at >= this.feed.end && !this.feed.ended;
  }

  private expect(token: Parser["expected"]): void {
    if (this.expected !== token) this.unexpected();
  }

  private unexpected(): never {
    const closer = this.tree.container instanceof JsonList ? "]" : "}";
    const wanted = {
      value: "a number or other value",
      key: "a key in double quotes",
      colon: "a colon",
      comma: `a comma or ${closer}`,
    }[this.expected];
    const outside = this.expected === "comma" ? "the end of the text" : "[ or {";
    this.fail(`Expected ${this.tree.depth > 0 ? wanted : outside}, but found ${this.found()}.`);
  }

  private found(): string {
    const { bytes, at } = this.feed;
    if (bytes[at] === ascii.QUOTE) return "a string";
    return quote(this.feed.text(at, isWordByte(bytes[at]) ? this.wordEnd() : at + 1));
  }

  private fail(message: string): never {
    throw new JsonSyntaxError(message, this.place());
  }
}

const ENDS_WORD = new Uint8Array(256).fill(1, 0, ascii.SPACE + 1);
for (const byte of Buffer.from(',:[]{}"/')) ENDS_WORD[byte] = 1;

function isWordByte(byte: number): boolean {
  return ENDS_WORD[byte] === 0;
}
