/**
 * The Ritz values worth following. BR finds all those of H. Biorthogonality decays in a long run,
 * so they include copies, which are merged, and spurious ones, in which the starting vector has no
 * share (Cullum and Willoughby, 1986).
 */
import { bandVectors } from "../eigen/nonunitary/band-vectors";
import { brEigenvalues } from "../eigen/nonunitary/br";
import type { HessenbergRows } from "../eigen/nonunitary/hessenberg-rows";
import { ShiftedSolver } from "../eigen/nonunitary/shifted-solver";
import { copy, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { dot } from "../kernels/matrix-vector";
import { Dense } from "../matrix/dense";
import type { FullMatrix } from "../matrix/matrix";
import { clone, toMatrix } from "../matrix/transfer";
import { type Complex, divide, minus, modulus, plus, times } from "../scalar";

/** Values are copies of one if they are within their residuals, kept between these shares of ‖A‖. */
const COPY_DISTANCES = [1e-6, 1e-5];
/** A genuine value's weight in a random start is about 1/n. One below this share of that is spurious. */
const SPURIOUS_SHARE = 1e-6;
const SOLVES = 4;
/** Superdiagonals for BR, which cost only memory until the band grows into them. */
const BAND_ROOM = 400;

/** A Ritz value, its unit eigenvector of H, and the residual that V·y would have at y's length. */
export interface Candidate {
  readonly value: Complex;
  readonly y: FullMatrix;
  readonly estimate: number;
}

export interface Sieve {
  readonly count: number;
  /** The estimate at which a candidate has converged. */
  readonly goal: number;
  /** A's norm and order. */
  readonly size: number;
  readonly order: number;
  merit(value: Complex): number;
}

/** The best `count`. Those of a shorter run that had converged stay, since later copies blur them. */
export function leadingCandidates(
  h: HessenbergRows,
  remainder: number,
  earlier: readonly Candidate[],
  { count, goal, size, order, merit }: Sieve,
): Candidate[] {
  const { re, im } = brEigenvalues(h, { room: BAND_ROOM }).values;
  const values = Array.from(re, (part, i) => ({ re: part, im: im[i] }));
  const byMerit = (x: Complex, y: Complex): number => merit(y) - merit(x) || y.im - x.im;
  const solver = new ShiftedSolver(h);
  const leading = earlier.filter(({ estimate }) => estimate <= goal);
  const twinOf = (value: Complex, blur: number): number =>
    leading.findIndex((other) => {
      const share = Math.min(COPY_DISTANCES[1], (blur + other.estimate) / size || 0);
      return modulus(minus(other.value, value)) <= Math.max(COPY_DISTANCES[0], share) * size;
    });
  for (const rough of values.sort(byMerit)) {
    if (leading.filter(({ value }) => merit(value) >= merit(rough)).length >= count) break;
    if (leading[twinOf(rough, 0)]?.estimate <= goal) continue;
    const candidate = scoped(() => refine(solver, h.order, rough, remainder));
    const twin = twinOf(candidate.value, candidate.estimate);
    if (twin >= 0) {
      if (candidate.estimate < leading[twin].estimate) leading[twin] = candidate;
    } else if (
      candidate.estimate <= goal ||
      order * weightOf(h, candidate.value) > SPURIOUS_SHARE
    ) {
      leading.push(candidate);
    }
  }
  return leading.sort((x, y) => byMerit(x.value, y.value)).slice(0, count);
}

/**
 * The best step of a Rayleigh quotient iteration on H, which mends BR's error. Starting from e₁
 * combines a value's copies as the starting vector holds them, so that they do not cancel in V·y.
 */
function refine(
  solver: ShiftedSolver,
  order: number,
  rough: Complex,
  remainder: number,
): Candidate {
  const y = Dense.identity(order, 1, "complex");
  const before = clone(y);
  const steps: Candidate[] = [];
  for (let value = rough; steps.length < SOLVES;) {
    copy(before, y);
    solver.factor(value);
    // (H − value)·y = misfit·before, once y has unit length.
    const misfit = solver.solve(y) / norm(y);
    scale(y, 1 / norm(y));
    const estimate = misfit + remainder * modulus(y.get(order - 1));
    steps.push({ value, y: toMatrix(y), estimate });
    if (steps.length > 1) value = plus(value, times(misfit, dot(y, before)));
  }
  return steps.reduce((best, step) => (step.estimate < best.estimate ? step : best));
}

/** The residue of e₁ᵀ(zI − H)⁻¹e₁ at a Ritz value. */
function weightOf(h: HessenbergRows, { re, im }: Complex): number {
  return scoped(() => {
    const values = { re: Float64Array.of(re), im: Float64Array.of(im) };
    const { left, right } = bandVectors(h, values, Float64Array.of(0));
    return modulus(divide(times(left.get(0), right.get(0)), dot(left, right)));
  });
}
