import { expect, test } from "vitest";
import { byteCount, complexNumber } from "../../src/cli/arguments";

test.each([
  ["0", 0, 0],
  ["-1.5e-3", -0.0015, 0],
  ["12i", 0, 12],
  ["1e+2j", 0, 100],
  ["-i", 0, -1],
  ["1 + .5i", 1, 0.5],
  ["-2e-1-3E2J", -0.2, -300],
])("reads %s as a complex number", (text, re, im) => {
  expect(complexNumber(text)).toEqual({ re, im });
});

test.each(["", "-", "1+2", "1 2", "i1", "NaN", "1e999", "1,5"])("refuses the target %j", (text) => {
  expect(() => complexNumber(text)).toThrow("real or complex");
});

test("reads sizes, which need a unit", () => {
  expect(["500MB", "2g", "1.5KiB"].map(byteCount)).toEqual([5e8, 2e9, 1536]);
  expect(() => byteCount("500")).toThrow("with a unit");
});
