import { createRequire } from "node:module";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { describeCatalogue } from "../../src/jobs/catalogue";

// The entry finds its thread beside itself, so it is tested as built.
const library = createRequire(import.meta.url)("../../dist/library.js");
const { listMethods, readMatrix, RefusalError, runTask, SolverError, toRows } = library;

const ROWS = [
  [3, 0],
  [4, 5],
];
const FULL = { storage: "full", rows: 2, cols: 2, re: Float64Array.of(3, 4, 0, 5) };
/** Out of order, with a duplicate and a zero. */
const SPARSE = {
  ...FULL,
  storage: "sparse",
  colStart: Int32Array.of(0, 3, 5),
  rowIndex: Int32Array.of(1, 0, 1, 1, 0),
  re: Float64Array.of(1, 3, 3, 5, 0),
};
/** Its decomposition takes far longer than any test waits. */
const LARGE = { text: JSON.stringify({ cauchy: Array.from({ length: 3000 }, (_, i) => i + 1) }) };

const closeTo = (list) => list.map((value) => expect.closeTo(value, 12));

describe.each([
  ["rows", ROWS],
  ["typed rows", ROWS.map((row) => Float64Array.from(row))],
  ["text", { text: "3,0\n4,5\n" }],
  ["bytes and a key", { bytes: Buffer.from(JSON.stringify({ K: ROWS, M: [[1]] })), key: "K" }],
  ["a full matrix", FULL],
  ["a sparse matrix", SPARSE],
])("%s", (_, input) => {
  test("can be read", async () => expect(toRows(await readMatrix(input))).toEqual(ROWS));

  test("can be solved", async () => {
    const { values, checks } = await runTask("svd", input);
    expect([...values.re]).toEqual(closeTo([Math.sqrt(45), Math.sqrt(5)]));
    expect(checks.passed).toBe(true);
  });
});

test("a file that has been read gives the same values as its path", async () => {
  const path = "media/samples/plate-144.mtx";
  const request = { k: 3, near: 0, vectors: true };
  const { values, factors } = await runTask("eig", await readMatrix(path), request);
  expect(values).toEqual((await runTask("eig", path, request)).values);
  expect(factors.V).toMatchObject({ rows: 144, cols: 3 });
});

test("a task takes a second input, a stack, complex entries or its own JSON", async () => {
  expect([...(await runTask("solve", ROWS, { b: [3, 14] })).values.re]).toEqual(closeTo([1, 2]));
  const stack = await readMatrix([[[2]], [[-7]]]);
  expect([...(await runTask("batch-svd", stack)).values.re]).toEqual(closeTo([2, 7]));
  expect(toRows(await readMatrix([[1, { re: 2, im: 3 }]]), "im")).toEqual([[0, 3]]);
  const table = await runTask("newton-pade", { text: '{"series": [1, 1, "1/2"]}' });
  expect(table.extra.entries).toHaveLength(6);
});

test("reading a matrix apart from its generators is warned of", async () => {
  const { warnings } = await runTask("svd", await readMatrix({ text: '{"cauchy": [1, 2]}' }));
  expect(warnings).toContainEqual(expect.stringContaining("rounded entries"));
});

test.each([
  ["svd", "absent.mtx", {}, /no such file/],
  ["svd", [[1, 2], [3]], {}, /Row 2 has 1 entry/],
  ["svd", [[1, undefined]], {}, /Entry 2 of row 1 is "undefined"/],
  ["svd", [[1, NaN]], {}, /row 1, column 2 is NaN/],
  ["svd", [[() => 1]], {}, /plain data/],
  ["svd", undefined, {}, /An input must be/],
  ["svd", Buffer.from("1 2"), {}, /An input must be/],
  ["svd", { ...FULL, rows: 3 }, {}, /6 entries, but "re" has 4/],
  ["svd", { ...FULL, re: [3, 4, 0, 5] }, {}, /"re".*Float64Array/],
  ["svd", { ...SPARSE, rows: 1 }, {}, /row index 1/],
  ["svd", ROWS, { vector: true }, /"vector" is not an option/],
  ["svd", ROWS, { which: "least" }, /which must be "largest" or "smallest"/],
  ["svd", ROWS, { method: "magic" }, /no method "magic"/],
  ["solve", ROWS, {}, /takes 2 inputs/],
  ["magic", ROWS, {}, /no task "magic"/],
])("a refusal names its cause: %# %s", async (task, input, options, cause) => {
  const error = await runTask(task, input, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RefusalError);
  expect(error.message).toMatch(cause);
});

test("a refusal carries its place, or the keys to choose among", async () => {
  const ragged = readMatrix({ name: "A.csv", text: "1,2\n3,4\n5\n6,7\n" });
  await expect(ragged).rejects.toMatchObject({ source: "A.csv", line: 3 });
  const several = readMatrix({ text: '{"K": [[1]], "M": [[2]]}' });
  await expect(several).rejects.toMatchObject({ keys: ["K", "M"] });
});

test("a method that gives no answer is a SolverError", async () => {
  const request = { method: "jacobi", options: { sweeps: 1 } };
  await expect(runTask("eig", "media/samples/plate-144.mtx", request)).rejects.toBeInstanceOf(
    SolverError,
  );
});

test("calls take turns, each with its input as it was when called", async () => {
  const row = [0];
  const calls = [1, 2, 3].map((value) => runTask("svd", [row.fill(value)]));
  expect((await Promise.all(calls)).map(({ values }) => values.re[0])).toEqual([1, 2, 3]);
});

test("a signal cancels its own call, running or waiting, and no other", async () => {
  const [running, waiting] = [new AbortController(), new AbortController()];
  const [first, second] = [running, waiting].map(({ signal }) =>
    runTask("schur", LARGE, { signal }).catch((reason) => reason),
  );
  const third = runTask("svd", [[2]]);
  waiting.abort("no longer wanted");
  expect(await second).toBe("no longer wanted");
  expect(await Promise.race([first, setTimeout(300, "busy")])).toBe("busy");
  running.abort();
  expect((await first).name).toBe("AbortError");
  expect((await third).values.re[0]).toBe(2);
  await expect(readMatrix(ROWS, { signal: AbortSignal.abort("early") })).rejects.toBe("early");
});

test("the methods are those of the catalogue", () => {
  const ids = (methods) => methods.map(({ task, id }) => `${task} ${id}`);
  expect(ids(listMethods())).toEqual(ids(describeCatalogue().methods));
  expect(ids(listMethods("polar"))).toEqual(["polar newton", "polar pade"]);
  expect(() => listMethods("magic")).toThrow(RefusalError);
});
