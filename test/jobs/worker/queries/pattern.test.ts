import { expect, test } from "vitest";
import { patternTile } from "../../../../src/jobs/worker/queries/pattern";

// prettier-ignore
const columns = [
  1, 0, 0, -100,
  0, 10, 0, 0,
  0, 0, 0, 0,
  0, 1e-300, 1, 1,
];
const matrix = { storage: "full", rows: 4, cols: 4, re: Float64Array.from(columns) };
const span = (start, end, cells) => ({ start, end, cells });

test("cells count their nonzeros and keep their largest magnitude", () => {
  const tile = patternTile(matrix, span(0, 4, 2), span(0, 4, 2));
  expect([...tile.counts]).toEqual([2, 1, 1, 2]);
  expect([...tile.magnitudes]).toEqual([1, -300, 2, 0]);
});

test("a window is clipped to the matrix, and its profile looks beyond it", () => {
  const tile = patternTile(matrix, span(2, 99, 500), span(2.5, 4, 500));
  expect([tile.rows, tile.cols]).toEqual([span(2, 4, 2), span(2, 4, 2)]);
  expect([...tile.counts]).toEqual([0, 1, 0, 1]);
  expect([...tile.firstCols]).toEqual([3, 0]);
  expect([...tile.firstRows]).toEqual([4, 1]);
});
