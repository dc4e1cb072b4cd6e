import { expect, test } from "vitest";
import { indexOf } from "../../../../src/engine/rational/cells";
import { verifyTable } from "../../../../src/jobs/catalogue/tasks/newton-pade/checks";
import { tableOf } from "../../../../src/jobs/catalogue/tasks/newton-pade/table";
import { toOperand } from "../../../../src/jobs/problem";
import { runCli } from "../../../support/cli";
import { exponential, padeInput, padeTable, SPOILED } from "../../../support/rational";
import { fromRows } from "../../../support/rows";
import { attempt, fact } from "../../../support/tasks";

test("each check catches its own kind of fault", () => {
  const result = padeTable(SPOILED);
  const table = tableOf(result);
  const problem = { a: toOperand(padeInput(SPOILED)), vectors: false, options: {} };
  const failures = (change) =>
    verifyTable(problem, { ...result, extra: { ...table, ...change } })
      .filter(({ passed }) => !passed)
      .map(({ name }) => name);
  const withEntry = (m, n, change) => ({
    entries: table.entries.map((old, at) => (at === indexOf([m, n]) ? { ...old, ...change } : old)),
  });
  expect(failures({})).toEqual([]);
  expect(failures({ entries: table.entries.slice(0, -1) })).toEqual(["completeness"]);
  expect(failures(withEntry(1, 0, { p: ["3", "-1/2"] }))).toEqual(["interpolation"]);
  expect(failures(withEntry(3, 2, { unattainable: [] }))).toEqual(["interpolation"]);
  expect(failures(withEntry(1, 0, { b: "1" }))).toEqual(["degrees"]);
  const timesZPlusThree = { p: ["6", "5", "1"], q: ["3", "4", "1"] };
  expect(failures(withEntry(2, 2, timesZPlusThree))).toContain("least-degree");
  expect(failures({ blocks: [{ start: [1, 1], path: "AAAUUU" }] })).toEqual(["blocks"]);
});

test("the staircase of the exponential converges at the chosen point", () => {
  const result = padeTable({ series: exponential(21) }, { at: "1" });
  expect(fact(result, "value")).toBe(Math.E);
  const [changes] = result.trace.series.at(-1)!.curves;
  expect(changes.slice(0, 3)).toEqual([1, 1, 0.25]);
  expect(changes.at(-1)).toBeLessThan(1e-20);
  expect(fact(padeTable({ series: [1, 1, 1] }, { at: "1" }), "value")).toBe("a pole");
});

test("a matrix of two columns holds knots and values, and one column a series", () => {
  const entries = (rows) => tableOf(attempt({ task: "newton-pade" }, fromRows(rows))).entries;
  const points = [0, 1].map((z) => [z, 0.1 + z]);
  expect(entries(points)[1].p).toEqual(["1/10", "1"]);
  expect(entries([[2], [0.3]])[1].p).toEqual(["2", "3/10"]);
  expect(() => entries([0, 1].map((z) => [z, z, z]))).toThrow("this is 2 × 3");
});

test("a number that was probably rounded draws a warning", () => {
  expect(padeTable({ series: [1, 1 / 3] }).warnings).toEqual([expect.stringContaining("0.3333")]);
  expect(padeTable({ series: [1, String(1 / 3)] }).warnings).toEqual([]);
});

test("the report maps the blocks and writes out an approximant", async () => {
  const input = '{"series": [1, 0, "-1/2", 0, "1/24"]}';
  const { stdout } = await runCli(["newton-pade", "-"], { input });
  expect(stdout).toContain("    0  a  a  c  c  ·\n    1  a  a  c  c\n");
  expect(stdout).toContain("p =  12 − 5 z²\n  q =  12 + z²");
});

const count = (length, item) => Array.from({ length }, (_, k) => item(k));

test.each([
  [{ type: "newton-pade" }, '"knots" is missing'],
  [{ series: 3 }, '"series" is not a list'],
  [{ series: [] }, "at least one value"],
  [{ series: [1], knots: [0] }, "cannot take both"],
  [{ knots: [0, 1], values: [1] }, '"knots" has 2 and "values" 1'],
  [{ knots: [0, 1, "0/2"], values: [1, 2, 3] }, "Knots 1 and 3 are both 0"],
  [{ series: [1, "1/0"] }, 'Item 2 of "series" is "1/0"'],
  [{ series: [NaN] }, "not a finite decimal"],
  [{ series: [[1, 2]] }, "not a finite decimal"],
  [{ series: ["1e999"] }, "too large"],
  [{ series: ["1".repeat(500)] }, "longer than"],
  [{ series: count(62, () => 1) }, "at most 61 values, and there are 62"],
  [{ series: count(61, (k) => `1/${10n ** 300n + BigInt(k)}`) }, /Keep the first \d+ values/],
])("refuses bad input %#", (document, message) => {
  expect(() => padeTable(document)).toThrow(message);
});
