import { FormatError, type Place } from "./source";

/** What readers accept. docs/formats.md lists the same figures. */
export const LIMITS = {
  /** Rows, and columns. */
  dimension: 20_000_000,
  /** Stored entries: a full matrix of order 16384. */
  entries: 2 ** 28,
  /** Matrices in a stack. */
  stack: 1_000_000,
  tableColumns: 1_000_000,
  fileBytes: 16e9,
  /** A line of a table, or a string or comment in JSON. */
  lineBytes: 64e6,
  /** A MATLAB or NumPy literal, which is held as one string. */
  literalBytes: 8e6,
  /** Lists and objects within one another. */
  nesting: 200,
  /** The memory for what a JSON document holds besides lists of numbers. */
  documentBytes: 1e9,
  /** A gzip file may expand to this size, or by `expansion` times if that is more. */
  expandedBytes: 256e6,
  expansion: 100,
  /** Members of an archive, and matrices offered from a document. */
  keys: 10_000,
  /** Comment lines that are kept; the rest are skipped. */
  comments: 1000,
} as const;

export function checkDimensions(rows: number, cols: number, place?: Place): void {
  if (Math.max(rows, cols) <= LIMITS.dimension) return;
  throw new FormatError(
    `A matrix of ${rows} × ${cols} is too large: the limit is ${LIMITS.dimension} rows or columns.`,
    place,
  );
}

export function checkEntries(entries: number, place?: Place): void {
  if (entries <= LIMITS.entries) return;
  throw new FormatError(
    `${entries} stored entries are too many: the limit is ${LIMITS.entries}.`,
    place,
  );
}

/** Keeps the start of a line, without the marks that make it a comment. */
export function keepComment(comments: string[], line: string): void {
  if (comments.length >= LIMITS.comments) return;
  const start = line.slice(0, 1000);
  comments.push(start.replace(/^\s*(#+|%+|\/\/) ?/, "").trimEnd());
}
