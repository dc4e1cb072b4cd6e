import { describe, expect, test } from "vitest";
import { randomFull } from "../../../src/engine/gallery/random";
import { bestAssignment } from "../../../src/engine/structure/assignment";
import { ORDERINGS, roundsOf, scheduleOf } from "../../../src/engine/jacobi/orderings";
import { multiplyStrassen } from "../../../src/engine/jacobi/strassen";
import { Dense } from "../../../src/engine/matrix/dense";
import { toDense, toMatrix } from "../../../src/engine/matrix/transfer";
import { Random } from "../../../src/engine/random";
import { product, residualRatio } from "../../support/reference";
import { FIELDS } from "../../support/views";

const pairsOf = (round, from = 0) =>
  Array.from(
    { length: round.length / 2 },
    (_, i) => `${round[2 * i] + from},${round[2 * i + 1] + from}`,
  );

describe("orderings", () => {
  test.each(Object.keys(ORDERINGS))("%s meets every pair once, in disjoint rounds", (name) => {
    for (const count of [0, 1, 2, 3, 4, 7, 10, 22, 33]) {
      for (const sweep of [0, 1]) {
        const rounds = roundsOf(scheduleOf(ORDERINGS[name], count, sweep));
        const pairs = rounds.flatMap((round) => pairsOf(round));
        expect(pairs).toHaveLength(Math.abs(count * (count - 1)) / 2);
        expect(new Set(pairs).size).toBe(pairs.length);
        expect(rounds.every((round) => new Set(round).size === round.length)).toBe(true);
      }
    }
  });

  test.each(["tournament", "sameh", "ring"])("%s needs only n − 1 rounds", (name) => {
    expect(roundsOf(scheduleOf(ORDERINGS[name], 12))).toHaveLength(11);
  });

  test("the ring has Bischof's printed stages, and trades one block a stage", () => {
    const stages = roundsOf(scheduleOf(ORDERINGS.ring, 10));
    expect(pairsOf(stages[7], 1)).toEqual(["1,3", "8,10", "6,9", "4,7", "2,5"]);
    expect(pairsOf(stages[8], 1)).toEqual(["1,10", "8,9", "6,7", "4,5", "2,3"]);
    const all = [...stages, ...roundsOf(scheduleOf(ORDERINGS.ring, 10, 1)), stages[0]];
    all.slice(1).forEach((stage, before) => {
      for (let at = 0; at < 10; at += 2) {
        const held = all[before].subarray(at, at + 2);
        expect(stage.subarray(at, at + 2).filter((block) => held.includes(block))).toHaveLength(1);
      }
    });
  });
});

test("the best assignment is the best of all permutations", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 30; trial++) {
    const weights = Array.from({ length: 5 }, () =>
      Array.from({ length: 5 }, () => random.integer(9)),
    );
    const best = (row, free) =>
      Math.max(
        0,
        ...free.map(
          (col) =>
            weights[row][col] +
            best(
              row + 1,
              free.filter((j) => j !== col),
            ),
        ),
      );
    const choice = bestAssignment(5, (i, j) => weights[i][j]);
    expect(new Set(choice).size).toBe(5);
    expect(choice.reduce((sum, col, row) => sum + weights[row][col], 0)).toBe(
      best(0, [0, 1, 2, 3, 4]),
    );
  }
});

test.each(FIELDS)("Strassen's product of %s matrices with odd sides", (field) => {
  const random = new Random(2);
  const a = randomFull({ rows: 37, cols: 35 }, field, random);
  const b = randomFull({ rows: 35, cols: 39 }, field, random);
  const c = Dense.allocate(37, 39, field);
  multiplyStrassen(c, toDense(a), toDense(b));
  expect(residualRatio(product(a, b), toMatrix(c))).toBeLessThan(35);
});
