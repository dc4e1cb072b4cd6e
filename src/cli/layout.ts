import type { Line } from "./terminal";

export type Row = readonly string[];

const GAP = "  ";
const NARROWEST_TEXT = 24;

/** Breaks at spaces. Every line keeps the text's indentation. */
export function wrap(text: string, width: number): string[] {
  if (text.length <= width) return [text];
  const words = text.trimStart();
  const indent = " ".repeat(text.length - words.length);
  const lines: string[] = [];
  for (const word of words.split(" ")) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + 1 + word.length <= width) lines[last] += ` ${word}`;
    else lines.push(indent + word);
  }
  return lines;
}

/** Indented, aligned columns, of which the last wraps. */
export function table(rows: readonly Row[], width: number): string[] {
  const widths = (rows[0] ?? [])
    .slice(0, -1)
    .map((_, column) => rows.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  return rows.flatMap((row) => {
    const lead = GAP + widths.map((size, column) => row[column].padEnd(size) + GAP).join("");
    return wrap(row[widths.length], Math.max(NARROWEST_TEXT, width - lead.length)).map(
      (text, index) => ((index === 0 ? lead : " ".repeat(lead.length)) + text).trimEnd(),
    );
  });
}

/** A heading and its lines, or nothing if it has none. */
export function section(heading: string, body: readonly Line[]): Line[] {
  return body.length > 0 ? [{ text: heading, style: "heading" }, ...body] : [];
}

/** Joins blocks of lines, with a blank line between them. */
export function paragraphs(blocks: readonly (readonly Line[])[]): Line[] {
  return blocks
    .filter((block) => block.length > 0)
    .flatMap((block, index) => (index > 0 ? ["", ...block] : block));
}

/** The first and last indices of a long list, with undefined for those left out. */
export function abridge(count: number, head: number, tail: number): (number | undefined)[] {
  const range = (first: number, length: number): number[] =>
    Array.from({ length }, (_, i) => first + i);
  if (count <= head + tail + 1) return range(0, count);
  return [...range(0, head), undefined, ...range(count - tail, tail)];
}
