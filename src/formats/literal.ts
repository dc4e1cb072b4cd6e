import { type Entry, parseEntry } from "./entry";
import { readNested } from "./json/dense";
import { Complex, JsonList } from "./json/tree";
import { LIMITS } from "./limits";
import { NumberList } from "./number-list";
import { FormatError, type MatrixFile, type Place } from "./source";
import { quote } from "./wording";

const COMMENT = String.raw`(?:[%#]|//)[^\r\n]*`;
const BLANK_LINES = String.raw`\s*(?:${COMMENT}[\r\n]\s*)*`;

/** What may come before the bracket: an assignment or key, and calls such as `np.array(`. */
const PREFIX = new RegExp(
  String.raw`^${BLANK_LINES}(?:(?:(?:const|let|var) +)?["']?[\w.]+["']? *(?::?=|:)\s*)?` +
    String.raw`(?:[\w.]+\(\s*)*(?=[[{]|\(\s*[[(])`,
);

/** A piece of what may come after it. */
const SUFFIX = new RegExp(
  String.raw`,\s*(?:dtype|shape|device|requires_grad) *= *(?:\([\d, ]*\)|[\w.'"<:]+)|[\s\cZ]+|[,;)]|${COMMENT}`,
  "y",
);
const GAP = new RegExp(String.raw`[^\S\r\n]*(?:${COMMENT})?`, "y");
const NUMERAL = String.raw`[^\s,;()[\]{}%#]+`;

/** MATLAB prints 1 + 2i, and NumPy pads the real part, as in 1. +2.5j. */
const SPACED_IMAGINARY = String.raw` +[+-] +[\d.eE+-]*[ij]m?\b| +[+-]\d+\.[\de+-]*j\b`;
const ENTRY = new RegExp(String.raw`\(${NUMERAL}j\)|${NUMERAL}(?:${SPACED_IMAGINARY})?`, "y");

const LONGEST_PREFIX = 65_536;

const CLOSERS: Readonly<Record<string, string>> = { "[": "]", "(": ")", "{": "}" };

/** NumPy breaks a long vector into lines of at least this length. */
const WRAPPED_LINE = 48;

/** A bracket's items, or a row of them, with where it starts. */
interface Group {
  readonly start: number;
  readonly items: (Entry | Group)[];
}

/** Where the literal's bracket is, if the text starts like one. */
export function literalStart(text: string): number | undefined {
  return PREFIX.exec(text.slice(0, LONGEST_PREFIX))?.[0].length;
}

/** Where the outermost square bracket that is open at `cursor` is, in source code or notes. */
export function literalAround(text: string, cursor: number): number | undefined {
  let start: number | undefined;
  let depth = 0;
  for (const { 0: bracket, index } of text.matchAll(/[[\]]/g)) {
    if (depth === 0 && index > cursor) break;
    if (bracket === "[" && depth++ === 0) start = index;
    if (bracket === "]" && depth > 0 && --depth === 0 && index + 1 >= cursor) return start;
  }
  return undefined;
}

/**
 * A matrix as MATLAB, Julia, Python or Mathematica write it, or as NumPy prints it.
 *
 * @param alone Nothing may follow it but the end of its statement.
 */
export function readLiteral(text: string, start: number, alone: boolean): MatrixFile {
  const reader = new LiteralReader(text, start);
  const group = reader.bracket(1);
  reader.checkEnd(alone);
  const matrices = readNested(reader.toList(group, new NumberList()));
  return { ...matrices, format: "Matrix literal", comments: [], warnings: [...reader.warnings] };
}

class LiteralReader {
  readonly warnings = new Set<string>();
  /** Places are asked for in order, so lines are counted only once. */
  private counted = { at: 0, line: 1, lineStart: 0 };

  constructor(
    private readonly text: string,
    private at: number,
  ) {}

