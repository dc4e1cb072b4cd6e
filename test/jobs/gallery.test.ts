import { expect, test } from "vitest";
import { toSparse } from "../../src/engine/matrix/sparse";
import { analyse } from "../../src/engine/structure/analyse";
import { readMatrix } from "../../src/formats/read";
import { gallery, makeGalleryMatrix } from "../../src/jobs/gallery";
import { toRows } from "../support/rows";

test.each([
  ["andrisani-toeplitz-100", "toeplitz", { diagonals: "1,2" }],
  ["bosner-kahan-lower-50", "kahan", { lower: true }],
  ["bosner-poisson-32x32", "poisson", {}],
  ["br-clement-300", "clement", {}],
  ["br-grcar-100", "grcar", {}],
  ["polar-vandermonde-10", "vandermonde", {}],
  ["qrt-gfpp-50", "gfpp", { multiplier: 0.3 }],
  ["rutishauser-beam-40", "beam", {}],
  ["wilkinson-129-blocks", "wilkinson", {}],
  ["soriano-hilbert-9", "hilbert", {}, 8 ** -12],
])("makes the matrix of %s", async (name, id, options, tolerance = 1e-14) => {
  const expected = toSparse((await readMatrix({ name, path: `test/cases/${name}/A.mtx` })).matrix);
  const made = toSparse(makeGalleryMatrix(id, expected.rows, options));
  expect([made.colStart, made.rowIndex]).toEqual([expected.colStart, expected.rowIndex]);
  const errors = made.re.map((value, at) => Math.abs(value / expected.re[at] - 1));
  expect(Math.max(...errors)).toBeLessThan(tolerance);
});

// prettier-ignore
test.each([
  ["frank", {}, [[3, 2, 1], [2, 2, 1], [0, 1, 1]]],
  ["spline", {}, [[2, 1, 0], [1, 4, 1], [0, 1, 2]]],
  ["heat", {}, [[-18, 9], [9, -18]]],
  ["wave", {}, [[0, 2, 0], [-2, 0, 2], [0, -2, 0]]],
  ["clement", { symmetric: true }, [[0, Math.SQRT2, 0], [Math.SQRT2, 0, Math.SQRT2], [0, Math.SQRT2, 0]]],
  ["glued-wilkinson", { block: 3, glue: 9 }, [[1, 1, 0, 0], [1, 0, 1, 0], [0, 1, 1, 9], [0, 0, 9, 1]]],
  ["convection-diffusion", { peclet: 3, dimensions: 2 }, [[4, 2, 2, 0], [-4, 4, 0, 2], [-4, 0, 4, 2], [0, -4, -4, 4]]],
])("makes a small %s", (id, options, rows) => {
  expect(toRows(makeGalleryMatrix(id, rows.length, options))).toEqual(rows);
});

test("grids have the stencil at a corner and at the centre", () => {
  const plate = toRows(makeGalleryMatrix("plate", 9));
  expect(plate[0]).toEqual([20, -8, 1, -8, 2, 0, 1, 0, 0]);
  expect(plate[4]).toEqual([2, -8, 2, -8, 20, -8, 2, -8, 2]);
  const cube = makeGalleryMatrix("poisson", 125, { dimensions: 3 });
  expect(analyse(cube)).toMatchObject({ nonzeros: 125 + 6 * 100, lowerBandwidth: 25 });
});

test.each(gallery.map(({ id }) => id))("%s is finite and of the order asked for", (id) => {
  for (const order of [0, 1, 2, 11]) {
    const expected = { rows: order, cols: order, nonfinite: 0 };
    expect(analyse(makeGalleryMatrix(id, order))).toMatchObject(expected);
  }
});

const randomIds = gallery.map(({ id }) => id).filter((id) => id.startsWith("random"));

test.each(randomIds)("%s follows its seed, shape, field and symmetry", (id) => {
  const make = (options) => makeGalleryMatrix(id, 12, options);
  expect(make({ seed: 5 })).toEqual(make({ seed: "5" }));
  expect(make({ seed: 5 })).not.toEqual(make({ seed: 6 }));
  expect(analyse(make({ cols: 7 }))).toMatchObject({ rows: 12, cols: 7, field: "real" });
  const hermitian = analyse(make({ complex: true, hermitian: true }));
  expect(hermitian).toMatchObject({ field: "complex", hermitian: true, symmetric: false });
});

test("random matrices have the band, sparsity, grading and values asked for", () => {
  const of = (id, order, options) => analyse(makeGalleryMatrix(id, order, options));
  const band = of("random-band", 100_000, { lower: 1, upper: 3 });
  expect(band).toMatchObject({ lowerBandwidth: 1, upperBandwidth: 3 });
  expect(of("random-sparse", 100_000, { entries: 3 }).nonzeros).toBe(300_000);
  expect(of("random-graded", 50, { decades: 20 }).columnGrading).toBeCloseTo(20, 0);
  expect(of("random-spectrum", 9, { values: "4,3" }).frobenius).toBeCloseTo(5, 13);
});

test.each([
  ["magic", 3, {}, /no "magic".*hilbert/],
  ["hilbert", 2.5, {}, /whole number/],
  ["hilbert", 1e7, {}, /800 TB of memory/],
  ["hilbert", 3, { seed: 1 }, /not an option/],
  ["toeplitz", 3, { diagonals: "1,x" }, /must be numbers/],
  ["toeplitz", 3, { lower: 5 }, /less than the 5 diagonals/],
  ["random", 3, { cols: 4, hermitian: true }, /square/],
  ["random-spectrum", 2, { values: "3,2,1" }, /2 values, not 3/],
  ["random-spectrum", 2, { values: "-1" }, /negative/],
])("refuses %s of order %d with %j", (id, order, options, cause) => {
  expect(() => makeGalleryMatrix(id, order, options)).toThrow(cause);
});
