/** Right and left eigenvectors of a narrow Hessenberg matrix by inverse iteration, in O(n·band) each. */
import { addScaled, copy, fill, norm, scale } from "../../kernels/entrywise";
import { scoped } from "../../kernels/heap";
import { dot } from "../../kernels/matrix-vector";
import { Dense } from "../../matrix/dense";
import type { Numbers } from "../../matrix/matrix";
import { clone, entriesOf, randomize } from "../../matrix/transfer";
import { Random } from "../../random";
import { divide, EPSILON, modulus, negate } from "../../scalar";
import { findClusters } from "../../spectrum/clusters";
import { flipped, type HessenbergRows, rowNorm } from "./hessenberg-rows";
import { ShiftedSolver } from "./shifted-solver";

const MOST_SOLVES = 4;
/** Values within this share of the norm would get the same vector, if left to themselves. */
const CLUSTER = 1e-9;
/** Less overlap of a right and left vector than this marks a defective value. */
const LEAST_OVERLAP = 1e-6;
/** A projection that leaves less than this has left only rounding errors. */
const LEAST_REMAINDER = 1e-3;

/** Complex columns of unit length, with H·x = λx and yᴴ·H = λyᴴ. */
export interface VectorPairs {
  readonly right: Dense;
  readonly left: Dense;
}

/**
 * Allocates the vectors. Within a cluster, each is made orthogonal to the others' opposite ones.
 *
 * @param errors how far each value may be from an eigenvalue.
 * @param symmetric H = Hᵀ, so the left vectors are the conjugates of the right ones.
 */
export function bandVectors(
  h: HessenbergRows,
  values: Required<Numbers>,
  errors: Float64Array,
  symmetric = false,
): VectorPairs {
  const right = Dense.zeros(h.order, errors.length, "complex");
  const left = symmetric ? right.conjugate() : Dense.zeros(h.order, errors.length, "complex");
  const size = rowNorm(h);
  const clusters = findClusters(values, 0, CLUSTER * size);
  const members: number[][] = Array.from(clusters, () => []);
  const rightSolver = new ShiftedSolver(h);
  const leftSolver = symmetric ? undefined : new ShiftedSolver(flipped(h));
  const random = new Random(h.order);
  errors.forEach((error, j) => {
    const value = { re: values.re[j], im: values.im[j] };
    const goal = 2 * error + h.order * EPSILON * size;
    const earlier = members[clusters[j]];
    const [x, y] = [right.column(j), left.column(j)];
    randomize(x.realPlane(), random);
    rightSolver.factor(value);
    iterate(x, goal, rightSolver.solve.bind(rightSolver), () => project(x, right, left, earlier));
    if (leftSolver) {
      // Starting from x gives a multiple value the left vector that overlaps x most.
      scale(randomize(y.realPlane(), random), LEAST_REMAINDER / Math.sqrt(h.order));
      addScaled(y, x);
      leftSolver.factor(value);
      const solve = (b: Dense): number => solveAdjoint(leftSolver, b);
      iterate(y, goal, solve, () => project(y, left, right, earlier));
    }
    if (modulus(dot(y, x)) > LEAST_OVERLAP) earlier.push(j);
  });
  return { right, left };
}

/**
 * Solves at least twice, since the first result holds other vectors as much as the value is off.
 * For an ill-conditioned value later ones can be worse, and then the least residual is kept.
 */
function iterate(x: Dense, goal: number, solve: (b: Dense) => number, separate: () => void): void {
  scoped(() => {
    const best = Dense.allocate(x.rows, 1, "complex");
    fill(best, NaN);
    separate();
    for (let step = 0, least = Infinity; step < MOST_SOLVES; step++) {
      scale(x, 1 / norm(x));
      const residual = solve(x) / norm(x);
      scale(x, 1 / norm(x));
      separate();
      if (step > 0 && residual <= goal) return;
      if (residual < least) copy(best, x);
      least = Math.min(least, residual);
    }
    copy(x, best);
  });
}

/** Removes from x its parts along some earlier columns of `own`, as `opposite` measures them. */
function project(x: Dense, own: Dense, opposite: Dense, earlier: readonly number[]): void {
  if (earlier.length === 0) return;
  scoped(() => {
    const rest = clone(x);
    for (const j of earlier) {
      const [vector, gauge] = [own.column(j), opposite.column(j)];
      addScaled(rest, vector, negate(divide(dot(gauge, rest), dot(gauge, vector))));
    }
    if (norm(rest) > LEAST_REMAINDER * norm(x)) copy(x, rest, 1 / norm(rest));
  });
}

/** Solves with (H − λI)ᴴ, given the factors of the flipped matrix. */
function solveAdjoint(solver: ShiftedSolver, b: Dense): number {
  const flip = (): void => {
    for (const plane of b.planes()) entriesOf(plane).reverse();
    scale(b.imaginaryPlane(), -1);
  };
  flip();
  const shrinkage = solver.solve(b);
  flip();
  return shrinkage;
}
