import { FormatError } from "../source";
import { quote } from "../wording";
import {
  type DecimalMark,
  DELIMITERS,
  isAmbiguous,
  isNumeric,
  provenMark,
  splitCells,
} from "./cells";
import type { TextRecord } from "./records";

/** How many cells of each record are looked at to find the delimiter. */
const CELLS_TRIED = 12;

/** The delimiter that cuts the most records into numbers, apart from a label in front. */
export function findDelimiter(records: readonly TextRecord[]): string {
  const scores = DELIMITERS.map((delimiter) =>
    records.reduce((total, { text }) => total + score(text, delimiter), 0),
  );
  const best = Math.max(...scores);
  // Nothing cuts a single column.
  return best > 0 ? DELIMITERS[scores.indexOf(best)] : ",";
}

function score(text: string, delimiter: string): number {
  const cells = splitCells(text, delimiter, CELLS_TRIED);
  const filled = cells.slice(1).filter((cell) => cell !== "");
  if (filled.length === 0) return 0;
  const numbers = filled.filter(isNumeric);
  // In 1,5 200,5 the comma yields "5 200", a number only if spaces group its thousands.
  const doubt = numbers.some((cell) => /\d \d/.test(cell)) ? 0.1 : 0;
  // In 1;2,5 the comma yields the label "1;2".
  const cutsBadly = /\d[;\t|]/.test(cells[0]) && delimiter !== ";" ? 0.5 : 0;
  return numbers.length === 0
    ? 0
    : Math.max(0.01, numbers.length / filled.length - doubt - cutsBadly);
}

/**
 * The decimal mark that some cell proves, or undefined if no cell has any. When all are like
 * 1,234, convention decides if there is one.
 */
export function findMark(
  rows: readonly { readonly cells: readonly string[]; readonly line: number }[],
  delimiter: string,
  warnings: Set<string>,
): DecimalMark | undefined {
  let doubtful: { cell: string; line: number } | undefined;
  for (const { cells, line } of rows) {
    for (const cell of cells.filter((text) => /[.,]/.test(text))) {
      const mark = provenMark(cell);
      if (mark) return mark;
      const first = !doubtful || (cell.includes(",") && !doubtful.cell.includes(","));
      if (first && isAmbiguous(cell)) doubtful = { cell, line };
    }
  }
  if (!doubtful) return undefined;
  const { cell, line } = doubtful;
  const mark = cell.includes(",") ? "," : ".";
  if (delimiter === ";") {
    warnings.add(`In ${quote(cell)} on line ${line}, the "${mark}" was read as a decimal mark.`);
  } else if (mark === ",") {
    throw new FormatError(
      `${quote(cell)} may have a decimal comma or a thousands separator. ` +
        "Save the table with decimal points and without grouping.",
      { line },
    );
  }
  return mark;
}
