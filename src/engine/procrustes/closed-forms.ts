/** Two-sided problems that need no iteration (Papadimitriou, 1993). */
import { norm } from "../kernels/entrywise";
import { productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import { randomize } from "../matrix/transfer";
import { hermitianPart } from "../polar/gram";
import { Random } from "../random";
import { hypot } from "../scalar";
import { partOutside } from "../svd/angles";
import {
  completeBasis,
  countAbove,
  invertTriplets,
  noiseLevel,
  significantTriplets,
  singularValuesOf,
  sumTriplets,
  tripletsOf,
} from "../svd/subspaces";
import { type Classes, fitSide, opposite, SIDES, type Transforms } from "./flip-flop";
import { type MatrixClass, preservesNorms } from "./one-sided";

/** No X and Y of these classes give a smaller ρ, as they keep B's singular values, or its rank. */
export function residualBound(a: Dense, b: Dense, { left, right }: Classes): number {
  const [target, source] = [singularValuesOf(a), singularValuesOf(b)];
  const gaps =
    preservesNorms(left) && preservesNorms(right)
      ? target.map((value, i) => value - source[i])
      : target.subarray(countAbove(source, noiseLevel(b, source)));
  return gaps.reduce(hypot, 0);
}

export function hasClosedForm(classes: Classes): boolean {
  const kinds = [classes.left, classes.right];
  const alignable = (kind: MatrixClass): boolean => kind === "orthogonal" || kind === "arbitrary";
  return kinds.includes("identity") || kinds.every(alignable);
}

/** The global minimizer, for classes that have a closed form. */
export function solveClosedForm(a: Dense, b: Dense, classes: Classes): Transforms {
  const fixed = SIDES.find((side) => classes[side] === "identity");
  if (!fixed) return alignSingularVectors(a, b, classes);
  const side = opposite(fixed);
  return classes[side] === "identity" ? {} : { [side]: fitSide(side, classes[side], a, b) };
}

/** Turns B's singular vectors into A's. An arbitrary factor also stretches its values to A's. */
function alignSingularVectors(a: Dense, b: Dense, classes: Classes): Transforms {
  const [target, source] = [tripletsOf(a), tripletsOf(b)];
  const rank = countAbove(source.values, noiseLevel(b, source.values));
  const stretching = SIDES.find((side) => classes[side] === "arbitrary");
  const [x, yAdjoint] = SIDES.map((side) => {
    if (side !== stretching) {
      return productOf(completeBasis(target[side]), completeBasis(source[side]).adjoint());
    }
    return sumTriplets({
      values: source.values.subarray(0, rank).map((value, i) => target.values[i] / value),
      left: target[side].columnRange(0, rank),
      right: source[side].columnRange(0, rank),
    });
  });
  return { left: x, right: yAdjoint.adjoint() };
}

/** The entries of a symmetric matrix that can be chosen freely. */
export function triangleSize(order: number): number {
  return (order * (order + 1)) / 2;
}

/**
 * Real symmetric X and Y with A = XBY, if there are any. AZ = XB is linear and homogeneous in the
 * triangles of X and Z = Y⁻¹. If any solution has a nonsingular Z, then a random one does.
 */
export function solveSymmetricDirectly(a: Dense, b: Dense): Transforms | undefined {
  const { rows: m, cols: n } = a;
  const place = (i: number, j: number): number => triangleSize(Math.max(i, j)) + Math.min(i, j);
  const [aSize, bSize] = [norm(a) || 1, norm(b) || 1];
  const system = Dense.zeros(m * n, triangleSize(n) + triangleSize(m));
  for (let i = 0; i < m; i++) {
    for (let j = 0; j < n; j++) {
      const equation = system.row(i + j * m);
      for (let k = 0; k < n; k++) equation.set(0, place(k, j), a.re(i, k) / aSize);
      for (let k = 0; k < m; k++)
        equation.set(0, triangleSize(n) + place(i, k), -b.re(k, j) / bSize);
    }
  }
  const rowSpace = significantTriplets(system).right;
  const guess = randomize(Dense.allocate(system.cols), new Random(system.cols));
  const solution = partOutside(rowSpace, partOutside(rowSpace, guess));
  const unpack = (order: number, offset: number, factor: number): Dense => {
    const matrix = Dense.allocate(order, order);
    for (let j = 0; j < order; j++) {
      for (let i = 0; i < order; i++) matrix.set(i, j, factor * solution.re(offset + place(i, j)));
    }
    return matrix;
  };
  const z = tripletsOf(unpack(n, 0, 1));
  if (countAbove(z.values, noiseLevel(system, Float64Array.of(norm(guess)))) < n) return undefined;
  return {
    left: unpack(m, triangleSize(n), aSize / bSize),
    right: hermitianPart(invertTriplets(z)),
  };
}
