/** A − σB for a Hermitian band and a definite one: its inertia, and inverse iteration with it. */
import { addScaled, copy, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { dot } from "../kernels/matrix-vector";
import { lengthOf, projectOut } from "../krylov/orthogonalize";
import { Band } from "../matrix/band";
import { Dense } from "../matrix/dense";
import {
  type Field,
  forEachNonzero,
  largestModulus,
  type Matrix,
  positionOf,
} from "../matrix/matrix";
import { toOperator } from "../matrix/operator";
import { columnIndices, toSparse } from "../matrix/sparse";
import { randomize } from "../matrix/transfer";
import type { Observer } from "../observer";
import { Random } from "../random";
import { EPSILON, scaleToward, squareScale } from "../scalar";
import { absoluteSums, largestSum } from "../structure/sums";
import { imageOf } from "../verify/norms";
import { bandInertia, bandLu, type Inertia } from "./factor";
import { type Analysed, type BandOrdering, inBandOrder, orderForBand, widest } from "./ordering";

/** A matrix in the band's order, which `factor` scales to entries near 1. */
export interface ScaledMatrix {
  readonly matrix: Matrix;
  readonly factor: number;
  /** The scaled 1-norm. */
  readonly size: number;
  readonly width: number;
}

const MOST_SOLVES = 6;

/** Without B it is the standard problem. Shifts and values are those of the scaled matrices. */
export class BandPencil {
  readonly ordering: BandOrdering;
  readonly a: ScaledMatrix;
  readonly b?: ScaledMatrix;
  readonly order: number;
  readonly width: number;
  readonly field: Field;
  /** What the scaling multiplies the eigenvalues by. */
  readonly factor: number;
  /** What the rows of the scaled pencil's vectors must be multiplied by, if there is a B. */
  readonly weights?: Float64Array;

  constructor(a: Analysed, b?: Analysed) {
    this.ordering = orderForBand(a, b);
    this.order = a.matrix.rows;
    this.width = Math.max(1, widest(this.ordering.widths));
    this.field = a.matrix.im || b?.matrix.im ? "complex" : "real";
    const stiffness = inBandOrder(a.matrix, this.ordering);
    const aFactor = scaleToward(a.structure.largest);
    if (!b) {
      this.a = this.scaled(stiffness, 0, aFactor);
      this.factor = aFactor;
      return;
    }
    // Giving B a diagonal near 1 keeps the units of the unknowns out of every error bound.
    const mass = inBandOrder(b.matrix, this.ordering);
    const bFactor = squareScale(b.structure.largest);
    const weights = new Float64Array(this.order).map((_, i) =>
      Math.sqrt(squareScale(bFactor * Math.abs(mass.re[positionOf(mass, i, i)] ?? 0))),
    );
    const weighted = weighBothSides(stiffness, aFactor, weights);
    this.a = this.scaled(weighted, 0, scaleToward(largestModulus(weighted)));
    this.b = this.scaled(weighBothSides(mass, bFactor, weights), 1, 1);
    this.factor = (aFactor / bFactor) * this.a.factor;
    this.weights = weights.map((weight) => weight * Math.sqrt(bFactor));
  }

  /** A bound on ‖A − σB‖. */
  sizeAt(shift: number): number {
    return this.a.size + Math.abs(shift) * (this.b?.size ?? 1) || 1;
  }

  /** `negative` counts the eigenvalues below the shift. */
  inertiaAt(shift: number): Inertia {
    return scoped(() => bandInertia(this.shifted(shift, 0)));
  }

  /** Allocates B-orthonormal vectors for some ascending eigenvalues, in O(n·b²) work each. */
  vectorsOf(values: Float64Array, observer: Observer): Dense {
    observer.stage("inverse-iteration");
    const vectors = randomize(
      Dense.allocate(this.order, values.length, this.field),
      new Random(this.order),
    );
    const metric = this.b && toOperator(this.b.matrix, this.b.factor);
    values.forEach((value, j) =>
      scoped(() => {
        const rounding = EPSILON * this.sizeAt(value);
        // A shift on a repeated value would favour the vectors already found, so it stands aside.
        const repeated = value - values[j - 1] < 4 * rounding;
        if (repeated) observer.event("guard", value / this.factor);
        const shift = repeated ? value + 8 * rounding : value;
        const inverse = bandLu(this.shifted(shift, 2 * this.width), EPSILON * rounding);
        const [x, found] = [vectors.column(j), vectors.columnRange(0, j)];
        for (let solves = 0, before = 0; solves < MOST_SOLVES; solves++) {
          if (metric) copy(x, imageOf(metric, x));
          inverse.apply(x);
          for (let pass = 0; pass < 2; pass++) projectOut(x, found, { metric });
          const growth = lengthOf(x, metric);
          scale(x, 1 / growth);
          if (solves > 0 && growth < 2 * before) break;
          before = solves > 0 ? growth : 0;
        }
        observer.progress((j + 1) / values.length);
      }),
    );
    return vectors;
  }

  /** λ = xᴴAx for each B-normalized column, and a bound on ‖Ax − λBx‖ that allows for rounding. */
  rayleighQuotients(vectors: Dense): { quotients: Float64Array; residuals: Float64Array } {
    const [quotients, residuals] = [0, 1].map(() => new Float64Array(vectors.cols));
    scoped(() => {
      const [left, right] = [this.a, this.b].map((side) =>
        side ? imageOf(toOperator(side.matrix, side.factor), vectors) : vectors,
      );
      for (let j = 0; j < vectors.cols; j++) {
        const [x, image] = [vectors.column(j), left.column(j)];
        quotients[j] = dot(x, image).re;
        addScaled(image, right.column(j), -quotients[j]);
        const rounding = (this.width + 1) * EPSILON * this.sizeAt(quotients[j]);
        residuals[j] = norm(image) + rounding * norm(x);
      }
    });
    return { quotients, residuals };
  }

  private shifted(shift: number, upper: number): Band {
    const { a, b, width, order, field } = this;
    const band = Band.from(a.matrix, width, upper, a.factor, field);
    const { entries } = band;
    const subtract = (row: number, col: number, re: number, im: number): void => {
      if (col - row > upper) return;
      const at = entries.index(row, col);
      entries.data[at] -= shift * re;
      if (im !== 0) entries.data[at + entries.imaginaryOffset] -= shift * im;
    };
    if (b)
      forEachNonzero(b.matrix, (row, col, re, im) =>
        subtract(row, col, b.factor * re, b.factor * im),
      );
    else for (let i = 0; i < order; i++) subtract(i, i, 1, 0);
    return band;
  }

  private scaled(matrix: Matrix, index: number, factor: number): ScaledMatrix {
    const size = largestSum(absoluteSums(matrix, factor).cols);
    return { matrix, factor, size, width: widest([this.ordering.widths[index]]) };
  }
}

/** factor·W·matrix·W, for a diagonal W. */
function weighBothSides(matrix: Matrix, factor: number, weights: Float64Array): Matrix {
  const sparse = toSparse(matrix);
  const cols = columnIndices(sparse);
  const weigh = (parts: Float64Array): Float64Array =>
    parts.map((part, at) => factor * part * weights[sparse.rowIndex[at]] * weights[cols[at]]);
  return { ...sparse, re: weigh(sparse.re), im: sparse.im && weigh(sparse.im) };
}
