import { expect, test } from "vitest";
import { randomSparse } from "../../../src/engine/gallery/random";
import { scoped } from "../../../src/engine/kernels/heap";
import { setThreads } from "../../../src/engine/kernels/pool";
import { Dense } from "../../../src/engine/matrix/dense";
import { toOperator } from "../../../src/engine/matrix/operator";
import { randomize, toMatrix } from "../../../src/engine/matrix/transfer";
import { Random } from "../../../src/engine/random";
import { imageOf } from "../../../src/engine/verify/norms";
import { adjoint, distance, product } from "../../support/reference";
import { times } from "../../support/tasks";
import { awkwardView, FIELDS, snapshot } from "../../support/views";

test("multiplies any view, in either field, by a sparse matrix and its adjoint", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 80; trial++) {
    scoped(() => {
      const [rows, cols, width] = [12, 12, 9].map((most) => 1 + random.integer(most));
      const [own, given] = [FIELDS[trial % 2], FIELDS[(trial >> 1) % 2]];
      const matrix = randomSparse({ rows, cols }, 3, own, random);
      const operator = toOperator(matrix, 4);
      for (const flipped of [false, true]) {
        const a = flipped ? adjoint(matrix) : matrix;
        const x = awkwardView(a.cols, width, given, random);
        const y = awkwardView(a.rows, width, own === "complex" ? own : given, random);
        operator[flipped ? "applyAdjoint" : "apply"](y.view, x.view);
        const expected = product(times(a, 4), snapshot(x.view));
        expect(distance(snapshot(y.view), expected)).toBeLessThan(1e-12);
        expect(y.intact()).toBe(true);
      }
    });
  }
});

test("gives the same bits on one thread and on two", () => {
  const matrix = randomSparse({ rows: 5000, cols: 4000 }, 5, "complex", new Random(2));
  const [one, two] = [1, 2].map((threads) => {
    setThreads(threads);
    return scoped(() => {
      const x = randomize(Dense.allocate(4000, 5), new Random(3));
      return toMatrix(imageOf(toOperator(matrix), x));
    });
  });
  expect(Buffer.from(two.re.buffer).equals(Buffer.from(one.re.buffer))).toBe(true);
  expect(Buffer.from(two.im!.buffer).equals(Buffer.from(one.im!.buffer))).toBe(true);
});
