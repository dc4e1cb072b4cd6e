import { expect, test } from "vitest";
import { sweepColumns } from "../../../src/engine/kernels/column-sweep";
import { scale } from "../../../src/engine/kernels/entrywise";
import { scoped } from "../../../src/engine/kernels/heap";
import { applyReflectors, makeReflector } from "../../../src/engine/kernels/reflectors";
import { Dense } from "../../../src/engine/matrix/dense";
import type { FullMatrix } from "../../../src/engine/matrix/matrix";
import { randomize } from "../../../src/engine/matrix/transfer";
import { Random } from "../../../src/engine/random";
import type { Scalar } from "../../../src/engine/scalar";
import {
  adjoint,
  distance,
  identity,
  orthogonalityRatio,
  plus,
  product,
  residualRatio,
  tabulate,
} from "../../support/reference";
import { awkwardView, FIELDS, snapshot } from "../../support/views";

const written = (v: FullMatrix, tau: Scalar) =>
  plus(
    identity(v.rows),
    product(
      v,
      tabulate(1, 1, () => tau),
      adjoint(v),
    ),
    -1,
  );

for (const field of FIELDS) {
  test(`a ${field} reflector is unitary and leaves a real first entry, at any scale`, () => {
    for (const size of [0, 1e-300, 1, 1e300]) {
      for (const length of [1, 2, 11]) {
        scoped(() => {
          const x = awkwardView(length, 1, field, new Random(length)).view;
          scale(x, size);
          const before = snapshot(x);
          const { tau, beta } = makeReflector(x);
          const h = written(snapshot(x), tau);
          const image = tabulate(length, 1, (i) => (i === 0 ? beta : 0));
          expect(orthogonalityRatio(h)).toBeLessThan(5);
          expect(residualRatio(before, product(h, image))).toBeLessThan(5);
        });
      }
    }
  });

  test.each([false, true])(
    `blocks of ${field} reflectors match their product (adjoint: %s)`,
    (flip) => {
      scoped(() => {
        const random = new Random(6);
        const [rows, count] = [31, 21];
        const vectors = awkwardView(rows, count, field, random).view;
        const tau = Dense.zeros(count, 1, field);
        let q = identity(rows);
        for (let k = 0; k < count; k++) {
          tau.set(k, 0, makeReflector(vectors.column(k, k)).tau);
          const v = tabulate(rows, 1, (i) => (i < k ? 0 : vectors.get(i, k)));
          q = product(q, written(v, tau.get(k)));
          vectors.set(k, k, NaN);
        }
        const { view: c, intact } = awkwardView(rows, 13, field, random);
        const expected = product(flip ? adjoint(q) : q, snapshot(c));
        applyReflectors(c, { vectors, tau }, { adjoint: flip });
        expect(residualRatio(expected, snapshot(c))).toBeLessThan(2);
        expect(intact()).toBe(true);
      });
    },
  );

  test(`the fused ${field} sweep matches two products`, () => {
    const random = new Random(7);
    for (let trial = 0; trial < 60; trial++) {
      scoped(() => {
        const [rows, cols] = [1 + random.integer(20), random.integer(20)];
        const make = (m: number, n = 1) =>
          randomize(Dense.allocate(m + 1, n, field), random).block(1, 0);
        const [a, u, y, r, w] = [make(rows, cols), make(rows), make(cols), make(cols), make(rows)];
        const tau = { re: 1.25, im: field === "real" ? 0 : -0.5 };
        const dots = plus(snapshot(y), product(adjoint(snapshot(a)), snapshot(u)));
        const newY = product(
          dots,
          tabulate(1, 1, () => tau),
        );
        const newR = plus(snapshot(r), newY, -1);
        const newW = plus(snapshot(w), product(snapshot(a), newR));
        sweepColumns(a, u, tau, y, r, w);
        expect(distance(snapshot(y), newY) + distance(snapshot(r), newR)).toBeLessThan(1e-13);
        expect(distance(snapshot(w), newW)).toBeLessThan(1e-12);
      });
    }
  });
}
