import { expect, test } from "vitest";
import { element, escapeText, paint } from "../../../webview/export/markup";

test("a name stays text, and loses what XML cannot hold", () => {
  expect(element("text", { id: '"><b' }, escapeText("<i>&\u0000\ud800σ"))).toBe(
    '<text id="&#34;&#62;&#60;b">&#60;i&#62;&#38;σ</text>',
  );
});

test("computed colours become hexadecimal, with their opacity apart", () => {
  expect(paint("fill", "color(srgb 1 0.2 0 / 0.5)", 0.5)).toEqual({
    fill: "#ff3300",
    "fill-opacity": 0.25,
  });
  expect(paint("stroke", "rgb(1, 2, 3)").stroke).toBe("#010203");
  expect(paint("fill", "rgba(0, 0, 0, 0)").fill).toBe("none");
  expect(paint("fill", "none").fill).toBe("none");
});
