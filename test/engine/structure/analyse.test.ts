import { describe, expect, test } from "vitest";
import { zeroMatrix } from "../../../src/engine/matrix/matrix";
import { toSparse } from "../../../src/engine/matrix/sparse";
import { analyse } from "../../../src/engine/structure/analyse";
import { describeStructure } from "../../../src/jobs/wording";
import { fromRows } from "../../support/rows";

const i = (im) => ({ re: 0, im });

describe.each([
  ["full", (rows) => analyse(fromRows(rows))],
  ["sparse", (rows) => analyse(toSparse(fromRows(rows)))],
])("in %s storage", (_, of) => {
  // prettier-ignore
  test.each([
    ["symmetric", [[1, 2], [2, 3]], [true, true, false]],
    ["one ulp from symmetric", [[1, 2], [2 + 2 ** -51, 3]], [false, false, false]],
    ["an unpaired entry", [[1, 2], [0, 3]], [false, false, false]],
    ["skew-symmetric", [[0, 2], [-2, 0]], [false, false, true]],
    ["Hermitian", [[1, i(2)], [i(-2), 3]], [false, true, false]],
    ["complex symmetric", [[1, i(2)], [i(2), 3]], [true, false, false]],
    ["skew-Hermitian", [[i(1), 2], [-2, 0]], [false, false, true]],
    ["rectangular", [[0, 0]], [false, false, false]],
  ])("tells the symmetry of %s", (_, rows, expected) => {
    const { symmetric, hermitian, skewHermitian } = of(rows);
    expect([symmetric, hermitian, skewHermitian]).toEqual(expected);
  });

  test("measures the band and profile", () => {
    // prettier-ignore
    expect(of([[1, 1, 0, 0], [0, 1, 0, 0], [1, 0, 1, 1], [0, 0, 1, 1]])).toMatchObject({
      nonzeros: 8, lowerBandwidth: 2, upperBandwidth: 1, profile: 5, positiveDiagonal: true,
    });
  });

  test.each([2 ** -1060, 2 ** -600, 1, 2 ** 1000])("has an exact norm at scale %d", (scale) => {
    expect(of([[3 * scale, i(4 * scale)]]).frobenius).toBe(5 * scale);
  });

  test("counts entries that are not finite, and leaves them out of the norms", () => {
    expect(of([[3, NaN, -Infinity, 4]])).toMatchObject({ nonfinite: 2, frobenius: 5, largest: 4 });
  });

  test("finds grading, ignoring empty columns", () => {
    const structure = of([
      [1, 0, 1e-9],
      [1, 0, 1e-9],
    ]);
    expect(structure.columnGrading).toBeCloseTo(9, 12);
    expect(describeStructure(structure)).toContain("columns graded over 9 decades");
  });
});

test("takes an empty matrix", () => {
  expect(analyse(zeroMatrix(0, 3))).toMatchObject({ nonzeros: 0, frobenius: 0, profile: 0 });
});
