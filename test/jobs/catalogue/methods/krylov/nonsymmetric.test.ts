import { describe, expect, test } from "vitest";
import { poisson } from "../../../../../src/engine/gallery/operators";
import { randomSparse } from "../../../../../src/engine/gallery/random";
import { Triplets } from "../../../../../src/engine/matrix/sparse";
import { Random } from "../../../../../src/engine/random";
import { nonsymmetricFamilies } from "../../../../support/families";
import { expectSameAsFull, repeated, sparseDiagonal } from "../../../../support/sparse";
import { attempt, fact, passing, times } from "../../../../support/tasks";
import { FIELDS } from "../../../../support/views";

const random = (order, field) =>
  randomSparse({ rows: order, cols: order }, 5, field, new Random(order));

describe("arnoldi", () => {
  const arnoldi = { task: "eig", method: "arnoldi" };

  test.each(nonsymmetricFamilies)("gives small residuals for $name", (family) => {
    for (const [order, field] of [
      [0, "real"],
      [1, "real"],
      [6, "complex"],
      [24, "real"],
    ] as const) {
      for (const which of ["largest", "smallest"] as const) {
        const { values } = passing({ ...arnoldi, k: 3, which }, family.make(order, field).matrix);
        expect(values.re).toHaveLength(Math.min(3, order));
      }
    }
  });

  test.each(FIELDS)("finds every copy of a %s matrix's triple values", (field) => {
    const matrix = repeated(random(40, field), 3);
    for (const subset of [{}, { which: "smallest" }, { near: { re: 1, im: 0.5 } }] as const) {
      const result = expectSameAsFull(
        { ...arnoldi, k: 7, ...subset },
        "hessenberg-qr",
        1e-8,
        matrix,
      );
      expect(result.residuals).toHaveLength(7);
    }
  });

  test("takes a target that is an eigenvalue, as for a Markov chain's generator", () => {
    const entries = new Triplets(60, 60, "real");
    for (let i = 0; i < 60; i++) {
      for (const [j, rate] of [
        [(i + 1) % 60, 1 + (i % 3) / 7],
        [(7 * i) % 60, 0.3],
      ]) {
        entries.add(i, j, rate, 0);
        entries.add(i, i, -rate, 0);
      }
    }
    expectSameAsFull(
      { ...arnoldi, k: 5, which: "smallest" },
      "hessenberg-qr",
      1e-9,
      entries.toSparse(),
    );
  });

  test("ranks a Hermitian matrix's values algebraically", () => {
    expectSameAsFull({ ...arnoldi, k: 4 }, "divide-conquer", 1e-10, times(poisson(8 ** 2, 2), -1));
  });
});

describe("look-ahead-lanczos", () => {
  const lookAhead = { task: "eig", method: "look-ahead-lanczos" };

  test("agrees with the full spectrum, at any scale", () => {
    for (const [order, scale] of [
      [0, 1],
      [1, 1],
      [7, 1e300],
      [150, 1e-300],
    ]) {
      expectSameAsFull(
        { ...lookAhead, k: 6 },
        "hessenberg-qr",
        1e-6 * scale,
        times(random(order, "real"), scale),
      );
    }
  });

  test("steps across the breakdown of the cyclic shift", () => {
    const entries = new Triplets(6, 6, "real");
    for (let i = 0; i < 6; i++) entries.add((i + 1) % 6, i, 1, 0);
    const request = { ...lookAhead, k: 6, options: { start: "first" } };
    const result = expectSameAsFull(request, "hessenberg-qr", 1e-13, entries.toSparse());
    expect(fact(result, "look-aheads")).toBe(1);
    expect(result.trace.counts).toMatchObject({ guard: 4, products: 12 });
  });

  test("merges the ghosts of an outlier, which a long run finds many times", () => {
    const matrix = sparseDiagonal([...Array.from({ length: 199 }, (_, i) => i / 198), 2]);
    expectSameAsFull({ ...lookAhead, k: 4 }, "divide-conquer", 1e-10, matrix);
  });

  test("says so when one starting vector cannot give k values", () => {
    const result = attempt({ ...lookAhead, k: 5 }, repeated(random(3, "real"), 4));
    expect(result.converged).toBe(false);
    expect(result.values.re).toHaveLength(3);
  });
});
