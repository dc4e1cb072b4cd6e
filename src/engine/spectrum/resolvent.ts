/** The ε-pseudospectrum of A is the set of z with σ_min(A − zI) ≤ ε. */
import { balance, normalize, reduceBlocks } from "../eigen/schur/decompose";
import { hessenbergQr } from "../eigen/schur/iteration";
import { toComplexSchur } from "../eigen/schur/two-by-two";
import { norm } from "../kernels/entrywise";
import { allocateDoubles, scoped } from "../kernels/heap";
import { Dense } from "../matrix/dense";
import type { Matrix } from "../matrix/matrix";
import { clone, toDense } from "../matrix/transfer";
import { EPSILON, hypot, scaleToward } from "../scalar";
import { absoluteSums } from "../structure/sums";
import { LEAST_SIGMA, smallestSingularValues, type Triangle } from "./inverse-lanczos";
import type { Landscape } from "./portrait";

/** From this far out, in units of ‖A‖, σ_min equals |z| to working precision. */
const FAR = 4 / EPSILON;

/** σ_min(A − zI) at O(n²) a point, by way of the Schur form, which has the same singular values. */
export class Resolvent implements Landscape {
  readonly mirrored: boolean;
  /** log₁₀ of ε‖A‖_F. Below it, the contours are those of rounding errors. */
  readonly roundingLevel: number;
  private readonly triangle: Triangle;
  /** T is the form of A times both of these, whose product may not be a number. */
  private readonly factors: readonly [number, number];
  private readonly normal: boolean;

  /** The square matrix has finite entries. Its Schur form stays in the caller's scope. */
  constructor(matrix: Matrix) {
    const factor = scaleToward(absoluteSums(matrix).largest);
    const a = toDense(matrix, factor);
    // Permuting is unitary; scaling the rows and columns would change the pseudospectra.
    const { blocks } = balance(a, false);
    this.factors = [factor, normalize(a)];
    scoped(() => reduceBlocks({ t: a }, blocks));
    hessenbergQr({ t: a }, {});
    const t = a.isComplex ? a : toComplexSchur({ t: a, z: Dense.allocate(0, a.cols) }).t;
    this.triangle = { t, transposed: clone(t.transpose()) };
    this.mirrored = !a.isComplex;
    this.normal = departureFromNormality(t) <= t.rows * EPSILON * norm(t);
    this.roundingLevel = this.level(Math.max(LEAST_SIGMA, EPSILON * norm(t)));
  }

  levels(re: ArrayLike<number>, im: ArrayLike<number>): Float64Array {
    return scoped(() => {
      const [x, y, sigmas] = [0, 1, 2].map(() => allocateDoubles(re.length));
      const [first, second] = this.factors;
      const far = (at: number): boolean => hypot(re[at], im[at]) * first * second > FAR;
      for (let at = 0; at < re.length; at++) {
        if (!far(at)) [x[at], y[at]] = [re[at] * first * second, im[at] * first * second];
      }
      if (this.normal) sigmas.set(x.map((_, at) => this.distanceToSpectrum(x[at], y[at])));
      else smallestSingularValues(this.triangle, x, y, sigmas);
      return sigmas.map((sigma, at) =>
        far(at) ? Math.log10(hypot(re[at], im[at])) : this.level(sigma),
      );
    });
  }

  private level(sigma: number): number {
    return Math.log10(sigma) - Math.log10(this.factors[0]) - Math.log10(this.factors[1]);
  }

  private distanceToSpectrum(re: number, im: number): number {
    const { t } = this.triangle;
    let least = Infinity;
    for (let i = 0; i < t.rows; i++) {
      least = Math.min(least, (t.re(i, i) - re) ** 2 + (t.im(i, i) - im) ** 2);
    }
    return Math.max(LEAST_SIGMA, Math.sqrt(least));
  }
}

/** Henrici's measure: the norm of what lies above the diagonal. */
function departureFromNormality(t: Dense): number {
  let departure = 0;
  for (let col = 1; col < t.cols; col++)
    departure = hypot(departure, norm(t.block(0, col, col, 1)));
  return departure;
}
