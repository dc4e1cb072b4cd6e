/**
 * Frobenius norms of errors that are known only through products.
 *
 * For a Gaussian X with p columns, ‖E·X‖²/p has the mean ‖E‖². With eight columns the estimate
 * falls below a tenth of the truth with probability 1e-7, and it costs O(n²) instead of O(n³).
 */
import { addScaled, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiplyAdd, productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import type { Field } from "../matrix/matrix";
import type { Operator } from "../matrix/operator";
import { clone, randomize } from "../matrix/transfer";
import { Random } from "../random";

const PROBES = 8;
/** Up to this many multiplications, errors are measured exactly. */
const EXACT_WORK = 2e7;

/** Allocates an X with ‖E·X‖ ≈ ‖E‖ for any E of this shape: the identity, where that is cheap. */
export function probes(rows: number, cols: number): Dense {
  if (cols <= PROBES || rows * cols * cols <= EXACT_WORK) return Dense.identity(cols);
  const x = randomize(Dense.allocate(cols, PROBES), new Random(cols));
  scale(x, 1 / Math.sqrt(PROBES));
  return x;
}

/** Allocates A·X. */
export function imageOf(a: Operator, x: Dense, field: Field = x.field): Dense {
  const y = Dense.allocate(a.rows, x.cols, a.field === "complex" ? "complex" : field);
  a.apply(y, x);
  return y;
}

/** Allocates Aᴴ·X. */
export function adjointImageOf(a: Operator, x: Dense): Dense {
  const y = Dense.allocate(a.cols, x.cols, a.field === "complex" ? "complex" : x.field);
  a.applyAdjoint(y, x);
  return y;
}

/** Allocates diag(weights)·X. */
export function weighRows(x: Dense, weights: ArrayLike<number>): Dense {
  const result = clone(x);
  for (let i = 0; i < x.rows; i++) scale(result.row(i), weights[i]);
  return result;
}

/** ‖QᴴQ − I‖ */
export function orthogonalityError(q: Dense): number {
  return scoped(() => {
    const x = probes(q.rows, q.cols);
    const error = productOf(q.adjoint(), productOf(q, x));
    addScaled(error, x, -1);
    return norm(error);
  });
}

/** ‖A − U·diag(values)·Vᴴ‖, probed along the shorter side. */
export function reconstructionError(a: Operator, u: Dense, values: Float64Array, v: Dense): number {
  return scoped(() => {
    const wide = a.rows < a.cols;
    const [outer, inner] = wide ? [v, u] : [u, v];
    const x = probes(outer.rows, inner.rows);
    const error = clone(wide ? adjointImageOf(a, x) : imageOf(a, x), u.field);
    multiplyAdd(error, outer, weighRows(productOf(inner.adjoint(), x), values), -1);
    return norm(error);
  });
}

/** ‖A·V − U·diag(values)‖ and ‖Aᴴ·U − V·diag(values)‖, whichever is larger, for some triplets. */
export function tripletError(a: Operator, u: Dense, values: Float64Array, v: Dense): number {
  return scoped(() => {
    const x = probes(Math.max(u.rows, v.rows), values.length);
    const weighted = weighRows(x, values);
    const forward = imageOf(a, productOf(v, x));
    const backward = adjointImageOf(a, productOf(u, x));
    multiplyAdd(forward, u, weighted, -1);
    multiplyAdd(backward, v, weighted, -1);
    return Math.max(norm(forward), norm(backward));
  });
}

/** A lower bound on ‖A‖₂ from a few steps of the power method. */
export function normFromBelow(a: Operator, steps: number): number {
  return scoped(() => {
    const x = randomize(Dense.allocate(a.cols, 1, a.field), new Random(a.cols));
    const y = Dense.allocate(a.rows, 1, a.field);
    let bound = 0;
    for (let step = 0; step < steps; step++) {
      a.apply(y, x);
      const length = norm(y);
      if (length === 0) break;
      scale(y, 1 / length);
      a.applyAdjoint(x, y);
      bound = norm(x);
    }
    return bound;
  });
}

/** ‖AᴴA‖, the root of Σσ⁴, or nothing where finding it exactly would be dear. */
export function gramNorm(a: Operator): number | undefined {
  const [short, long] = [Math.min(a.rows, a.cols), Math.max(a.rows, a.cols)];
  if (long * short * short > EXACT_WORK) return undefined;
  return scoped(() => {
    const x = Dense.identity(short);
    const wide = a.rows < a.cols;
    return norm(wide ? imageOf(a, adjointImageOf(a, x)) : adjointImageOf(a, imageOf(a, x)));
  });
}

/** ‖C − AB‖ */
export function productError(c: Dense, a: Dense, b: Dense): number {
  return scoped(() => {
    const x = probes(c.rows, c.cols);
    const error = productOf(c, x);
    multiplyAdd(error, a, productOf(b, x), -1);
    return norm(error);
  });
}

/** ‖AB − (AB)ᴴ‖ */
export function asymmetry(a: Dense, b: Dense): number {
  return scoped(() => {
    const x = probes(Math.max(a.rows, a.cols), a.rows);
    const error = productOf(a, productOf(b, x));
    multiplyAdd(error, b.adjoint(), productOf(a.adjoint(), x), -1);
    return norm(error);
  });
}
