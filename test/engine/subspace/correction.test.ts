import { expect, test } from "vitest";
import { withEigenvalues } from "../../../src/engine/gallery/spectrum";
import { addScaled, norm } from "../../../src/engine/kernels/entrywise";
import { scoped } from "../../../src/engine/kernels/heap";
import { productOf } from "../../../src/engine/kernels/product";
import { projectOut } from "../../../src/engine/krylov/orthogonalize";
import { ritzPairs } from "../../../src/engine/krylov/ritz";
import { Dense } from "../../../src/engine/matrix/dense";
import type { Field } from "../../../src/engine/matrix/matrix";
import { toOperator } from "../../../src/engine/matrix/operator";
import { clone, randomize, toDense } from "../../../src/engine/matrix/transfer";
import { unobserved } from "../../../src/engine/observer";
import { Random } from "../../../src/engine/random";
import { randomBlock, replaceByBasis } from "../../../src/engine/subspace/block";
import { solveCorrection } from "../../../src/engine/subspace/correction";
import {
  borderedCorrector,
  iterativeCorrector,
  rayleighQuotientIteration,
} from "../../../src/engine/subspace/rayleigh-quotient";
import { imageOf } from "../../../src/engine/verify/norms";
import { Recorder } from "../../../src/jobs/recorder";
import { counting } from "../../support/subspace";
import { FIELDS } from "../../support/views";

const VALUES = [1, 2, 2, 2 + 1e-9, 3, ...counting(4, 95)];

function setting(field: Field) {
  const random = new Random(5);
  const matrix = withEigenvalues(VALUES, field, random);
  const operator = toOperator(matrix);
  const quest = {
    operator,
    factor: 1,
    norm: 98,
    count: 5,
    tolerance: 1e-13,
    mostSteps: 10,
    random,
  };
  return { matrix, operator, quest, random };
}

test.each(FIELDS)(
  "both solvers meet an indefinite %s correction equation within its complement",
  (field) =>
    scoped(() => {
      const { matrix, operator, quest, random } = setting(field);
      const window = randomBlock(quest, 3);
      const residual = randomize(Dense.allocate(100, 1, field), random);
      const equation = { operator, shift: 10.5, window, residual };
      for (const correct of [
        (t) => solveCorrection(t, equation, 1000),
        (t) => borderedCorrector(matrix, unobserved)(t, equation),
      ]) {
        const t = Dense.allocate(100, 1, field);
        correct(t);
        const error = imageOf(operator, t);
        addScaled(error, t, -10.5);
        addScaled(error, residual);
        projectOut(error, window);
        const rounding = 100 * Number.EPSILON * norm(t);
        expect(norm(error)).toBeLessThan(quest.norm * rounding);
        expect(norm(productOf(window.adjoint(), t))).toBeLessThan(rounding);
      }
    }),
);

test.each(["all", "cluster", "single"] as const)(
  "a perturbed cluster converges quadratically in the window %s",
  (window) =>
    scoped(() => {
      const { matrix, quest, random } = setting("real");
      const near = clone(ritzPairs(toDense(matrix)).coordinates.columnRange(0, 5));
      addScaled(near, randomize(Dense.allocate(100, 5), random), 0.003);
      replaceByBasis(near);
      const iterative = window === "all" ? [iterativeCorrector(1000, unobserved)] : [];
      for (const correct of [borderedCorrector(matrix, unobserved), ...iterative]) {
        const recorder = new Recorder();
        const { values } = rayleighQuotientIteration(
          quest,
          clone(near),
          { window, correct },
          recorder,
        );
        expect(values).toHaveLength(5);
        values.forEach((value, i) => expect(value).toBeCloseTo(VALUES[i], 11));
        const { steps, curves } = recorder.trace().series.at(-1)!;
        const worst = steps.map((_, step) => Math.max(...curves.map((curve) => curve[step]!)));
        expect(steps.at(-1)).toBeLessThanOrEqual(3);
        expect(worst[1]).toBeLessThan(worst[0] ** 2);
      }
    }),
);

test("Rayleigh quotient iteration is local: from a random start it finds interior values", () =>
  scoped(() => {
    const { matrix, quest } = setting("real");
    const plan = { window: "all", correct: borderedCorrector(matrix, unobserved) } as const;
    const { values } = rayleighQuotientIteration(quest, randomBlock(quest, 5), plan, unobserved);
    expect(values[0]).toBeGreaterThan(20);
  }));
