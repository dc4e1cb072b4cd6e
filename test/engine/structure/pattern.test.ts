import fc from "fast-check";
import { expect, test } from "vitest";
import { bandFrom, square } from "../../../src/engine/gallery/assemble";
import { toSparse, Triplets } from "../../../src/engine/matrix/sparse";
import { Random } from "../../../src/engine/random";
import { analyse } from "../../../src/engine/structure/analyse";
import { reverseCuthillMcKee } from "../../../src/engine/structure/cuthill-mckee";
import { adjacencyGraph, connectedComponents } from "../../../src/engine/structure/graph";
import { structuralRank } from "../../../src/engine/structure/matching";
import { countEmpty, outlineOf } from "../../../src/engine/structure/outline";
import { permute } from "../../../src/engine/structure/permute";
import { makeGalleryMatrix } from "../../../src/jobs/gallery";
import { fromRows, toRows } from "../../support/rows";

const patterns = fc
  .tuple(fc.integer({ min: 1, max: 7 }), fc.integer({ min: 1, max: 7 }), fc.boolean())
  .chain(([rows, other, isSquare]) => {
    const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });
    return exactly(exactly(fc.constantFrom(0, 0, 0, 0, 1, 2), isSquare ? rows : other), rows);
  });

const forAllPatterns = (check) =>
  fc.assert(fc.property(patterns, check), { seed: 1, numRuns: 400 });

function shuffled(length, seed = 1) {
  const random = new Random(seed);
  const keys = Float64Array.from({ length }, () => random.uniform());
  return Int32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
}

function scrambled(matrix) {
  const order = shuffled(matrix.rows);
  return permute(matrix, { rows: order, cols: order });
}

test("the graph lists each neighbour of |A| + |Aᵀ|, or of the bipartite form, once", () => {
  forAllPatterns((rows) => {
    const { vertices, start, neighbours } = adjacencyGraph(fromRows(rows));
    const offset = rows.length === rows[0].length ? 0 : rows.length;
    const all = [...Array(vertices).keys()];
    for (const v of all) {
      const expected = all.filter(
        (w) => w !== v && (rows[v]?.[w - offset] || rows[w]?.[v - offset]),
      );
      expect([...neighbours.slice(start[v], start[v + 1]).sort()]).toEqual(expected);
    }
  });
});

test("components are labelled by their least vertices", () => {
  // prettier-ignore
  const matrix = fromRows([[0, 0, 0, 1], [0, 1, 0, 0], [0, 0, 0, 1], [0, 0, 0, 0]]);
  expect(connectedComponents(adjacencyGraph(matrix))).toEqual({
    label: Int32Array.of(0, 1, 0, 0),
    sizes: [3, 1],
  });
});

test("the structural rank is that of an exhaustive search", () => {
  const best = ([row, ...rest], used) =>
    row
      ? Math.max(
          best(rest, used),
          ...row.map((x, col) => (x && !used.includes(col) ? 1 + best(rest, [...used, col]) : 0)),
        )
      : 0;
  forAllPatterns((rows) => void expect(structuralRank(fromRows(rows))).toBe(best(rows, [])));
});

test("the matching follows an augmenting path through 200,000 columns", () => {
  const n = 200_000;
  const triplets = new Triplets(n, n);
  for (let col = 0; col < n - 1; col++) [col, col + 1].forEach((row) => triplets.add(row, col, 1));
  triplets.add(0, n - 1, 1);
  expect(structuralRank(triplets.toSparse())).toBe(n);
});

test("reordering permutes, and reports the envelopes that the matrices have", () => {
  forAllPatterns((rows) => {
    for (const matrix of [fromRows(rows), toSparse(fromRows(rows))]) {
      const ordering = reverseCuthillMcKee(matrix);
      expect([...ordering.rows.toSorted()]).toEqual([...rows.keys()]);
      expect([...ordering.cols.toSorted()]).toEqual([...rows[0].keys()]);
      const reordered = permute(matrix, ordering);
      expect(toRows(reordered)).toEqual(
        [...ordering.rows].map((row) => [...ordering.cols].map((col) => rows[row][col])),
      );
      expect(analyse(matrix)).toMatchObject(ordering.before);
      expect(analyse(reordered)).toMatchObject(ordering.after);
    }
  });
});

test("a long scrambled path becomes tridiagonal", () => {
  const { after } = reverseCuthillMcKee(scrambled(makeGalleryMatrix("spline", 100_000)));
  expect(after).toEqual({ lowerBandwidth: 1, upperBandwidth: 1, profile: 2 * 99_999 });
});

test("a scrambled grid gets the bandwidth of its side", () => {
  const { before, after } = reverseCuthillMcKee(scrambled(makeGalleryMatrix("poisson", 900)));
  expect(before.lowerBandwidth).toBeGreaterThan(800);
  expect(after.lowerBandwidth).toBe(30);
});

test("the search leaves a central vertex of least degree for the periphery", () => {
  const triplets = new Triplets(101, 101);
  for (let v = 1; v < 100; v++) {
    for (const step of [1, 2]) if (v + step <= 100) triplets.add(v, v + step, 1);
  }
  triplets.add(0, 50, 1);
  const { rows } = reverseCuthillMcKee(triplets.toSparse());
  expect([1, 100]).toContain(rows.at(-1));
});

test("the reversal leaves an arrow no fill", () => {
  const arrow = bandFrom(square(20), { lower: 19, upper: 19 }, (row, col) => +(row * col === 0));
  expect(reverseCuthillMcKee(arrow).after.profile).toBe(2 * 19);
});

test("a scrambled rectangular band is restored through its bipartite graph", () => {
  const band = bandFrom({ rows: 201, cols: 200 }, { lower: 1, upper: 0 }, () => 1);
  const mixed = permute(band, { rows: shuffled(201), cols: shuffled(200, 2) });
  expect(reverseCuthillMcKee(mixed).after).toMatchObject({ lowerBandwidth: 1, upperBandwidth: 0 });
});

test("outlines give each line's first and last nonzero", () => {
  // prettier-ignore
  const { rows, cols } = outlineOf(fromRows([[0, 1, 0, 1], [0, 0, 0, 0], [1, 1, 0, 0]]));
  expect([rows.first[0], rows.last[0], cols.first[1], cols.last[1]]).toEqual([1, 3, 0, 2]);
  expect([countEmpty(rows), countEmpty(cols)]).toEqual([1, 1]);
});
