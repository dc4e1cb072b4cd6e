import { expect, test } from "vitest";
import { scoped } from "../../../src/engine/kernels/heap";
import { dot } from "../../../src/engine/kernels/matrix-vector";
import { setThreads } from "../../../src/engine/kernels/pool";
import { multiply, multiplyAdd } from "../../../src/engine/kernels/product";
import { Dense } from "../../../src/engine/matrix/dense";
import type { Field } from "../../../src/engine/matrix/matrix";
import { Random } from "../../../src/engine/random";
import { adjoint, distance, plus, product, tabulate } from "../../support/reference";
import { awkwardView, FIELDS, snapshot } from "../../support/views";

function expectProduct([m, n, k]: number[], fields: Field[], random: Random) {
  scoped(() => {
    const a = awkwardView(m, k, fields[0], random).view;
    const b = awkwardView(k, n, fields[1], random).view;
    const { view: c, intact } = awkwardView(m, n, fields[2], random);
    const alpha = c.isComplex && random.integer(2) ? { re: 0.5, im: -2 } : -1.5;
    const adding = random.integer(2) === 1;
    const before = adding ? snapshot(c) : tabulate(m, n, () => 0);
    if (!adding && m * n > 0) c.set(0, 0, NaN);
    (adding ? multiplyAdd : multiply)(c, a, b, alpha);
    const expected = plus(before, product(snapshot(a), snapshot(b)), alpha);
    const bound = 8 * (k + 1) * Math.sqrt(m * n) * Number.EPSILON;
    expect(distance(snapshot(c), expected), `${m} x ${n} x ${k}`).toBeLessThanOrEqual(bound);
    expect(intact()).toBe(true);
  });
}

const MIXES: Field[][] = [
  ["real", "real", "real"],
  ["complex", "complex", "complex"],
  ["real", "complex", "complex"],
  ["complex", "real", "complex"],
  ["real", "real", "complex"],
];

for (const fields of MIXES) {
  test(`${fields[0]} by ${fields[1]} into ${fields[2]}: ragged sizes, strides and conjugates`, () => {
    const random = new Random(1);
    const sizes = [0, 1, 1, 2, 3, 4, 5, 8, 9, 14, 23];
    for (let trial = 0; trial < 400; trial++) {
      const shape = [0, 0, 0].map(() => sizes[random.integer(sizes.length)]);
      expectProduct(shape, fields, random);
    }
  });
}

for (const threads of [1, 2, 3, 6]) {
  test(`products that cross the panel sizes, on ${threads} threads`, () => {
    setThreads(threads);
    const random = new Random(threads);
    const shapes = [
      [141, 37, 515],
      [9, 1031, 70],
      [601, 27, 45],
      [801, 403, 26],
      [171, 1, 1213],
      [35, 26, 701],
      [403, 1, 397],
      [1, 411, 385],
    ];
    for (const field of FIELDS) {
      for (const shape of shapes) expectProduct(shape, [field, field, field], random);
    }
  });
}

test("dot conjugates its first vector", () => {
  const random = new Random(2);
  for (let length = 0; length < 40; length++) {
    scoped(() => {
      const [x, y] = [0, 1].map(
        () => awkwardView(length, 1, FIELDS[random.integer(2)], random).view,
      );
      const expected = product(adjoint(snapshot(x)), snapshot(y));
      expect(
        distance(
          tabulate(1, 1, () => dot(x, y)),
          expected,
        ),
      ).toBeLessThan(1e-14);
    });
  }
});

test("mismatched shapes are an error, not a stray write", () => {
  scoped(() => {
    const [c, a] = [Dense.zeros(3, 3), Dense.zeros(3, 4)];
    expect(() => multiply(c, a, a)).toThrow("shapes");
  });
});
