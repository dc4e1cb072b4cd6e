/**
 * The pivoted Cholesky factor of the Cauchy matrix 1/(xᵢ + xⱼ), from its generators (Demmel, 1999).
 * Every Schur complement is gᵢgⱼ/(xᵢ + xⱼ), and a step multiplies gᵢ by (xᵢ − xₚ)/(xᵢ + xₚ). Only
 * the data are ever subtracted, so each entry of the factor keeps its digits.
 */
import { Dense } from "../matrix/dense";
import { exchange, identityOrder, indexOfLargest, permuteRows } from "./pivoting";

/** Below this, g could lose digits to underflow. */
const SMALLEST_PIVOT = 1e-140;

/**
 * Allocates the L with PᵀHP·scale² = LLᵀ, in O(n²) time, for positive generators. Row i of L belongs
 * to generator order[i]. Repeated generators and pivots that underflow get no column.
 */
export function cauchyFactor(
  generators: Float64Array,
  scale: number,
): { l: Dense; order: Int32Array } {
  const n = generators.length;
  const l = Dense.zeros(n, n);
  const order = identityOrder(n);
  const roots = generators.map((x) => Math.sqrt(2 * x));
  /** gᵢ/√(2xᵢ), whose square is a diagonal entry of the Schur complement. */
  const weights = roots.map((root) => scale / root);
  let rank = 0;
  for (; rank < n; rank++) {
    const best = indexOfLargest(
      Float64Array.from(order, (i) => Math.abs(weights[i])),
      rank,
    );
    const pivot = order[best];
    if (!(Math.abs(weights[pivot]) > SMALLEST_PIVOT)) break;
    exchange(order, rank, best);
    const sign = Math.sign(weights[pivot]);
    for (const i of order.subarray(rank)) {
      const sum = generators[i] + generators[pivot];
      l.set(i, rank, sign * weights[i] * ((roots[i] * roots[pivot]) / sum));
      weights[i] *= (generators[i] - generators[pivot]) / sum;
    }
  }
  permuteRows(l, order);
  return { l: l.columnRange(0, rank), order };
}

/** ln det H, from Cauchy's formula, with the sum of its terms' sizes. */
export function cauchyLogDeterminant(x: Float64Array): { value: number; size: number } {
  let [value, size] = [0, 0];
  for (let i = 0; i < x.length; i++) {
    let gaps = 0;
    for (let j = 0; j < i; j++) gaps += 2 * Math.log(Math.abs(x[i] - x[j]) / (x[i] + x[j]));
    value += gaps - Math.log(2 * x[i]);
    size += Math.abs(Math.log(2 * x[i])) - gaps;
  }
  return { value, size };
}
