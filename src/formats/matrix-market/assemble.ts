import {
  type Field,
  forEachNonzero,
  type FullMatrix,
  type Matrix,
  positionOf,
  zeroMatrix,
} from "../../engine/matrix/matrix";
import { Triplets } from "../../engine/matrix/sparse";
import type { Lines } from "../input/lines";
import { FormatError } from "../source";
import type { Header } from "./header";

/** Builds the matrix from the numbers of each line, and expands its symmetry. */
export abstract class Assembler {
  readonly warnings = new Set<string>();
  protected readonly field: Field;
  protected readonly mirrored: boolean;
  /** What an entry's two parts are multiplied by across the diagonal. */
  private readonly realSign: number;
  private readonly imaginarySign: number;

  constructor(
    protected readonly header: Header,
    private readonly lines: Lines,
  ) {
    const { field, symmetry } = header;
    this.field = field === "complex" ? "complex" : "real";
    this.mirrored = symmetry !== "general";
    this.realSign = symmetry === "skew-symmetric" ? -1 : 1;
    this.imaginarySign = symmetry === "symmetric" ? 1 : -1;
  }

  abstract take(numbers: Float64Array): void;
  abstract finish(): Matrix;
  protected abstract store(row: number, col: number, re: number, im: number): void;

  protected place(row: number, col: number, re: number, im: number): void {
    this.store(row, col, re, im);
    if (!this.mirrored) return;
    if (row !== col) this.store(col, row, this.realSign * re + 0, this.imaginarySign * im + 0);
    else if (this.realSign < 0 && (re !== 0 || im !== 0)) {
      this.refuse("A skew-symmetric matrix has zeros on its diagonal, but this entry is not zero.");
    } else if (this.imaginarySign < 0 && im !== 0) {
      this.warnings.add("The banner says hermitian, but the diagonal is not real. It was kept.");
    }
  }

  protected get line(): number {
    return this.lines.number;
  }

  protected refuse(message: string, line = this.line): never {
    throw new FormatError(message, { line });
  }
}

/** Values come column by column; with symmetry, only those of the lower triangle. */
export class ArrayAssembler extends Assembler {
  private readonly matrix: FullMatrix = zeroMatrix(this.header.rows, this.header.cols, this.field);
  private col = 0;
  private row = this.firstRow();

  take(numbers: Float64Array): void {
    this.place(this.row, this.col, numbers[0], this.matrix.im ? numbers[1] : 0);
    if (++this.row < this.header.rows) return;
    this.col++;
    this.row = this.firstRow();
  }

  finish(): Matrix {
    return this.matrix;
  }

  protected store(row: number, col: number, re: number, im: number): void {
    const { matrix } = this;
    matrix.re[row + col * matrix.rows] = re;
    if (matrix.im) matrix.im[row + col * matrix.rows] = im;
  }

  private firstRow(): number {
    if (!this.mirrored) return 0;
    return this.header.symmetry === "skew-symmetric" ? this.col + 1 : this.col;
  }
}

export class CoordinateAssembler extends Assembler {
  private readonly triplets = this.newTriplets(this.header.entries * (this.mirrored ? 2 : 1));
  private readonly indices = this.header.object === "matrix" ? 2 : 1;
  private stored = 0;
  /** With symmetry, the places given above the diagonal, where the format wants none. */
  private readonly upper = this.newTriplets(0);
  private firstUpperLine = 0;

  take(numbers: Float64Array): void {
    const { indices, header } = this;
    const row = this.index(numbers[0], header.rows, "row");
    const col = indices === 2 ? this.index(numbers[1], header.cols, "column") : 0;
    const re = numbers.length > indices ? numbers[indices] : 1;
    const im = numbers.length > indices + 1 ? numbers[indices + 1] : 0;
    this.place(row, col, re, im);
    if (this.mirrored && row < col) {
      this.upper.add(row, col, re, im);
      this.firstUpperLine ||= this.line;
    }
  }

  finish(): Matrix {
    const matrix = this.triplets.toSparse();
    if (this.firstUpperLine) this.refuseBothTriangles(matrix);
    if (matrix.re.length < this.stored) {
      this.warnings.add("Some entries are given more than once. Their values were added.");
    }
    return matrix;
  }

  protected store(row: number, col: number, re: number, im: number): void {
    if (re === 0 && im === 0) return;
    this.triplets.add(row, col, re, im);
    this.stored++;
  }

  private newTriplets(capacity: number): Triplets {
    return new Triplets(this.header.rows, this.header.cols, this.field, capacity);
  }

  private index(value: number, count: number, name: string): number {
    if (value >= 1 && value <= count && (value | 0) === value) return (value | 0) - 1;
    const hint = value === 0 ? " Matrix Market counts from 1." : "";
    this.refuse(`The ${name} index ${value} is not a whole number from 1 to ${count}.${hint}`);
  }

  /** An entry that is given on both sides of the diagonal would silently be doubled. */
  private refuseBothTriangles(matrix: Matrix): void {
    forEachNonzero(this.upper.toSparse(), (row, col, re, im) => {
      const at = positionOf(matrix, row, col);
      if (Object.is(matrix.re[at], re) && Object.is(matrix.im?.[at] ?? im, im)) return;
      this.refuse(
        `A ${this.header.symmetry} file gives one triangle, but this one has both ` +
          `(${row + 1}, ${col + 1}) and (${col + 1}, ${row + 1}). ` +
          'If it lists every entry, write "general" in the banner.',
        this.firstUpperLine,
      );
    });
  }
}
