import { expect, test } from "vitest";
import { hermitianEigen } from "../../../src/engine/eigen/hermitian/decompose";
import { schur } from "../../../src/engine/eigen/schur/decompose";
import { addScaled, norm, scale } from "../../../src/engine/kernels/entrywise";
import { scoped } from "../../../src/engine/kernels/heap";
import { setThreads } from "../../../src/engine/kernels/pool";
import { multiplyAdd, productOf } from "../../../src/engine/kernels/product";
import { Dense } from "../../../src/engine/matrix/dense";
import { clone, randomize } from "../../../src/engine/matrix/transfer";
import { Random } from "../../../src/engine/random";
import { bidiagonalizeInTwoStages } from "../../../src/engine/reduce/two-stage-bidiagonalize";
import { decomposeDense } from "../../../src/engine/svd/decompose";
import { orthogonalityError } from "../../../src/engine/verify/norms";

/** A job uses at most a thread a core, so the engine is driven directly to reach the others. */
const ORDER = 330;

function weighted(vectors, values) {
  const columns = clone(vectors);
  values.forEach((value, j) => scale(columns.column(j), value));
  return columns;
}

/** A = middle·Vᴴ, for unitary bases. */
function expectRebuilt(a, middle, v, ...bases) {
  const error = clone(a);
  multiplyAdd(error, middle, v.adjoint(), -1);
  const unit = ORDER * Number.EPSILON;
  expect(norm(error) / norm(a) / unit).toBeLessThan(35);
  for (const basis of [v, ...bases]) expect(orthogonalityError(basis) / unit).toBeLessThan(35);
}

const SOLVERS = [
  function svd(a, reduce?) {
    const { values, vectors } = decomposeDense(a, { vectors: true, reduce });
    expectRebuilt(a, weighted(vectors.left, values), vectors.right, vectors.left);
  },
  function hermitian(a) {
    addScaled(a, clone(a.adjoint()));
    const { values, vectors } = hermitianEigen(a, { vectors: true });
    expectRebuilt(a, weighted(vectors, values), vectors);
  },
  function nonsymmetric(a) {
    const { t, z } = schur(clone(a));
    expectRebuilt(a, productOf(z, t), z);
  },
  function twoStage(a) {
    SOLVERS[0](a, (tall) => bidiagonalizeInTwoStages(tall, { width: 64, vectors: true }));
  },
];

for (let threads = 1; threads <= 16; threads++) {
  const solver = SOLVERS[threads % SOLVERS.length];
  const field = threads > 8 ? "complex" : "real";
  test(`${field} ${solver.name} on ${threads} threads`, () => {
    setThreads(threads);
    scoped(() => solver(randomize(Dense.allocate(ORDER, ORDER, field), new Random(threads))));
  });
}