  /** Semicolons part rows, and so do line ends that follow no comma. */
  bracket(depth: number): Group {
    if (depth > LIMITS.nesting) this.fail(`The nesting is over ${LIMITS.nesting} levels deep.`);
    const start = this.at;
    const closer = CLOSERS[this.text[this.at++]];
    const rows: Group[] = [];
    let last = ";";
    let punctuated = false;
    let semicolons = false;
    for (this.match(GAP); this.text[this.at] !== closer; this.match(GAP)) {
      const next = this.text[this.at];
      if (next === undefined) this.fail(`The text ends before the closing ${closer}.`);
      if (next === "," && last !== "item") this.fail("An entry is missing before this comma.");
      if (/[,;\r\n]/.test(next)) {
        if (last !== "," || next === ";") last = next;
        punctuated ||= next === "," || next === ";";
        semicolons ||= next === ";";
        this.at++;
      } else if (this.continues(rows, depth)) continue;
      else {
        if (last !== "item" && last !== ",") rows.push({ start: this.at, items: [] });
        rows[rows.length - 1].items.push(this.item(depth));
        last = "item";
      }
    }
    this.at++;
    const items = rows.flatMap((row) => row.items);
    const nested = items.some((item) => "items" in item);
    if (nested && semicolons) this.fail("Blocks cannot be joined. Write out the rows.", start);
    if (nested || depth > 1 || items.length === 0) return { start, items };
    return { start, items: !punctuated && this.isWrapped(rows) ? items : rows };
  }

  checkEnd(alone: boolean): void {
    const transposed = /^(\.?'|\)?\.[TH]\b)/.test(this.text.slice(this.at, this.at + 5));
    if (transposed) this.fail("A transpose is not applied. Select the matrix without it.");
    if (!alone) return;
    while (this.match(SUFFIX));
    if (this.at < this.text.length) {
      this.fail(`${quote(this.text.slice(this.at))} follows the matrix. Select the matrix alone.`);
    }
  }

  toList({ start, items }: Group, numbers: NumberList): JsonList {
    const list = new JsonList(numbers, this.place(start));
    for (const item of items) {
      if ("items" in item) list.push(this.toList(item, numbers));
      else list.push(item.im === undefined ? item.re : new Complex(item.re, item.im));
    }
    return list;
  }

  private item(depth: number): Entry | Group {
    const start = this.at;
    const written = this.match(ENTRY);
    if (!written && this.text[start] in CLOSERS) return this.bracket(depth + 1);
    if (written === "..." || written === "…") {
      this.fail("Entries are left out here. Print the whole array, or save it to a file.", start);
    }
    if (/^(true|false)$/i.test(written)) return { re: /^t/i.test(written) ? 1 : 0 };
    const entry = parseEntry(written.replace(/^([+-]?)(np|numpy|math)\./, "$1"));
    return entry ?? this.fail(`${quote(written || this.text[start])} is not a number.`, start);
  }

  /** Consumes MATLAB's "..." with the line end after it. Among brackets, it is NumPy's gap. */
  private continues(rows: readonly Group[], depth: number): boolean {
    if (depth > 1 || (rows.length > 0 && "items" in rows[0].items[0])) return false;
    return this.match(/\.\.\.[ \t]*(%[^\r\n]*)?(\r\n?|\n)/y) !== "";
  }

  /** Long lines and then a shorter one are a vector as NumPy prints it, and no ragged matrix. */
  private isWrapped(rows: readonly Group[]): boolean {
    const lengths = rows.map(({ items }) => items.length);
    const full = lengths.slice(0, -1).every((length) => length === lengths[0]);
    if (rows.length < 2 || rows[1].start - rows[0].start < WRAPPED_LINE || !full) return false;
    const wrapped = lengths[rows.length - 1] < lengths[0];
    if (wrapped) this.warnings.add("The last line is shorter, so all were read as one column.");
    return wrapped;
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0] ?? "";
    this.at += found.length;
    return found;
  }

  private place(offset: number): Place {
    const { counted, text } = this;
    for (; counted.at < offset; counted.at++) {
      const character = text[counted.at];
      if (character !== "\n" && (character !== "\r" || text[counted.at + 1] === "\n")) continue;
      counted.line++;
      counted.lineStart = counted.at + 1;
    }
    return { line: counted.line, column: offset - counted.lineStart + 1 };
  }

  private fail(message: string, offset = this.at): never {
    throw new FormatError(message, this.place(offset));
  }
}
