import { coordinateWarning, INDEX_HEADING, unprotectLabel } from "../labels";
import { FormatError } from "../source";
import { quote } from "../wording";
import { isNumeric } from "./cells";
import type { TextRecord } from "./records";

export interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

/** Where a table's numbers are. */
export interface Layout {
  /** The line of the first row of numbers. Those above it are the header and titles. */
  readonly firstLine: number;
  readonly headerLine?: number;
  /** Empty columns at the left. */
  readonly margin: number;
  /** The first column after the margin holds labels. */
  readonly labelled: boolean;
  /** Columns of numbers. */
  readonly cols: number;
  readonly columnLabels?: readonly string[];
}

/** Works out the layout from a table's first rows, and says in `warnings` what it had to guess. */
export function findLayout(sample: readonly (Row & TextRecord)[], warnings: Set<string>): Layout {
  const start = sample.findIndex((_, index) => startsData(sample, index));
  if (start < 0) throw noNumbers(sample);
  const margin = Math.min(...sample.slice(start).filter(hasNumbers).map(indent));
  const rows = sample.map(({ cells, line }) => ({ cells: cells.slice(margin), line }));
  const numberedHeader = isNumberedHeader(rows[start], rows.slice(start + 1).filter(hasNumbers));
  const first = numberedHeader ? start + 1 : start;
  const body = rows.slice(first).filter(hasNumbers);
  const width = body[0].cells.length;
  const textual = width > 1 && 2 * body.filter(startsWithText).length > body.length;
  const header = numberedHeader
    ? rows[start]
    : rows.slice(0, first).findLast((row) => fitsAsHeader(row, width, textual || isCounted(body)));
  const labelled = textual || (width > 1 && header !== undefined && headsLabels(header, width));
  const cols = labelled ? width - 1 : width;

  if (numberedHeader)
    warnings.add(`The numbers in line ${header?.line} were read as column labels.`);
  if (labelled && !textual)
    warnings.add("The numbers in the first column were read as row labels.");
  if (textual && body.length === 1) warnings.add(`${quote(body[0].cells[0])} was read as a label.`);
  const columnLabels = header?.cells.slice(-cols).map(unprotectLabel);
  const layout = { firstLine: body[0].line, headerLine: header?.line, margin, labelled, cols };
  warnOfOtherReadings({ ...layout, columnLabels }, body, warnings);
  return { ...layout, columnLabels };
}

function noNumbers(sample: readonly TextRecord[]): FormatError {
  const found = sample.length > 0 ? `: it starts with ${quote(sample[0].text.trim())}` : "";
  return new FormatError(
    `No matrix was found in this text${found}. Expected Matrix Market, JSON or a table of numbers.`,
    { line: sample[0]?.line },
  );
}

/** A row is data if it is half numbers, unless it is a title such as "Run 7" above wider rows. */
function startsData(sample: readonly Row[], index: number): boolean {
  const filled = sample[index].cells.filter((cell) => cell !== "");
  if (filled.length === 0 || isNumeric(filled[0])) return filled.length > 0;
  if (2 * filled.filter(isNumeric).length < filled.length) return false;
  const next = sample.slice(index + 1).find(hasNumbers);
  return !next || next.cells.length === sample[index].cells.length || startsWithText(next);
}

/** pandas heads unnamed columns 0, 1, 2, …; other tables have years above an empty corner. */
function isNumberedHeader({ cells }: Row, below: readonly Row[]): boolean {
  if (below.length === 0) return false;
  const width = below[0].cells.length;
  if (cells[0] === "" || INDEX_HEADING.test(cells[0])) {
    const labelsBelow = below.every(startsWithText) || isCounted(below);
    const sameLabels = below.every((row, index) => row.cells[0] === cells[index + 1]);
    return cells.length === width && (labelsBelow || sameLabels || countsUp(cells.slice(1), 0));
  }
  if (!countsUp(cells, 0)) return false;
  if (cells.length === width - 1) return below.every(startsWithText) || isCounted(below);
  const fractional = (row: Row): boolean => row.cells.every((cell) => /[.,ej]|nan|inf/i.test(cell));
  return cells.length === width && below.every(fractional);
}

/** R, and pandas when it prints, give the column of labels no heading. */
function fitsAsHeader({ cells }: Row, width: number, mayLackCorner: boolean): boolean {
  if (cells.at(-1) === "=") return false;
  return cells.length === width || (width > 1 && cells.length === width - 1 && mayLackCorner);
}

function headsLabels({ cells }: Row, width: number): boolean {
  if (coordinateWarning(cells)) return false;
  return cells.length < width || cells[0] === "" || INDEX_HEADING.test(cells[0]);
}

function warnOfOtherReadings(layout: Layout, body: readonly Row[], warnings: Set<string>): void {
  const { labelled, cols, columnLabels, firstLine } = layout;
  const top = body[0].cells.slice(-cols);
  const start = Number(top[0]);
  const headerLike = labelled ? start === 0 || start > 1000 : start === 0;
  if (!columnLabels && body.length > 1 && cols > 1 && headerLike && countsUp(top, start)) {
    warnings.add(`Line ${firstLine} was read as a row. If it only heads the columns, remove it.`);
  }
  if (!labelled && columnLabels && cols > 1 && body.length > 2 && isCounted(body)) {
    warnings.add("The first column was read as numbers. If it labels the rows, empty its heading.");
  }
  const coordinates = coordinateWarning(columnLabels);
  if (coordinates) warnings.add(coordinates);
}

function hasNumbers({ cells }: Row): boolean {
  return cells.some(isNumeric);
}

function indent({ cells }: Row): number {
  return cells.findIndex((cell) => cell !== "");
}

function startsWithText({ cells }: Row): boolean {
  return cells[0] !== "" && !isNumeric(cells[0]);
}

/** The first column numbers the rows, from 0 or 1. */
function isCounted(rows: readonly Row[]): boolean {
  const first = rows.map(({ cells }) => cells[0]);
  return countsUp(first, 0) || countsUp(first, 1);
}

function countsUp(cells: readonly string[], from: number): boolean {
  return cells.every((cell, index) => cell === String(from + index));
}
