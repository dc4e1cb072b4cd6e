import { expect, test } from "vitest";
import { formatExact, formatNumber } from "../../../webview/chart/format";
import { layOut } from "../../../webview/chart/frame";
import { linePath } from "../../../webview/chart/paths";
import { fitDomain, makeScale, makeTicks } from "../../../webview/chart/scale";

test("numbers are short for reading, and exact for copying", () => {
  const short = [0, 18888.13, 0.25, -1.5e-12, 1e300, 2e10, Infinity].map((x) => formatNumber(x));
  expect(short).toEqual(["0", "18,888", "0.25", "−1.5e−12", "1e300", "2e10", "∞"]);
  for (const value of [Math.PI, 1e-5 / 3, 5e-324]) expect(Number(formatExact(value))).toBe(value);
  expect(formatExact(1, -2)).toBe("1-2i");
});

test.each([
  ["log", [5e-324, 1e308]],
  ["log", [2, 3]],
  ["log", [0.3, 4]],
  ["log", [1, 1 + 2e-16]],
  ["linear", [-1e300, 1e300]],
  ["linear", [0]],
])("a %s axis places %j, with distinct labels", (kind, values) => {
  const axis = { kind, domain: fitDomain(values, kind) };
  const labels = makeTicks(axis, 5).map((tick) => tick.label);
  expect(labels.length).toBeGreaterThan(1);
  expect(new Set(labels).size).toBe(labels.length);
  for (const value of values) {
    expect(Math.abs(makeScale(axis, [0, 100]).at(value) - 50)).toBeLessThanOrEqual(50);
  }
});

test.each(["shrink", "widen"])("equal units by %s", (equalUnits) => {
  const axis = (end) => ({ kind: "linear", domain: [0, end], label: "" });
  const { x, y } = layOut({ width: 600, height: 300 }, { x: axis(3), y: axis(4), equalUnits });
  expect(x.at(1) - x.at(0)).toBeCloseTo(y.at(0) - y.at(1), 0);
});

test("a line through many points is short, and keeps its spike", () => {
  const path = linePath(1e5, (index) => [index / 1000, index === 54321 ? 77 : 0]);
  expect(path.length).toBeLessThan(3000);
  expect(path).toContain(" 77.0");
});
