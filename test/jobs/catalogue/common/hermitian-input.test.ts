import { expect, test } from "vitest";
import { solve } from "../../../../src/jobs/solve";
import { fromRows } from "../../../support/rows";

test("one huge entry does not make a matrix pass for symmetric", () => {
  const matrix = fromRows([
    [0.1, 0, 7],
    [3, 0.5, 5],
    [0, 0, 1e100],
  ]);
  const run = (method: string) => solve({ task: "eig", method }, [{ name: "A", matrix }]);
  expect([...run("auto").values.re]).toEqual([0.1, 0.5, 1e100]);
  expect(() => run("bisection")).toThrow("entry (2, 1) does not mirror entry (1, 2)");
});
