/** Headings under which tables keep row numbers. */
export const INDEX_HEADING = /^(#|id|idx|index|no\.?|nr\.?|row|unnamed: 0)$/i;

/** Words that a spreadsheet or a reader would take for a value. */
const VALUE_LIKE =
  /^((nan|inf|infinity)([^a-z].*|[ij])?|na|n\/a|null|none|true|false|sep=.|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/ ]?\d+)$/i;

/**
 * Puts an apostrophe before a label that a spreadsheet would run as a formula or turn into a
 * number or date, such as `=A1`, `007` or `MARCH1`.
 */
export function protectLabel(label: string): string {
  const plain = /^\p{L}/u.test(label) && !VALUE_LIKE.test(label) && !INDEX_HEADING.test(label);
  return plain ? label : `'${label}`;
}

export function unprotectLabel(cell: string): string {
  return cell.startsWith("'") ? cell.slice(1) : cell;
}

/** A warning if the columns are headed like a sparse matrix's list of entries. */
export function coordinateWarning(headings: readonly string[] = []): string | undefined {
  return /^(i|row) (j|col|column) \w+$/i.test(headings.join(" "))
    ? "The three columns were read as they stand. Save a sparse matrix's entries as Matrix Market."
    : undefined;
}
