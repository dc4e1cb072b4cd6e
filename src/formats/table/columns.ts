import { LIMITS } from "../limits";
import { FormatError } from "../source";
import { isNumeric, splitCells } from "./cells";
import type { TextRecord } from "./records";

/** Cuts records into the cells that count. */
export class Columns {
  /** @param skipped Columns of words beside the numbers, counted from 0. */
  constructor(
    readonly delimiter: string,
    readonly skipped: readonly number[] = [],
  ) {}

  split({ text, line }: TextRecord): string[] {
    const cells = splitCells(text, this.delimiter, LIMITS.tableColumns + 1);
    if (cells.length > LIMITS.tableColumns) {
      throw new FormatError(
        `A table is limited to ${LIMITS.tableColumns} columns. Save the matrix in another format.`,
        { line },
      );
    }
    if (this.skipped.length === 0) return cells;
    // A number where words belong is kept, so that its row is refused as too long.
    const kept = cells.filter(
      (cell, col) => !this.skipped.includes(col) || /^[+-]?[\d.]+$/.test(cell),
    );
    return kept.slice(0, kept.findLastIndex((cell) => cell !== "") + 1);
  }
}

/** A table with more columns of words than this is no matrix with notes. */
const MOST_SKIPPED = 20;

/** Finds the columns, after the first, that hold words in every row of numbers. */
export function findColumns(
  records: readonly TextRecord[],
  delimiter: string,
  warnings: Set<string>,
): Columns {
  const all = new Columns(delimiter);
  const numeric = records
    .map((record) => all.split(record))
    .filter((cells) => cells.some(isNumeric));
  // Titles and footnotes may have a number in them too, but seldom the width of the middle row.
  const rows = numeric.filter((cells) => cells.length === numeric[numeric.length >> 1].length);
  if (rows.length < 2) return all;
  const first = rows[0].findIndex((cell) => cell !== "");
  const isWord = (cell = ""): boolean => /^\p{L}/u.test(cell) && !isNumeric(cell);
  const skipped = [...rows[0].keys()].filter(
    (col) => col > first && rows.every((cells) => isWord(cells[col])),
  );
  if (skipped.length > MOST_SKIPPED) return all;
  for (const col of skipped) warnings.add(`Column ${col + 1} holds words, and was skipped.`);
  return new Columns(delimiter, skipped);
}
