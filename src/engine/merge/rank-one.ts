/** The steps of a divide and conquer merge that eigenvalues and singular values share. */
import { allocateDoubles, scoped } from "../kernels/heap";
import { Rotation } from "../kernels/rotations";
import type { Observer } from "../observer";
import type { Basis, Move } from "./basis";
import { rootValue, solveSecular } from "./secular";

/** A diagonal matrix changed by one vector z, scaled to a norm near 1. Entry j goes with column j. */
export interface RankOneProblem {
  readonly values: Float64Array;
  readonly weights: Float64Array;
  readonly bases: readonly Basis[];
  /** Whether the values are singular values. */
  readonly squared: boolean;
}

/**
 * Of the `candidates`, those whose values the merge will change, in ascending order. A value
 * stays as it is if its weight is negligible, or can be rotated onto an equal value's.
 */
export function deflate(
  problem: RankOneProblem,
  candidates: number[],
  tolerance: number,
): number[] {
  const { values, weights, bases } = problem;
  const rotation = new Rotation();
  const survivors: number[] = [];
  for (const j of candidates.sort((a, b) => values[a] - values[b])) {
    if (Math.abs(weights[j]) <= tolerance) continue;
    const previous = survivors.at(-1);
    if (previous !== undefined && values[j] - values[previous] <= tolerance) {
      weights[j] = rotation.eliminate(weights[j], weights[previous]);
      for (const basis of bases) basis.rotate(j, previous, rotation.cosine, rotation.sine);
      survivors.pop();
    }
    survivors.push(j);
  }
  return survivors;
}

/** Replaces the survivors' values and vectors with the merged ones, which come first. */
export function mergeSurvivors(
  { values, weights, bases, squared }: RankOneProblem,
  survivors: readonly number[],
  observer?: Observer,
): void {
  const count = survivors.length;
  if (count === 0) return;
  scoped(() => {
    const equation = { poles: allocateDoubles(count), weights: allocateDoubles(count), squared };
    const survives = new Uint8Array(values.length);
    survivors.forEach((column, j) => {
      equation.poles[j] = values[column];
      equation.weights[j] = weights[column];
      survives[column] = 1;
    });
    const roots = solveSecular(equation, observer);

    const vacated = survivors.filter((column) => column >= count);
    const moves: Move[] = [];
    for (let from = 0; from < count; from++) {
      if (!survives[from]) moves.push([from, vacated[moves.length]]);
    }
    for (const basis of bases) basis.update(roots, survivors, moves);
    for (const [from, to] of moves) values[to] = values[from];
    for (let i = 0; i < count; i++) values[i] = rootValue(roots, i);
  });
}
