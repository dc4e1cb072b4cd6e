import { parseReal } from "../entry";
import { POINT, SPACE } from "../input/ascii";
import type { Feed } from "../input/feed";
import { Lines, type Punctuation } from "../input/lines";
import { FormatError, type MatrixFile } from "../source";
import { plural, quote } from "../wording";
import { ArrayAssembler, CoordinateAssembler } from "./assemble";
import { fieldsOf, type Header, readHeader } from "./header";

const BLANKS: Punctuation = { delimiter: SPACE, point: POINT };

/** Up to this many entries, a file too short for its header is still read, to show where it ends. */
const FEW_ENTRIES = 100_000;

/** The exchange format of Boisvert, Pozo and Remington (1996), in one pass over its bytes. */
export async function readMatrixMarket(feed: Feed): Promise<MatrixFile> {
  const lines = new Lines(feed);
  const comments: string[] = [];
  const header = await readHeader(lines, comments);
  const names = fieldNames(header);
  const promised = plural(header.entries, "entry", "entries");
  if (header.entries > Math.max(FEW_ENTRIES, feed.maxBytes / (2 * names.length))) {
    throw new FormatError(`The header promises ${promised}, but the file is far too short.`, {
      line: header.line,
    });
  }
  const isArray = header.format === "array";
  const assembler = new (isArray ? ArrayAssembler : CoordinateAssembler)(header, lines);
  const numbers = new Float64Array(names.length);
  let count = 0;
  const readBlock = (): void => {
    while (lines.ready) {
      if (!lines.readNumbers(numbers, BLANKS) && !readSlowly(lines, names, numbers, comments)) {
        continue;
      }
      if (count++ < header.entries) assembler.take(numbers);
      else {
        throw new FormatError(`There are more entries than the ${header.entries} promised.`, {
          line: lines.number,
        });
      }
    }
  };
  while (await lines.load()) readBlock();
  if (count < header.entries) {
    throw new FormatError(`The header promises ${promised}, but the file ends after ${count}.`, {
      line: lines.number,
    });
  }
  const matrix = assembler.finish();
  return { matrix, format: "Matrix Market", comments, warnings: [...assembler.warnings] };
}

/** What each line of entries holds. */
function fieldNames({ object, format, field }: Header): string[] {
  const indices = format === "array" ? [] : object === "matrix" ? ["row", "column"] : ["row"];
  if (field === "pattern") return indices;
  return [...indices, ...(field === "complex" ? ["real part", "imaginary part"] : ["value"])];
}

/** Takes blank lines, comments, rare spellings and faults. Returns whether it found an entry. */
function readSlowly(lines: Lines, names: string[], out: Float64Array, comments: string[]): boolean {
  if (lines.skipEmpty()) return false;
  const text = lines.readText();
  const fields = fieldsOf(text, comments);
  if (fields.length === 0) return false;
  const line = lines.number;
  let searched = 0;
  fields.forEach((field, index) => {
    const column = text.indexOf(field, searched) + 1;
    searched = column + field.length;
    // Fortran drops the E before an exponent of three digits.
    const value = parseReal(field.replace("−", "-").replace(/(?<=\.\d+)(?=[+-]\d{3}$)/, "e"));
    if (value === undefined) throw new FormatError(notNumber(field), { line, column });
    out[index] = value;
  });
  if (fields.length === names.length) return true;
  throw new FormatError(
    `By the banner, an entry has ${plural(names.length, "number")} (${names.join(", ")}), ` +
      `but this line has ${fields.length}.`,
    { line },
  );
}

function notNumber(field: string): string {
  const hint = /\d[,;]/.test(field)
    ? " Matrix Market marks decimals with a point, and parts numbers with spaces."
    : "";
  return `${quote(field)} is not a number.${hint}`;
}
