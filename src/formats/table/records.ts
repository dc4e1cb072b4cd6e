import type { Lines } from "../input/lines";
import { LIMITS } from "../limits";
import { FormatError } from "../source";
import { endsInQuotes } from "./cells";

/** A line, or several if a quoted cell spans them. */
export interface TextRecord {
  readonly text: string;
  readonly line: number;
}

/** A quoted cell of more lines than this is taken for a quote that was never closed. */
const LONGEST_CELL = 100;

export async function readRecord(lines: Lines): Promise<TextRecord> {
  let text = lines.readText();
  const line = lines.number;
  while (endsInQuotes(text)) {
    const plausible = lines.number - line < LONGEST_CELL && text.length < LIMITS.lineBytes;
    if (!plausible || !(await lines.load())) {
      throw new FormatError("A quotation mark in this line is never closed.", { line });
    }
    text += `\n${lines.readText()}`;
  }
  return { text, line };
}

/** Starts with #, % or //; but "#N/A" and a first column headed "#" are cells. */
export function isComment(text: string): boolean {
  return /^\s*(#|%|\/\/)/.test(text) && !/^#([,;|]|N\/A|[A-Z/0]+[!?])/.test(text);
}

/** Holds only delimiters, or is a rule or a fence as in Markdown. */
export function isFiller(text: string): boolean {
  if (text.startsWith("```")) return true;
  return !/[^\s,;|"]/.test(text) || (!/[^\s|:+=_-]/.test(text) && /---|===|___|:-|-:/.test(text));
}
