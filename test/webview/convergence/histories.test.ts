import { expect, test } from "vitest";
import type { Series } from "../../../src/jobs/result";
import { levelsOf, principalSeries, scaleOf } from "../../../webview/convergence/histories";

function series(id: string, parts: Partial<Series> = {}): Series {
  const labels = { title: id, step: "Step", value: "Value", scale: "linear" } as const;
  return { id, ...labels, steps: [1, 2, 3], curves: [[3, 2, 1]], events: [], ...parts };
}

test("a finished job opens with a breakdown, else the method's own history, else the last", () => {
  const broken = series("qrt-condition", { events: [{ kind: "breakdown", step: 2 }] });
  const [sweeps, secular] = [series("qr-sweep"), series("secular-residual")];
  expect(principalSeries([broken, sweeps], "qrt")).toBe(broken);
  expect(principalSeries([series("profile-size"), sweeps], "profile-qr")?.id).toBe("profile-size");
  expect(principalSeries([sweeps, secular], "newton")).toBe(sweeps);
  expect(principalSeries([sweeps, secular], "divide-conquer")).toBe(secular);
  expect(principalSeries([secular], "cholesky")).toBe(secular);
  expect(principalSeries([], "householder")).toBeUndefined();
});

test("only Ritz values that are positive and far apart turn to a log axis", () => {
  expect(scaleOf(series("ritz-values", { curves: [[1e9, null, 1]] }))).toBe("log");
  expect(scaleOf(series("ritz-values", { curves: [[1e9, 1, -1]] }))).toBe("linear");
  expect(scaleOf(series("profile-size", { curves: [[1e9, 2, 1]] }))).toBe("linear");
});

test("a constant curve is a level only if it is named", () => {
  const curves = [
    [1, 2, 3],
    [9, 9, 9],
  ];
  expect(levelsOf(series("qrt-condition", { curves, legend: ["Condition", "Limit"] }))).toEqual([
    1,
  ]);
  expect(levelsOf(series("ritz-values", { curves }))).toEqual([]);
});
