import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { toText } from "../../src/formats/write/chunks";
import { saveMatrix, saveResult } from "../../src/jobs/export";
import { readResult } from "../../src/jobs/read-result";
import { resultToJson } from "../../src/jobs/result-file";
import { fixture, matrices, read, temporaryFolder } from "../formats/support";
import { toRows } from "../support/rows";

// Every later release must open this file as it is.
const FORMAT_1 = fixture("format-1.matrix-result.json");
const { result, input } = await readResult(FORMAT_1);
const reopen = (text) => readResult({ name: "a.matrix-result.json", text });

test("opens format 1", () => {
  expect(result).toMatchObject({ task: "svd", rank: 1, condition: Infinity, extra: undefined });
  expect(result.values).toEqual({ re: Float64Array.of(3, 0) });
  expect(result.trace.series[0].curves).toEqual([[3, null]]);
  expect(toRows(result.factors.U).flat()).toEqual([1, -0, 0, 1]);
  expect(toRows(input).flat()).toEqual([0, 3, 0, 0]);
});

test("writes format 1, as strict JSON, with or without the factors", () => {
  const { factors, ...rest } = JSON.parse(readFileSync(FORMAT_1.path, "utf8"));
  expect(JSON.parse(toText(resultToJson(result, { input })))).toEqual({ ...rest, factors });
  expect(JSON.parse(toText(resultToJson(result, { input, factors: false })))).toEqual(rest);
});

test("writes complex values as pairs, and a task's own fields at the top", () => {
  const values = { re: Float64Array.of(1), im: Float64Array.of(-2) };
  const saved = JSON.parse(toText(resultToJson({ ...result, values, extra: { blocks: [] } })));
  expect(saved).toMatchObject({ values: [[1, -2]], blocks: [] });
});

test("refuses error bounds that do not match the values", async () => {
  const text = toText(resultToJson({ ...result, errorBounds: new Float64Array(1) }));
  await expect(reopen(text)).rejects.toThrow('"errorBounds" does not match the values');
});

test("reopens any values and factors bit for bit", async () => {
  const property = fc.asyncProperty(matrices(), matrices(1), async (U, { re, im }) => {
    const values = re.length > 0 ? { re, im } : { re };
    const extra = { entries: [{ b: "inf", p: ["1/2"] }] };
    const original = { ...result, values, errorBounds: re, pivots: re, factors: { U }, extra };
    expect((await reopen(toText(resultToJson(original)))).result).toEqual(original);
  });
  await fc.assert(property, { seed: 7, numRuns: 200 });
});

test.each([
  ['"format":1', '"format":2', /format 2.*Update/],
  ['"format":1,', "", /not a result/],
  ['"task":"svd",', "", /"task" is missing/],
  ['"curves":[[3,null]]', '"curves":[3]', /"trace.series.0.curves.0" has the wrong form/],
  ['"V":[[0,1],[1,0]]', '"V":7', /"factors.V" is not a matrix/],
  ['"input":{"rows":2', '"input":{"rows":3', /"input" is not 2 × 2/],
])("refuses a file with %s changed to %s", async (from, to, cause) => {
  const text = readFileSync(FORMAT_1.path, "utf8").replace(from, to);
  await expect(reopen(text)).rejects.toThrow(cause);
});

test("saves by extension", async () => {
  const folder = temporaryFolder();
  const at = (name, key) => ({ name, path: join(folder, name), key });
  await saveResult(result, at("a.json").path, { input });
  await saveResult(result, at("a.npz").path);
  await saveMatrix(input, at("a.mtx").path);
  expect(await readResult(at("a.json"))).toEqual({ result, input });
  expect((await read(at("a.npz", "values"))).matrix.re).toEqual(result.values.re);
  expect((await read(at("a.npz", "U"))).matrix).toEqual(result.factors.U);
  expect(await read(at("a.mtx"))).toMatchObject({ matrix: input, format: "Matrix Market" });
});
