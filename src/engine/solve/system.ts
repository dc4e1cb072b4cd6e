import { Unsuitable } from "../errors";
import { largestModulus } from "../factor/pivoting";
import { scaleLines } from "../factor/scaling";
import { copy, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { Dense } from "../matrix/dense";
import { fieldOf, forEachNonzero, type FullMatrix, type Matrix } from "../matrix/matrix";
import { load, toMatrix } from "../matrix/transfer";
import { EPSILON, scaleToward } from "../scalar";
import { doubledResidual, type ResidualOf } from "./residual";

/** Bits that a right-hand side may span before its largest entry is lifted above 1. */
const SAFE_SPAN = 900;

/**
 * A·X = B with A multiplied by `factor`, and each column of B by a power of two of its own.
 * B takes A's field: with a real A, the imaginary parts of a complex B become further columns.
 * A sparse A stays sparse. It lives in the heap scope that constructs it.
 */
export class ScaledSystem {
  readonly b: Dense;
  readonly residualOf: ResidualOf;
  /** What each column of `b` was multiplied by. */
  readonly sideScales: Float64Array;
  private readonly split: boolean;

  constructor(
    readonly matrix: Matrix,
    private readonly sides: Matrix,
    readonly factor: number,
  ) {
    this.split = !matrix.im && sides.im !== undefined;
    const scales = scalesOfColumns(sides);
    this.sideScales = this.split ? Float64Array.from([...scales, ...scales]) : scales;
    this.b = this.loadColumns(sides);
    scaleLines(this.b, undefined, this.sideScales);
    this.residualOf = doubledResidual(matrix, factor);
  }

  /** The original system's solution, from this one's. Throws if doubles cannot hold it. */
  toSolution(x: Dense): FullMatrix {
    return scoped(() => {
      const result = Dense.allocate(x.rows, x.cols, x.field);
      this.sideScales.forEach((sideScale, j) => {
        const column = result.column(j);
        copy(column, x.column(j));
        scaleByQuotient(column, this.factor, sideScale);
        const lost = largestModulus(column) === 0 && largestModulus(x.column(j)) > EPSILON;
        if (lost || !(largestModulus(column) < Infinity)) throw new Unsuitable("out-of-range", j);
      });
      return toMatrix(this.split ? joinHalves(result) : result);
    });
  }

  /** Allocates this system's solution, from the original one's. */
  fromSolution(solution: Matrix): Dense {
    const x = this.loadColumns(solution);
    this.sideScales.forEach((sideScale, j) => scaleByQuotient(x.column(j), sideScale, this.factor));
    return x;
  }

  /** The Frobenius norm of a residual of this system, in the units of the original B. */
  unscaledNorm(residual: Dense): number {
    return this.sideScales.reduce(
      (all, by, j) => Math.hypot(all, norm(residual.column(j)) / by),
      0,
    );
  }

  private loadColumns(columns: Matrix): Dense {
    const cols = this.sides.cols * (this.split ? 2 : 1);
    const dense = Dense.zeros(columns.rows, cols, fieldOf(this.matrix));
    load(this.split ? joinHalves(dense) : dense, columns);
    return dense;
  }
}

/** Views a real [X Y] as X + iY. */
function joinHalves({ data, offset, rows, cols, colStride }: Dense): Dense {
  return new Dense(data, offset, rows, cols / 2, 1, colStride, (colStride * cols) / 2);
}

function scalesOfColumns(sides: Matrix): Float64Array {
  const largest = new Float64Array(sides.cols);
  const smallest = new Float64Array(sides.cols).fill(Infinity);
  forEachNonzero(sides, (_, col, re, im) => {
    const size = Math.max(Math.abs(re), Math.abs(im));
    largest[col] = Math.max(largest[col], size);
    smallest[col] = Math.min(smallest[col], size);
  });
  return largest.map((size, j) => {
    const span = Math.log2(size) - Math.log2(smallest[j]);
    return scaleToward(size, Math.round(Math.min(1000, Math.max(0, span - SAFE_SPAN))));
  });
}

/** For two powers of two, whose quotient may be out of range when the product is not. */
function scaleByQuotient(x: Dense, numerator: number, denominator: number): void {
  const quotient = numerator / denominator;
  if (quotient > 0 && quotient < Infinity) return scale(x, quotient);
  scale(x, numerator);
  scale(x, 1 / denominator);
}
