import { ArrayBuilder } from "../array-builder";
import { COMMA, POINT } from "../input/ascii";
import type { Lines, Punctuation } from "../input/lines";
import { unprotectLabel } from "../labels";
import { checkDimensions, keepComment, LIMITS } from "../limits";
import { NumberList } from "../number-list";
import { FormatError, type Labels, type MatrixFile } from "../source";
import { plural, quote } from "../wording";
import { type DecimalMark, isNumeric, parseCell, provenMark, splitCells, unquote } from "./cells";
import type { Columns } from "./columns";
import { findMark } from "./dialect";
import type { Layout } from "./layout";
import { isComment, isFiller, type TextRecord } from "./records";

/** Stands for the decimal mark until one is known, so that only whole numbers are read quickly. */
const NO_BYTE = -1;

/** Gathers a table's rows, once its layout is known. */
export class Body {
  readonly comments: string[] = [];
  private readonly numbers = new NumberList();
  private readonly row = new Float64Array(this.layout.cols);
  private readonly rowLabels: string[] = [];
  private rows = 0;
  private complex = false;
  private punctuation = this.punctuate();
  /** Text below the numbers. It is a footnote, unless more numbers follow. */
  private footnote?: TextRecord;
  private emptyRow?: number;

  constructor(
    private readonly layout: Layout,
    private readonly columns: Columns,
    private mark: DecimalMark | undefined,
    private readonly warnings: Set<string>,
  ) {}

  /** Takes lines for as long as they are rows of plain numbers. */
  takePlainRows(lines: Lines): void {
    const { row, layout, punctuation } = this;
    if (layout.margin > 0 || this.columns.skipped.length > 0) return;
    if (layout.labelled && this.columns.delimiter === " ") return;
    while (lines.ready) {
      if (lines.skipEmpty()) continue;
      if (layout.labelled) {
        if (!lines.readLabelled(row, punctuation)) return;
        this.rowLabels.push(unprotectLabel(unquote(lines.label)));
      } else if (!lines.readNumbers(row, punctuation)) return;
      this.startRow(lines.number);
      for (let col = 0; col < row.length; col++) this.numbers.push(row[col]);
    }
  }

  take(record: TextRecord): void {
    const { text, line } = record;
    const { layout } = this;
    if (isFiller(text)) {
      if (/[,;"]/.test(text) && this.rows > 0) this.emptyRow ??= line;
      return;
    }
    if (line === layout.headerLine) return;
    const all = this.columns.split(record);
    const cells = all.slice(layout.margin + Number(layout.labelled));
    if (isComment(text) && !this.isLabelledRow(cells)) keepComment(this.comments, text);
    else if (line < layout.firstLine) this.skip(record, "a title");
    else if (this.isFootnote(all)) {
      this.footnote ??= record;
      if (line - this.footnote.line > LIMITS.comments) throw interruption(this.footnote);
      this.skip(record, "a footnote");
    } else {
      const stray = all.slice(0, layout.margin).find((cell) => cell !== "");
      if (stray) throw new FormatError(`${quote(stray)} lies left of the table.`, { line });
      this.startRow(line);
      if (layout.labelled) this.rowLabels.push(unprotectLabel(all[layout.margin] ?? ""));
      this.takeCells(cells, line);
    }
  }

  finish(): Pick<MatrixFile, "matrix"> & Labels {
    const { labelled, cols, columnLabels } = this.layout;
    const builder = new ArrayBuilder([this.rows, cols]);
    this.numbers.copyTo(builder, 0, this.numbers.length, this.complex);
    for (const label of [this.rowLabels.at(-1), columnLabels?.at(-1)]) {
      if (label && /^(grand )?(totals?|sum)\b/i.test(label)) {
        this.warnings.add(
          `${quote(label)} was read as part of the matrix. Remove it if it is not.`,
        );
      }
    }
    return { ...builder.finish(), rowLabels: labelled ? this.rowLabels : undefined, columnLabels };
  }

  /** A label such as "% growth" starts no comment. */
  private isLabelledRow(cells: readonly string[]): boolean {
    const { labelled, cols } = this.layout;
    return (
      labelled && this.columns.delimiter !== " " && cells.length === cols && cells.every(isNumeric)
    );
  }

  /** Words that do not fill a row. In a single column, nothing tells them from a faulty entry. */
  private isFootnote(cells: readonly string[]): boolean {
    const { cols, margin, labelled } = this.layout;
    const filled = cells.filter((cell) => cell !== "");
    const width = margin + Number(labelled) + cols;
    if (width === 1 || !/^[\p{L}*(]/u.test(filled[0]) || isNumeric(filled[0])) return false;
    if (labelled && cells.length === margin + 1 && !/[\s:]/.test(filled[0])) return false;
    if (this.columns.delimiter === " ") return 2 * filled.filter(isNumeric).length < filled.length;
    return cells.length !== width && !filled.some(isNumeric);
  }

  private skip({ text, line }: TextRecord, role: string): void {
    const words = splitCells(text, this.columns.delimiter, 100).join(" ").trim();
    keepComment(this.comments, words);
    if (this.warnings.size < 20)
      this.warnings.add(`Line ${line}, ${quote(words)}, was skipped as ${role}.`);
  }

  private startRow(line: number): void {
    if (this.footnote) throw interruption(this.footnote);
    if (this.emptyRow)
      this.warnings.add(`Empty rows were skipped, the first in line ${this.emptyRow}.`);
    checkDimensions(++this.rows, this.layout.cols, { line });
  }

  private takeCells(cells: readonly string[], line: number): void {
    const { cols } = this.layout;
    if (!this.mark) {
      this.mark = findMark([{ cells, line }], this.columns.delimiter, this.warnings);
      this.punctuation = this.punctuate();
    }
    cells.forEach((cell, col) => {
      const entry = parseCell(cell, this.mark ?? ".");
      if (!entry) throw new FormatError(this.describeFault(cell, col), { line });
      this.numbers.push(entry.re, entry.im);
      this.complex ||= entry.im !== undefined;
    });
    if (cells.length !== cols) {
      const has = plural(cells.length, "entry", "entries");
      throw new FormatError(`Row ${this.rows} has ${has}, but the first has ${cols}.`, { line });
    }
  }

  private describeFault(cell: string, col: number): string {
    const where = `row ${this.rows}, column ${col + 1}`;
    if (cell === "") return `The cell in ${where} is empty. Write 0 if it stands for zero.`;
    if (!provenMark(cell)) return `${quote(cell)} in ${where} is not a number.`;
    const mark = this.mark === "," ? "comma" : "point";
    return `${quote(cell)} in ${where} does not fit the decimal ${mark} of the cells before it.`;
  }

  private punctuate(): Punctuation {
    const { mark } = this;
    const { delimiter } = this.columns;
    const usable = mark && mark !== delimiter;
    const point = !usable ? NO_BYTE : mark === "." ? POINT : COMMA;
    return { delimiter: delimiter.charCodeAt(0), point };
  }
}

function interruption({ text, line }: TextRecord): FormatError {
  const message = `${quote(text)} interrupts the rows of numbers. Remove it, or select one table.`;
  return new FormatError(message, { line });
}
