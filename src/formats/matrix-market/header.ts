import type { Lines } from "../input/lines";
import { checkDimensions, checkEntries, keepComment } from "../limits";
import { FormatError } from "../source";
import { plural, quote } from "../wording";

const WORDS = {
  object: ["matrix", "vector"],
  format: ["coordinate", "array"],
  field: ["real", "complex", "integer", "pattern", "double", "unsigned-integer"],
  symmetry: ["general", "symmetric", "skew-symmetric", "hermitian"],
} as const;

type Banner = { readonly [Part in keyof typeof WORDS]: (typeof WORDS)[Part][number] };

export interface Header extends Banner {
  readonly rows: number;
  readonly cols: number;
  /** How many lines of entries follow. */
  readonly entries: number;
  /** Where the size is given. */
  readonly line: number;
}

export async function readHeader(lines: Lines, comments: string[]): Promise<Header> {
  let banner: Banner | undefined;
  while (lines.ready || (await lines.load())) {
    if (lines.skipEmpty()) continue;
    const text = lines.readText();
    if (!banner && text.trim()) banner = parseBanner(text.trim(), lines.number);
    else if (banner) {
      const fields = fieldsOf(text, comments);
      if (fields.length > 0) return parseSize(fields, banner, lines.number);
    }
  }
  throw new FormatError("The file ends before the line that gives the matrix's size.", {
    line: Math.max(1, lines.number),
  });
}

/** A line's words, up to any comment. A comment that has the line to itself is kept. */
export function fieldsOf(text: string, comments: string[]): string[] {
  const mark = text.indexOf("%");
  const content = (mark < 0 ? text : text.slice(0, mark)).trim();
  if (content) return content.split(/\s+/, 100);
  if (mark >= 0) keepComment(comments, text);
  return [];
}

function parseBanner(text: string, line: number): Banner {
  const mark = /^%+\s*MatrixMarket\s*/i.exec(text);
  if (!mark) {
    throw new FormatError(
      `A Matrix Market file starts with a banner such as "%%MatrixMarket matrix coordinate ` +
        `real general", not with ${quote(text)}.`,
      { line },
    );
  }
  const words = text.slice(mark[0].length).toLowerCase().split(/\s+/, 4);
  const parts = Object.entries<readonly string[]>(WORDS).map(([part, known], index) => {
    const word = words[index];
    if (known.includes(word)) return [part, word];
    const fault = word ? `has the unknown ${part} ${quote(word)}` : `ends before the ${part}`;
    const expected = known.slice(0, 4).join(", ");
    throw new FormatError(`The banner ${fault}. Expected one of: ${expected}.`, { line });
  });
  const banner = Object.fromEntries(parts) as Banner;
  if (banner.format === "array" && banner.field === "pattern") {
    throw new FormatError('The "pattern" field needs the "coordinate" format, not "array".', {
      line,
    });
  }
  return banner;
}

function parseSize(fields: string[], banner: Banner, line: number): Header {
  const isMatrix = banner.object === "matrix";
  const names = isMatrix ? ["rows", "columns"] : ["rows"];
  if (banner.format === "coordinate") names.push("entries");
  if (fields.length !== names.length) {
    throw new FormatError(
      `The size line of the ${banner.format} format has ${plural(names.length, "number")} ` +
        `(${names.join(", ")}), but this one has ${fields.length}.`,
      { line },
    );
  }
  const sizes = fields.map((field, index) => {
    const size = Number(field);
    if (/^\+?[\d.e+]+$/i.test(field) && Number.isInteger(size)) return size;
    throw new FormatError(
      `The number of ${names[index]} must be a whole number, 0 or more, not ${quote(field)}.`,
      { line },
    );
  });
  const [rows, cols] = isMatrix ? sizes : [sizes[0], 1];
  if (banner.symmetry !== "general" && rows !== cols) {
    throw new FormatError(`A ${banner.symmetry} matrix must be square, not ${rows} × ${cols}.`, {
      line,
    });
  }
  checkDimensions(rows, cols, { line });
  const isArray = banner.format === "array";
  const entries = isArray ? arrayEntries(rows, cols, banner) : sizes[sizes.length - 1];
  checkEntries(isArray ? rows * cols : entries, { line });
  return { ...banner, rows, cols, entries, line };
}

function arrayEntries(rows: number, cols: number, { symmetry }: Banner): number {
  if (symmetry === "general") return rows * cols;
  return (rows * (symmetry === "skew-symmetric" ? rows - 1 : rows + 1)) / 2;
}
