import { allocate, heap } from "../kernels/heap";
import { type Complex, imaginaryPart, realPart, type Scalar } from "../scalar";
import type { Field } from "./matrix";

/**
 * A view of a real or complex matrix in the heap. A vector is a view with one column.
 *
 * Blocks, transposes and conjugates are views of the same entries, and cost nothing; writing
 * through a conjugate view stores the conjugate. Imaginary parts form a second plane with the
 * same strides, so a real kernel serves a complex matrix plane by plane.
 */
export class Dense {
  constructor(
    /** The whole heap: entry (i, j) is `data[index(i, j)]`. */
    readonly data: Float64Array,
    readonly offset: number,
    readonly rows: number,
    readonly cols: number,
    readonly rowStride: number,
    readonly colStride: number,
    /** From a real part to its imaginary part; 0 for a real matrix. */
    readonly imaginaryOffset = 0,
    /** −1 if the stored imaginary parts are those of the conjugate. */
    readonly imaginarySign = 1,
  ) {}

  /** A column-major matrix with arbitrary contents. */
  static allocate(rows: number, cols = 1, field: Field = "real"): Dense {
    // Columns a power of two apart would all compete for the same cache sets.
    const stride = rows > 0 && rows % 128 === 0 ? rows + 8 : Math.max(2, rows + (rows & 1));
    const plane = stride * cols + 8;
    const offset = allocate(field === "real" ? plane : 2 * plane);
    return new Dense(heap(), offset, rows, cols, 1, stride, field === "real" ? 0 : plane);
  }

  static zeros(rows: number, cols = 1, field: Field = "real"): Dense {
    const matrix = Dense.allocate(rows, cols, field);
    const { data, offset, colStride, imaginaryOffset } = matrix;
    data.fill(0, offset, offset + imaginaryOffset + colStride * cols);
    return matrix;
  }

  static identity(rows: number, cols = rows, field: Field = "real"): Dense {
    const matrix = Dense.zeros(rows, cols, field);
    for (let i = 0; i < Math.min(rows, cols); i++) matrix.set(i, i, 1);
    return matrix;
  }

  get field(): Field {
    return this.imaginaryOffset === 0 ? "real" : "complex";
  }

  get isComplex(): boolean {
    return this.imaginaryOffset !== 0;
  }

  /** The first entry's address in bytes, for kernels. */
  get address(): number {
    return 8 * this.offset;
  }

  index(row: number, col = 0): number {
    return this.offset + row * this.rowStride + col * this.colStride;
  }

  re(row: number, col = 0): number {
    return this.data[this.index(row, col)];
  }

  im(row: number, col = 0): number {
    if (!this.isComplex) return 0;
    return this.imaginarySign * this.data[this.index(row, col) + this.imaginaryOffset];
  }

  get(row: number, col = 0): Complex {
    return { re: this.re(row, col), im: this.im(row, col) };
  }

  /** A real matrix keeps only the real part. */
  set(row: number, col: number, value: Scalar): void {
    const at = this.index(row, col);
    this.data[at] = realPart(value);
    if (this.isComplex) {
      this.data[at + this.imaginaryOffset] = this.imaginarySign * imaginaryPart(value);
    }
  }

  /** The block whose first entry is (row, col); by default, all that follows it. */
  block(row: number, col: number, rows = this.rows - row, cols = this.cols - col): Dense {
    return this.view(this.index(row, col), rows, cols, this.rowStride, this.colStride, 1);
  }

  /** Column `col`, from row `from` down. */
  column(col: number, from = 0): Dense {
    return this.block(from, col, this.rows - from, 1);
  }

  /** Row `row`, from column `from` on, as a matrix of one row. */
  row(row: number, from = 0): Dense {
    return this.block(row, from, 1, this.cols - from);
  }

  columnRange(start: number, end: number): Dense {
    return this.block(0, start, this.rows, end - start);
  }

  rowRange(start: number, end: number): Dense {
    return this.block(start, 0, end - start, this.cols);
  }

  diagonal(): Dense {
    const length = Math.min(this.rows, this.cols);
    return this.view(this.offset, length, 1, this.rowStride + this.colStride, this.colStride, 1);
  }

  transpose(): Dense {
    return this.view(this.offset, this.cols, this.rows, this.colStride, this.rowStride, 1);
  }

  /** The conjugate transpose. */
  adjoint(): Dense {
    return this.view(this.offset, this.cols, this.rows, this.colStride, this.rowStride, -1);
  }

  conjugate(): Dense {
    return this.view(this.offset, this.rows, this.cols, this.rowStride, this.colStride, -1);
  }

  realPlane(): Dense {
    return new Dense(this.data, this.offset, this.rows, this.cols, this.rowStride, this.colStride);
  }

  /** The imaginary parts as stored: multiply by `imaginarySign` for this view's own. */
  imaginaryPlane(): Dense {
    const offset = this.offset + this.imaginaryOffset;
    return new Dense(this.data, offset, this.rows, this.cols, this.rowStride, this.colStride);
  }

  /** One real view for a real matrix, two for a complex one. */
  planes(): Dense[] {
    return this.isComplex ? [this.realPlane(), this.imaginaryPlane()] : [this];
  }

  private view(
    offset: number,
    rows: number,
    cols: number,
    rowStride: number,
    colStride: number,
    sign: number,
  ): Dense {
    const { data, imaginaryOffset, imaginarySign } = this;
    const ownSign = imaginaryOffset === 0 ? 1 : sign * imaginarySign;
    return new Dense(data, offset, rows, cols, rowStride, colStride, imaginaryOffset, ownSign);
  }
}
