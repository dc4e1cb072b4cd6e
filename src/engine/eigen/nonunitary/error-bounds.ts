/** From measurements of single eigenvalues to bounds on their errors. */
import { addScaled, norm } from "../../kernels/entrywise";
import { scoped } from "../../kernels/heap";
import { dot } from "../../kernels/matrix-vector";
import { productOf } from "../../kernels/product";
import type { Dense } from "../../matrix/dense";
import type { Numbers } from "../../matrix/matrix";
import type { Operator } from "../../matrix/operator";
import { clone } from "../../matrix/transfer";
import { type Complex, divide, EPSILON, hypot, modulus, negate } from "../../scalar";
import { adjointImageOf, imageOf } from "../../verify/norms";
import type { VectorPairs } from "./band-vectors";

/** What is measured is the error's first order. This covers the rest. */
const SAFETY = 2;
/** The m values into which a defective one splits lie about 2π estimates apart, on a circle. */
const LINK = 4;
/** What forming a residual may add to it, relative to the norm. */
const ROUNDING = 4 * EPSILON;

interface Spectrum {
  readonly pairs: VectorPairs;
  readonly values: Required<Numbers>;
  /** yᴴx for each pair. */
  readonly overlaps: readonly Complex[];
}

/** Each value's distance from the nearest other. */
export function gapsOf({ re, im }: Required<Numbers>): Float64Array {
  const squares = new Float64Array(re.length).fill(Infinity);
  for (let i = 0; i < re.length; i++) {
    for (let j = 0; j < i; j++) {
      const square = (re[i] - re[j]) ** 2 + (im[i] - im[j]) ** 2;
      if (square < squares[i]) squares[i] = square;
      if (square < squares[j]) squares[j] = square;
    }
  }
  return squares.map(Math.sqrt);
}

/** Wilkinson's ‖x‖·‖y‖ / |yᴴx| for each pair. */
export function conditionsOf({ right, left }: VectorPairs): Float64Array {
  return Float64Array.from({ length: right.cols }, (_, j) => {
    const [x, y] = [right.column(j), left.column(j)];
    return Math.max(1, (norm(x) * norm(y)) / modulus(dot(y, x)));
  });
}

/**
 * Each value's distance from an eigenvalue μ of A, whose Frobenius norm is `size`. With the
 * residual r = Ax − λx and μ's left vector y, μ − λ = yᴴr / yᴴx exactly. Further terms allow for
 * the error of y, which is about the corrected residual over the gap, and for rounding.
 */
export function errorsAgainst(
  a: Operator,
  size: number,
  pairs: VectorPairs,
  values: Required<Numbers>,
  gaps: Float64Array,
): Float64Array {
  const { right, left } = pairs;
  const overlaps = Array.from(gaps, (_, j) => dot(left.column(j), right.column(j)));
  return scoped(() => {
    const residuals = imageOf(a, right);
    return conditionsOf(pairs).map((condition, j) => {
      const [x, r] = [right.column(j), residuals.column(j)];
      addScaled(r, x, { re: -values.re[j], im: -values.im[j] });
      const correction = divide(dot(left.column(j), r), overlaps[j]);
      addScaled(r, x, negate(correction));
      const first = modulus(correction) + condition * ROUNDING * size;
      const residual = norm(r) / norm(x);
      const doubt =
        residual && condition * residual * Math.min(1, residual / Math.min(size, gaps[j]));
      if (doubt <= first || right.cols < a.rows) return first + doubt;
      const spectrum = { pairs, values, overlaps };
      return (
        first +
        Math.min(
          doubt,
          scoped(() => secondOrder(a, spectrum, j, r, correction)),
        )
      );
    });
  });
}

/**
 * The next term of value j's perturbation series, which needs all the vectors. In their basis, two
 * entries b and c couple it to value k, and move it by at most |bc| / |λⱼ − λₖ| and √|bc|.
 */
function secondOrder(
  a: Operator,
  { pairs, values, overlaps }: Spectrum,
  j: number,
  residual: Dense,
  correction: Complex,
): number {
  const { re, im } = values;
  const y = clone(pairs.left.column(j));
  const leftResidual = adjointImageOf(a, y);
  addScaled(leftResidual, y, { re: -re[j] - correction.re, im: im[j] + correction.im });
  const b = productOf(pairs.right.adjoint(), leftResidual);
  const c = productOf(pairs.left.adjoint(), residual);
  return overlaps.reduce((sum, overlap, k) => {
    const product =
      (modulus(b.get(k)) / modulus(overlap)) * (modulus(c.get(k)) / modulus(overlaps[j]));
    return (
      sum + (product && product / Math.max(Math.sqrt(product), hypot(re[j] - re[k], im[j] - im[k])))
    );
  }, 0);
}

/**
 * Values whose estimates nearly overlap may stand for one defective eigenvalue, and each estimate
 * then holds only a share of the distance. So, as with Gershgorin's discs, such a group answers
 * for the sum. No bound exceeds |λ| + `size`, a norm of the matrix.
 */
export function boundsFrom(
  estimates: Float64Array,
  { re, im }: Required<Numbers>,
  size: number,
): Float64Array {
  const limits = re.map((part, i) => hypot(part, im[i]) + size);
  const radii = estimates.map((error, i) => (error <= limits[i] ? error : limits[i]));
  const bounds = new Float64Array(re.length).fill(-1);
  for (let first = 0; first < re.length; first++) {
    if (bounds[first] >= 0) continue;
    const group = [first];
    bounds[first] = 0;
    for (const i of group) {
      for (let j = first + 1; j < re.length; j++) {
        const reach = LINK * (radii[i] + radii[j]);
        if (Math.abs(re[i] - re[j]) > reach || Math.abs(im[i] - im[j]) > reach) continue;
        if (bounds[j] < 0) group.push(j);
        bounds[j] = Math.max(0, bounds[j]);
      }
    }
    const sum = group.reduce((total, i) => total + radii[i], 0);
    for (const i of group) bounds[i] = Math.min(limits[i], SAFETY * sum);
  }
  return bounds;
}
