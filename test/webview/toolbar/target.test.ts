import { expect, test } from "vitest";
import { formatTarget, parseTarget } from "../../../webview/toolbar/target";

test.each([
  ["2.5", 2.5, 0],
  ["−1e-3", -0.001, 0],
  ["i", 0, 1],
  ["-j", 0, -1],
  ["1e-2i", 0, 0.01],
  ["1 - 2i", 1, -2],
  ["-1e+2+3e-9i", -100, 3e-9],
])("reads the target %s, and writes it so that it reads back", (text, re, im) => {
  expect(parseTarget(text)).toEqual({ re, im });
  expect(parseTarget(formatTarget({ re, im }))).toEqual({ re, im });
});

test.each(["two", "1+", "1+2+3i", "pi"])("%s is no target", (text) => {
  const { re, im } = parseTarget(text);
  expect(re + im).toBeNaN();
});
