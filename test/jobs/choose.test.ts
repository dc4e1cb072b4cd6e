import { expect, test } from "vitest";
import { NotConverged } from "../../src/engine/errors";
import { solve } from "../../src/jobs/solve";
import { fromRows } from "../support/rows";
import { bidding, installToyTask, wrongEntries } from "../support/toy-task";

const run = (request = {}, rows = [[1, 2]]) =>
  solve({ task: "toy", ...request }, [{ name: "A", matrix: fromRows(rows) }]);

const best = { id: "best", suits: bidding("fastest") };

test("auto takes the strongest bid, and gives its reason", () => {
  installToyTask({}, best, { id: "shy", suits: undefined });
  expect(run()).toMatchObject({ method: "best", reason: "It is fastest.", warnings: [] });
  expect(run({ method: "shy" }).method).toBe("shy");
});

test("auto passes over a method that refuses, and naming it tells which fit", () => {
  installToyTask({}, { ...best, refuses: () => "it is not square" });
  expect(run().method).toBe("copy");
  expect(() => run({ method: "best" })).toThrow(/it is not square.*fit it: copy/);
});

test("memory is refused before a method runs", () => {
  installToyTask({ memory: () => 2e6 }, { ...best, memory: () => 5e6, run: expect.unreachable });
  expect(run({ memoryLimit: 3e6 }).method).toBe("copy");
  expect(() => run({ memoryLimit: 1e6 })).toThrow(/needs about 2 MB.*limit is 1 MB/);
});

test("auto falls back after a failed check and says so; a named method never does", () => {
  installToyTask({}, { ...best, run: wrongEntries });
  const result = run();
  expect(result).toMatchObject({ method: "copy", checks: { passed: true } });
  expect(result.warnings).toEqual([expect.stringMatching(/from best to copy.*first-entry/)]);
  expect(run({ method: "best" })).toMatchObject({ method: "best", checks: { passed: false } });
});

test("auto falls back when an iteration reaches its cap", () => {
  const stall = () => {
    throw new NotConverged(30, 2);
  };
  installToyTask({}, { ...best, run: stall });
  expect(run().trace.counts.fallback).toBe(1);
  expect(() => run({ method: "best" })).toThrow(NotConverged);
});

test("options reach the method that declares them, and no other takes them", () => {
  installToyTask({}, { ...best, options: [{ name: "blocks", type: "integer", default: 2 }] });
  expect(run({ options: { blocks: "3" } }).options).toEqual({ blocks: 3 });
  expect(() => run({ method: "copy", options: { blocks: 3 } })).toThrow("not an option of copy");
  expect(() => run({ options: { block: 3 } })).toThrow("not an option of toy");
});

test("refuses an unknown method, clashing subsets and a NaN, each by name", () => {
  installToyTask({});
  expect(() => run({ method: "magic" })).toThrow(/no method "magic".*auto, copy/);
  expect(() => run({ which: "largest", near: { re: 0, im: 0 } })).toThrow("not both");
  expect(() => run({}, [[1, NaN]])).toThrow("row 1, column 2 is NaN");
});
