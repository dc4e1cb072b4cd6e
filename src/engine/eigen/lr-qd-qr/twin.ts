/** A real tridiagonal matrix whose opposite entries never differ in sign has a symmetric twin. */
import { copy, norm } from "../../kernels/entrywise";
import { Dense } from "../../matrix/dense";
import { largestModulus, type Matrix, positionOf } from "../../matrix/matrix";
import { entriesOf, randomize } from "../../matrix/transfer";
import type { Observer } from "../../observer";
import { Random } from "../../random";
import type { Tridiagonal } from "../../reduce/tridiagonal";
import { EPSILON, scaleToward } from "../../scalar";
import { ShiftedFactors } from "../hermitian/inverse-iteration";

const MOST_STARTS = 5;

/** factor·A's twin has a norm near 1, and the same characteristic polynomial. */
export interface Twin extends Tridiagonal {
  readonly factor: number;
  /** Factors of each squared off-diagonal entry, which unlike that entry are not rounded. */
  readonly pair: readonly [Float64Array, Float64Array];
}

/** The first k at which a(k + 1, k)·a(k, k + 1) is negative, or −1. */
export function firstOpposedPair(matrix: Matrix): number {
  const above = diagonalOf(matrix, 0, 1);
  return diagonalOf(matrix, 1, 0).findIndex((entry, k) => Math.sign(entry) * above[k] < 0);
}

export function symmetricTwin(matrix: Matrix): Twin {
  const diagonal = diagonalOf(matrix, 0, 0);
  const below = diagonalOf(matrix, 1, 0).map(Math.abs);
  const above = diagonalOf(matrix, 0, 1).map(Math.abs);
  const means = below.map((entry, k) => Math.sqrt(entry) * Math.sqrt(above[k]));
  const largest = diagonal.reduce(
    (most, entry, k) => Math.max(most, Math.abs(entry), means[k] ?? 0),
    0,
  );
  const factor = scaleToward(largest);
  const evenings = means.map((mean, k) => (mean ? scaleToward(below[k] / mean) : 0));
  return {
    factor,
    diagonal: diagonal.map((entry) => entry * factor),
    offDiagonal: means.map((mean) => mean * factor),
    pair: [
      evenings.map((evening, k) => below[k] * evening * factor),
      evenings.map((evening, k) => evening && (above[k] / evening) * factor),
    ],
  };
}

/**
 * Allocates A's unit vectors for its real values. Those of the twin would have to be rescaled, with
 * their errors. A second solve can spoil the residual, so a poor result gets a fresh start instead.
 */
export function twinVectors(matrix: Matrix, values: Float64Array, observer: Observer): Dense {
  observer.stage("inverse-iteration");
  const factor = scaleToward(largestModulus(matrix));
  const [diagonal, offDiagonal, above] = [
    [0, 0],
    [1, 0],
    [0, 1],
  ].map(([down, right]) => diagonalOf(matrix, down, right).map((entry) => entry * factor));
  const system = new ShiftedFactors({ diagonal, offDiagonal }, above);
  const vectors = Dense.zeros(matrix.rows, values.length);
  const x = Dense.allocate(matrix.rows);
  const random = new Random(matrix.rows);
  const goal = matrix.rows * EPSILON * system.norm;
  values.forEach((value, j) => {
    system.factor(value * factor);
    for (let start = 0, least = Infinity; start < MOST_STARTS && least > goal; start++) {
      const residual = (norm(randomize(x, random)) * system.solve(entriesOf(x))) / norm(x);
      if (residual < least) copy(vectors.column(j), x, 1 / norm(x));
      least = Math.min(least, residual);
    }
    observer.progress((j + 1) / values.length);
  });
  return vectors;
}

function diagonalOf(matrix: Matrix, down: number, right: number): Float64Array {
  const length = Math.max(0, matrix.rows - down - right);
  return Float64Array.from(
    { length },
    (_, k) => matrix.re[positionOf(matrix, k + down, k + right)] ?? 0,
  );
}
