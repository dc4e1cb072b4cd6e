import { type FullMatrix, zeroMatrix } from "../engine/matrix/matrix";
import { checkDimensions, checkEntries, LIMITS } from "./limits";
import { FormatError, type MatrixFile, type Place } from "./source";

/** Which index runs fastest through a list of entries: the last, as in C, or the first. */
export type Order = "row-major" | "column-major";

export type Matrices = Pick<MatrixFile, "matrix" | "stack">;

/** Takes entries one by one. One with an imaginary part makes the whole complex. */
export interface Sink {
  put(re: number, im?: number): void;
}

/** Fills a list, which may be longer than a matrix's column. */
export class VectorBuilder implements Sink {
  readonly numbers: { re: Float64Array; im?: Float64Array };
  private at = 0;

  constructor(length: number) {
    checkEntries(length);
    this.numbers = { re: new Float64Array(length) };
  }

  put(re: number, im?: number): void {
    const { numbers } = this;
    if (im !== undefined) (numbers.im ??= new Float64Array(numbers.re.length))[this.at] = im;
    numbers.re[this.at++] = re;
  }
}

/** Fills an array entry by entry: a scalar, a column, a matrix, or a stack of matrices. */
export class ArrayBuilder implements Sink {
  private readonly members: { re: Float64Array; im?: Float64Array }[];
  private readonly rows: number;
  private readonly cols: number;
  private member = 0;
  private row = 0;
  private col = 0;

  constructor(
    private readonly shape: readonly number[],
    private readonly order: Order = "row-major",
    place?: Place,
  ) {
    checkShape(shape, place);
    const [count, rows = 1, cols = 1] = shape.length === 3 ? shape : [1, ...shape];
    this.rows = rows;
    this.cols = cols;
    this.members = Array.from({ length: count }, () => zeroMatrix(rows, cols));
  }

  put(re: number, im?: number): void {
    const member = this.members[this.member];
    const at = this.row + this.col * this.rows;
    member.re[at] = re;
    if (im !== undefined) {
      if (!member.im) this.makeComplex();
      member.im![at] = im;
    }
    if (this.order === "row-major") {
      if (++this.col < this.cols) return;
      this.col = 0;
      if (++this.row < this.rows) return;
      this.row = 0;
      this.member++;
    } else if (++this.member === this.members.length) {
      this.member = 0;
      if (++this.row < this.rows) return;
      this.row = 0;
      this.col++;
    }
  }

  makeComplex(): void {
    for (const member of this.members) member.im ??= new Float64Array(member.re.length);
  }

  finish(): Matrices {
    const stack = this.members as FullMatrix[];
    return this.shape.length === 3 ? { matrix: stack[0], stack } : { matrix: stack[0] };
  }
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1);
}

export function checkShape(shape: readonly number[], place?: Place): void {
  if (shape.length > 3) {
    throw new FormatError(
      `The array has ${shape.length} dimensions. A matrix has two, and a stack of matrices three.`,
      place,
    );
  }
  if (shape.length === 3 && !(shape[0] >= 1 && shape[0] <= LIMITS.stack)) {
    const range = `from 1 to ${LIMITS.stack} matrices`;
    throw new FormatError(`A stack must have ${range}, not ${shape[0]}.`, place);
  }
  const [rows = 1, cols = 1] = shape.slice(-2);
  checkDimensions(rows, cols, place);
  checkEntries(sizeOf(shape), place);
}
