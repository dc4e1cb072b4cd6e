import fc from "fast-check";
import { expect, test } from "vitest";
import { zeroMatrix } from "../../../src/engine/matrix/matrix";
import {
  columnIndices,
  toFull,
  toSparse,
  transpose,
  Triplets,
} from "../../../src/engine/matrix/sparse";
import { Random } from "../../../src/engine/random";
import { fromRows, toRows } from "../../support/rows";

test("compresses entries in any order, summing duplicates and dropping zeros", () => {
  const small = fc.integer({ min: -2, max: 2 });
  const entries = fc.array(fc.tuple(fc.nat(3), fc.nat(4), small, small), {
    maxLength: 60,
    size: "max",
  });
  const property = fc.property(entries, (list) => {
    const triplets = new Triplets(4, 5, "complex", 0);
    const sums = zeroMatrix(4, 5, "complex");
    for (const [row, col, re, im] of list) {
      triplets.add(row, col, re, im);
      sums.re[row + 4 * col] += re;
      sums.im[row + 4 * col] += im;
    }
    const sparse = triplets.toSparse();
    const places = Array.from(columnIndices(sparse), (col, at) => sparse.rowIndex[at] + 4 * col);
    expect(places).toEqual([...sums.re.keys()].filter((at) => sums.re[at] || sums.im[at]));
    expect(toFull(sparse)).toEqual(sums);
  });
  fc.assert(property, { seed: 1 });
});

test.each([0, 100_000, 300_000])("sorts many pages of entries, given room for %i", (capacity) => {
  const [rows, cols] = [50, 9001];
  const random = new Random(capacity);
  const triplets = new Triplets(rows, cols, "complex", capacity);
  const sums = zeroMatrix(rows, cols, "complex");
  for (let count = 0; count < 200_000; count++) {
    const [row, col] = [random.integer(rows), Math.floor(cols * random.uniform() ** 2)];
    const [re, im] = [random.normal(), random.normal()];
    triplets.add(row, col, re, im);
    sums.re[row + rows * col] += re;
    sums.im[row + rows * col] += im;
  }
  const { re, im } = toFull(triplets.toSparse());
  expect(re.findIndex((value, at) => value !== sums.re[at] || im[at] !== sums.im[at])).toBe(-1);
});

test("orders a long column that comes in reverse", () => {
  const triplets = new Triplets(200, 1);
  for (let row = 199; row >= 0; row--) triplets.add(row, 0, row + 1);
  const rows = Array.from({ length: 200 }, (_, row) => [row + 1]);
  const { rowIndex, re } = triplets.toSparse();
  expect([[...rowIndex], [...re]]).toEqual([[...rows.keys()], rows.flat()]);
});

test("transposes either storage, past a strip of rows", () => {
  const rows = Array.from({ length: 70 }, (_, i) => [i, 0, -i - 1]);
  const expected = [0, 1, 2].map((col) => rows.map((row) => row[col]));
  expect(toRows(transpose(fromRows(rows)))).toEqual(expected);
  expect(transpose(toSparse(fromRows(rows)))).toEqual(toSparse(fromRows(expected)));
});
