import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { analyse } from "../../src/engine/structure/analyse";
import { partsOf, read, refusalOf, rowsOf } from "./support";

const file = (kind, ...lines) => [`%%MatrixMarket matrix ${kind}`, ...lines].join("\n");
const GENERAL = "coordinate real general";

test.each([
  [file("array real general", "2 2", 1, 2, 3, 4), "[[1,3],[2,4]]"],
  [file("array integer symmetric", "2 2", 1, 2, 3), "[[1,2],[2,3]]"],
  [file("array real skew-symmetric", "3 3", 1, 2, 3), "[[0,-1,-2],[1,0,-3],[2,3,0]]"],
  [file("coordinate pattern symmetric", "2 2 1", "2 1"), "[[0,1],[1,0]]"],
  [file("coordinate real symmetric", "2 2 2", "1 2 5", "1 1 3"), "[[3,5],[5,0]]"],
  [
    file("COORDINATE Real General", "", "1 3 3", "1 1 1.0D+03", "1\t2\t.75", "1 3 0.1-100"),
    "[[1000,0.75,1e-101]]",
  ],
  [file(GENERAL, "1 2 2", "1.0e0 2.0 3 % note", "% note", " 1\u00a01\u00a0−2 "), "[[-2,3]]"],
  ["%MatrixMarket vector coordinate real general\n3 1\n2 7", "[[0],[7],[0]]"],
])("reads %j", async (text, expected) => {
  expect(await rowsOf(text)).toEqual(JSON.parse(expected));
});

test.each([
  ["symmetric", 2, 3],
  ["hermitian", 2, -3],
  ["skew-symmetric", -2, -3],
])("mirrors a complex %s entry", async (symmetry, re, im) => {
  const { matrix } = await read(file(`coordinate complex ${symmetry}`, "2 2 1", "2 1 2 3"));
  expect(partsOf(matrix).flat(2)).toEqual([0, re, 2, 0, 0, im, 3, 0]);
});

test("keeps a complex file complex when every imaginary part is zero", async () => {
  const { matrix } = await read(file("array complex general", "1 1", "4 0"));
  expect(matrix.im).toEqual(Float64Array.of(0));
});

test("sums duplicates and says so, but is silent about stored zeros", async () => {
  const twice = await read(file(GENERAL, "% a comment", "1 1 2", "1 1 2", "1 1 3"));
  expect(twice).toMatchObject({ matrix: { re: Float64Array.of(5) }, comments: ["a comment"] });
  expect(twice.warnings).toEqual([expect.stringContaining("more than once")]);
  expect((await read(file(GENERAL, "1 1 1", "1 1 0"))).warnings).toEqual([]);
});

test("reads NaN and infinities, and leaves their refusal to the job", async () => {
  const text = file("array real general", "3 1", "nan", "-Inf", "1e999");
  expect(await rowsOf(text)).toEqual([[NaN], [-Infinity], [Infinity]]);
});

test.each([
  [file("array real"), 1, /ends before the symmetry/],
  [file("coordinate quaternion general", "1 1 0"), 1, /unknown field "quaternion"/],
  [file("array pattern general", "1 1"), 1, /needs the "coordinate"/],
  [file(GENERAL, "% only this"), 2, /ends before the line/],
  [file(GENERAL, "2 2"), 2, /has 3 numbers/],
  [file(GENERAL, "-2 2 0"), 2, /number of rows/],
  [file("array real symmetric", "2 3"), 2, /must be square/],
  [file(GENERAL, "2 2 1", "0 1 1"), 3, /counts from 1/],
  [file(GENERAL, "2 2 1", "1 1.5 1"), 3, /column index 1.5/],
  [file(GENERAL, "2 2 1", "1 1 1,5"), 3, /"1,5" is not a number.*point/],
  [file(GENERAL, "2 2 1", "1 1 1 0"), 3, /this line has 4/],
  [file(GENERAL, "2 2 1", "1 1 1", "2 2 1"), 4, /more entries/],
  [file(GENERAL, "2 2 2", "1 1 1"), 3, /ends after 1/],
  [file("coordinate real skew-symmetric", "2 2 1", "1 1 1"), 3, /zeros on its diagonal/],
  [file("coordinate real symmetric", "2 2 2", "2 1 4", "1 2 4"), 4, /both \(1, 2\) and \(2, 1\)/],
])("refuses %j", async (text, line, cause) => {
  expect(await refusalOf(text)).toMatchObject({ line, message: expect.stringMatching(cause) });
});

test("takes no body without a banner for a table, or says that it did", async () => {
  const body = "2 2 1\n1 1 5\n";
  expect((await refusalOf(Buffer.from(body), { name: "a.mtx" })).message).toMatch(/banner/);
  expect((await read(body, { name: "a.mtx" })).warnings[0]).toMatch(/no Matrix Market banner/);
});

describe.skipIf(!process.env.MATRIX_CORPUS)("the public corpus", () => {
  const at = (...parts) => join(process.env.MATRIX_CORPUS, "formats", ...parts);

  test("valid files match SciPy", async () => {
    const expected = JSON.parse(readFileSync(at("valid", "expected.json"), "utf8"));
    for (const [name, { frobenius, ...counts }] of Object.entries(expected)) {
      const found = analyse((await read({ name, path: at("valid", name) })).matrix);
      expect(found, name).toMatchObject(counts);
      expect(Math.abs(found.frobenius - frobenius), name).toBeLessThanOrEqual(1e-15 * frobenius);
    }
  });

  test("invalid files are refused with their line, saved or not", async () => {
    for (const name of readdirSync(at("invalid"))) {
      const path = at("invalid", name);
      expect((await refusalOf({ name, path })).line, name).toBeGreaterThan(0);
      expect((await refusalOf(readFileSync(path, "utf8"))).line, name).toBeGreaterThan(0);
    }
  });
});
