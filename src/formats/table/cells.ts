import { type Entry, parseEntry } from "../entry";

/** In order of preference. A space stands for any run of blanks. */
export const DELIMITERS = ["\t", ";", "|", ",", " "];

export type DecimalMark = "." | ",";

/** What spreadsheets, R and pandas put for a value that they lack. */
const MISSING = /^(na|n\/a|<na>|null|none|#n\/a|#[a-z/0]+[!?])$/i;

const GROUPED: Record<DecimalMark, RegExp> = {
  ".": /^[+−-]?[1-9]\d{0,2}([,'’\s])\d{3}(\1\d{3})*(\.\d*)?$/,
  ",": /^[+−-]?[1-9]\d{0,2}([.'’\s])\d{3}(\1\d{3})*(,\d*)?$/,
};

/** A record's cells, unquoted and trimmed, without the empty ones at its end. */
export function splitCells(text: string, delimiter: string, most = Infinity): string[] {
  const cells = delimiter === " " ? splitAtBlanks(text, most) : splitAt(text, delimiter, most);
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

function splitAt(text: string, delimiter: string, most: number): string[] {
  const cells: string[] = [];
  for (let at = 0; at <= text.length && cells.length < most;) {
    while (text[at] === " ") at++;
    const found = text.indexOf(delimiter, pastQuotes(text, at));
    const end = found < 0 ? text.length : found;
    cells.push(unquote(text.slice(at, end)));
    at = end + 1;
  }
  return cells;
}

function pastQuotes(text: string, start: number): number {
  let at = start;
  while (text[at] === '"') {
    const close = text.indexOf('"', at + 1);
    if (close < 0) return start;
    at = close + 1;
  }
  return at;
}

/** MATLAB displays a complex number as 1.5 + 2.5i, which is one cell. */
function splitAtBlanks(text: string, most: number): string[] {
  const cells: string[] = [];
  for (const [cell] of text.matchAll(/"[^"]*"(?!\S)|\S+(?: [+-] +\S+[ij](?!\S))?/g)) {
    if (cells.push(unquote(cell)) >= most) break;
  }
  return cells;
}

export function unquote(written: string): string {
  const cell = written.trim();
  const quoted = cell.length > 1 && cell.startsWith('"') && cell.endsWith('"');
  return quoted ? cell.slice(1, -1).replaceAll('""', '"').trim() : cell;
}

/** A quoted cell is still open at the end of the text, so the record goes on in the next line. */
export function endsInQuotes(text: string): boolean {
  if (!text.includes('"')) return false;
  const last = text.replaceAll('""', "").split('"');
  return last.length % 2 === 0 && /(^|[,;\t|])$/.test(last[last.length - 2].slice(-2));
}

/** A cell's number, which may have its thousands grouped or be a percentage. */
export function parseCell(cell: string, mark: DecimalMark): Entry | undefined {
  if (cell.endsWith("%")) {
    const digits = plainDigits(cell.slice(0, -1).trimEnd(), mark);
    return digits === undefined ? undefined : parseEntry(`${digits}e-2`);
  }
  const digits = plainDigits(cell, mark);
  const entry = digits === undefined ? undefined : parseEntry(digits);
  if (entry) return entry;
  if (/^(true|false)$/i.test(cell)) return { re: /^t/i.test(cell) ? 1 : 0 };
  return MISSING.test(cell) ? { re: NaN } : undefined;
}

function plainDigits(cell: string, mark: DecimalMark): string | undefined {
  const grouped = cell.length < 100 && GROUPED[mark].exec(cell);
  const digits = grouped ? cell.replaceAll(grouped[1], "") : cell;
  if (mark === ".") return digits;
  return digits.includes(".") ? undefined : digits.replaceAll(",", ".");
}

/** Whether the cell is a number with either decimal mark. */
export function isNumeric(cell: string): boolean {
  return (parseCell(cell, ".") ?? parseCell(cell, ",")) !== undefined;
}

/** The decimal mark that the cell proves, by being a number with it and not with the other. */
export function provenMark(cell: string): DecimalMark | undefined {
  const [withPoint, withComma] = [parseCell(cell, "."), parseCell(cell, ",")];
  if (withPoint && !withComma) return ".";
  return withComma && !withPoint ? "," : undefined;
}

/** A cell such as 1,234, whose value depends on the decimal mark. */
export function isAmbiguous(cell: string): boolean {
  return /[.,]/.test(cell) && isNumeric(cell) && !provenMark(cell);
}
