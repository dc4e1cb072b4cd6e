import { expect, test } from "vitest";
import { randomSparse } from "../../../../src/engine/gallery/random";
import { forEachNonzero } from "../../../../src/engine/matrix/matrix";
import { toFull } from "../../../../src/engine/matrix/sparse";
import { Random } from "../../../../src/engine/random";
import { patternTile } from "../../../../src/jobs/worker/queries/pattern";
import { entriesIn, summarizeBlock } from "../../../../src/jobs/worker/queries/window";

const full = (rows, cols, re, im) => ({
  storage: "full",
  rows,
  cols,
  re: Float64Array.from(re),
  im: im && Float64Array.from(im),
});
// prettier-ignore
const matrix = full(4, 4, [
  1, 0, 0, -100,
  0, 10, 0, 0,
  0, 0, 0, 0,
  0, 1, -1, 1,
]);
const range = (start, end) => ({ start, end });
const whole = (of, cells, colouring = "magnitude") =>
  patternTile(of, {
    rows: range(0, of.rows),
    cols: range(0, of.cols),
    cells: [cells, cells],
    colouring,
  });

test("a cell has its density, and the shade of its largest entry or of its signs", () => {
  const tile = whole(matrix, 2);
  expect([tile.fullest, ...tile.density]).toEqual([2, 255, 1, 1, 255]);
  expect(tile.extremes).toEqual({ low: 1, high: 100, least: 1 });
  expect([...tile.shades]).toEqual([127, 254, 0, 0]);
  expect([...whole(matrix, 2, "sign").shades]).toEqual([254, 0, 254, 127]);
  expect([...whole(matrix, 2, "value").shades]).toEqual([140, 0, 128, 126]);
});

test("phases go round the scale, and NaN is not hidden by a neighbour", () => {
  expect([...whole(full(3, 1, [1, 0, -1], [0, -1, 0]), 3, "sign").shades]).toEqual([127, 64, 254]);
  expect([...whole(full(4, 1, [NaN, 5, 1e300, 1e-300]), 2).shades]).toEqual([255, 254]);
  expect(whole(full(1, 1, [0]), 1).extremes).toBeUndefined();
});

test("a window is clipped to the matrix; its profile and its colours look beyond it", () => {
  const request = { rows: range(2, 99), cols: range(2.5, 4), cells: [500, 500] };
  const tile = patternTile(matrix, { ...request, colouring: "magnitude" });
  expect(tile.rows).toEqual({ start: 2, end: 4, step: 1, cells: 2 });
  expect([...tile.entries.re]).toEqual([0, 0, -1, 1]);
  expect([...tile.firstCols]).toEqual([3, 0]);
  expect([...tile.firstRows]).toEqual([4, 1]);
  expect(tile.extremes.high).toBe(100);
});

test("a full matrix has one density, however the cells divide it", () => {
  const tile = whole(full(70, 70, Array(4900).fill(1)), 50);
  expect(new Set(tile.density)).toEqual(new Set([255]));
});

test.each([
  ["real", 6],
  ["complex", 6],
  ["real", 40],
])("any window of a %s matrix with %d entries a column agrees with a scan", (field, perColumn) => {
  const random = new Random(5);
  const sparse = randomSparse({ rows: 90, cols: 70 }, perColumn, field, random);
  for (let trial = 0; trial < 30; trial++) {
    const [rows, cols] = [90, 70].map((size) => {
      const start = random.integer(size);
      return range(start, start + 1 + random.integer(size - start));
    });
    const request = { rows, cols, cells: [1 + random.integer(40), 9], colouring: "sign" };
    const tile = patternTile(sparse, request);
    expect(patternTile(toFull(sparse), request)).toEqual(tile);

    const within = (index, { start, end }) => index >= start && index < end;
    const cellOf = (index, { start, step }) => Math.floor((index - start) / step);
    const occupied = Array(tile.density.length).fill(false);
    const inside = [];
    forEachNonzero(sparse, (row, col, re, im) => {
      if (within(row, rows) && within(col, cols)) inside.push({ re, im });
      if (!within(row, tile.rows) || !within(col, tile.cols)) return;
      occupied[cellOf(row, tile.rows) + cellOf(col, tile.cols) * tile.rows.cells] = true;
    });
    expect(Array.from(tile.density, Boolean)).toEqual(occupied);
    expect([...entriesIn(sparse, rows, cols).re].filter(Boolean)).toEqual(inside.map((z) => z.re));
    const [largest] = inside.toSorted((a, b) => Math.hypot(b.re, b.im) - Math.hypot(a.re, a.im));
    const block = summarizeBlock(sparse, rows, cols);
    expect([block?.nonzeros ?? 0, block?.largest]).toEqual([inside.length, largest]);
  }
});
