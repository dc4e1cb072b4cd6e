import { expect, test } from "vitest";
import { poisson } from "../../../src/engine/gallery/operators";
import { randomSparse } from "../../../src/engine/gallery/random";
import { addScaled, copy, norm } from "../../../src/engine/kernels/entrywise";
import { scoped } from "../../../src/engine/kernels/heap";
import { multiplyAdd, productOf } from "../../../src/engine/kernels/product";
import { GolubKahanProcess } from "../../../src/engine/krylov/golub-kahan";
import { LanczosProcess } from "../../../src/engine/krylov/lanczos";
import { LookAheadProcess } from "../../../src/engine/krylov/look-ahead";
import { orthonormalizeColumns } from "../../../src/engine/krylov/orthogonalize";
import { residualNorms } from "../../../src/engine/krylov/ritz";
import { Dense } from "../../../src/engine/matrix/dense";
import { adjointOperator, toOperator } from "../../../src/engine/matrix/operator";
import { randomize } from "../../../src/engine/matrix/transfer";
import { unobserved } from "../../../src/engine/observer";
import { Random } from "../../../src/engine/random";
import { imageOf, orthogonalityError } from "../../../src/engine/verify/norms";

const descending = (values) =>
  Array.from<number>(values.keys()).sort((i, j) => values[j].re - values[i].re);
const plan = () => ({ count: 1, capacity: 20, random: new Random(1) });

function counted(matrix) {
  const inner = toOperator(matrix);
  const calls = { apply: 0, applyAdjoint: 0 };
  const count = (name) => (y, x) => {
    calls[name] += x.cols;
    inner[name](y, x);
  };
  return {
    calls,
    inner,
    operator: { ...inner, apply: count("apply"), applyAdjoint: count("applyAdjoint") },
  };
}

/** Takes 15 steps, whose Ritz values must interlace, and locks the best pair. */
function runInterlacing(process) {
  process.space.start();
  let previous: number[] = [];
  for (let step = 0; step < 15; step++) {
    process.space.extend();
    const values = process.extract(descending).values.map(({ re }) => re);
    previous.forEach((value, i) => expect(values[i] >= value && value >= values[i + 1]).toBe(true));
    previous = values;
  }
  const ritz = process.extract(descending);
  return { ritz, value: { re: Float64Array.of(previous[0]) } };
}

function expectBand(projected, lower, upper) {
  for (let i = 0; i < projected.rows; i++) {
    for (let j = 0; j < projected.cols; j++) {
      if (i - j > lower || j - i > upper) expect(Math.abs(projected.re(i, j))).toBeLessThan(1e-13);
    }
  }
}

test("Lanczos: one product a step, a tridiagonal projection, and residuals for free", () =>
  scoped(() => {
    const { calls, inner, operator } = counted(poisson(12 ** 2, 2));
    const process = new LanczosProcess(operator, plan(), unobserved);
    const { ritz, value } = runInterlacing(process);
    expect(calls).toEqual({ apply: 15, applyAdjoint: 0 });
    const q = process.space.basis.columnRange(0, 15);
    expectBand(productOf(q.adjoint(), imageOf(inner, q)), 1, 1);
    ritz.lock([0]);
    expect(residualNorms(inner, process.space.lockedVectors, value)[0]).toBeCloseTo(
      ritz.residuals[0],
      13,
    );
  }));

test("Golub–Kahan: a product with A and one with Aᴴ, a bidiagonal, and residuals for free", () =>
  scoped(() => {
    const { calls, inner, operator } = counted(
      randomSparse({ rows: 900, cols: 700 }, 5, "complex", new Random(1)),
    );
    const process = new GolubKahanProcess(operator, plan(), unobserved);
    const { ritz, value } = runInterlacing(process);
    expect(calls).toEqual({ apply: 15, applyAdjoint: 15 });
    expectBand(process.projected, 0, 1);
    ritz.lock([0]);
    const { left, right } = process.lockedVectors;
    expect(residualNorms(inner, right, value, left)[0]).toBeLessThan(1e-13);
    expect(residualNorms(adjointOperator(inner), left, value, right)[0]).toBeCloseTo(
      ritz.residuals[0],
      13,
    );
  }));

test("look-ahead: two products a step, and A·V = V·H but for the last column", () =>
  scoped(() => {
    const { calls, inner, operator } = counted(
      randomSparse({ rows: 200, cols: 200 }, 4, "real", new Random(2)),
    );
    const process = new LookAheadProcess(operator, 0.05, 1, unobserved);
    const v = Dense.allocate(200, 40);
    for (let j = 0; j < 40; j++) {
      copy(v.column(j), process.latest);
      process.step();
    }
    expect(calls).toEqual({ apply: 40, applyAdjoint: 40 });
    expect(Math.max(...process.blockSizes)).toBeGreaterThan(1);
    const { ends, origins, re } = process.hessenberg();
    const h = Dense.zeros(40, 40);
    ends.forEach((end, i) => {
      for (let j = Math.max(0, i - 1); j <= end; j++) h.set(i, j, re[origins[i] + j]);
    });
    const error = imageOf(inner, v);
    multiplyAdd(error, v, h, -1);
    addScaled(error.column(39), process.latest, -process.remainder);
    expect(norm(error)).toBeLessThan(1e-14 * norm(h));
  }));

test("a dependent column gives way to a random one", () =>
  scoped(() => {
    const basis = randomize(Dense.allocate(30, 5, "complex"), new Random(1));
    copy(basis.column(3), basis.column(1), { re: 0, im: 2 });
    expect(orthonormalizeColumns(basis, 0, new Random(2))).toBe(1);
    expect(orthogonalityError(basis)).toBeLessThan(1e-14);
  }));
