import { hermitianEigen } from "../../../../engine/eigen/hermitian/decompose";
import { addScaled, norm } from "../../../../engine/kernels/entrywise";
import { availableThreads } from "../../../../engine/kernels/pool";
import type { Dense } from "../../../../engine/matrix/dense";
import { clone } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import type { Polar } from "../../../../engine/polar/decompose";
import { isDefiniteAfterShift } from "../../../../engine/verify/half-plane";
import { check, RATIO_BOUND } from "../../../checks";
import type { Check } from "../../../result";
import { entriesMemory } from "../../common/memory";
import type { Option, Problem } from "../../types";

export const TERMS: Option = {
  name: "terms",
  type: "integer",
  default: 4,
  minimum: 1,
  maximum: 64,
  description: "The number p of independent inversions in a step, whose order is 2p.",
};

/** Copies of A, square workspaces, and those of each term that is inverted at the same time. */
export function iterationMemory(problem: Problem, squaresPerTerm = 1): number {
  const { rows, cols } = problem.a.matrix;
  const together = Math.min(Number(problem.options.terms ?? 1), availableThreads());
  const squares = (5 + squaresPerTerm * together) * Math.min(rows, cols) ** 2;
  return entriesMemory(problem, 4 * rows * cols + squares);
}

/** Descending. Rounding may put some just below zero, where they cannot be. */
export function semidefiniteSpectrum(h: Dense, factor: number, observer: Observer): Float64Array {
  const { values } = hermitianEigen(h, { vectors: false }, observer);
  return values.map((value) => Math.max(0, value) / factor).reverse();
}

export function singularityWarnings({ core }: Polar): string[] {
  if (core === undefined) return [];
  return [
    "The matrix is too near singular for the iteration, which ran instead on the core of a " +
      `complete orthogonal decomposition, of order ${core}.`,
  ];
}

/** H is Hermitian, and no eigenvalue lies further below zero than an error of `unit` explains. */
export function checkSemidefinite(name: string, h: Dense, unit: number): Check[] {
  const skew = clone(h);
  addScaled(skew, h.adjoint(), -1);
  const definite = norm(h) === 0 || isDefiniteAfterShift(h, RATIO_BOUND * unit);
  const measures = `whether Cholesky fails on ${name} plus a multiple of I at rounding level`;
  return [
    check("hermitian", `‖${name} − ${name}ᴴ‖`, norm(skew), 0),
    check("semidefinite", measures, Number(!definite), 0),
  ];
}
