import { expect, test } from "vitest";
import { layOut } from "../../../webview/chart/frame";
import { placeLabels } from "../../../webview/chart/labels";
import { fitAxis } from "../../../webview/chart/scale";
import { histogram } from "../../../webview/spectrum/histogram";
import { chooseLevels, levelAt, traceContours } from "../../../webview/spectrum/plane/contours";
import { discPath, fitPlane } from "../../../webview/spectrum/plane/layer";

const size = { width: 500, height: 300 };
const linear = (domain) => ({ kind: "linear", domain, label: "" });

test("zero has its own row, beneath every value of a log axis", () => {
  const frame = layOut(size, { x: linear([0, 1]), y: fitAxis([1e300, 5e-324, 0], "log", "") });
  expect(frame.y.at(5e-324)).toBeLessThanOrEqual(frame.yBreak);
  expect(frame.y.at(0)).toBeGreaterThan(frame.yBreak + 10);
  expect(frame.yTicks[0]).toEqual({ value: 0, label: "0" });
});

test("a histogram counts what is in view, in equal bins of the axis", () => {
  const values = Float64Array.of(0, 2, 20, 21, 2e10, 1e12, Infinity);
  const counts = histogram(values, { kind: "log", domain: [1, 1e11] });
  expect([...counts]).toEqual([1, 2, 0, 0, 0, 0, 0, 0, 0, 0, 1]);
});

test("the contours of the distance from a point are circles of their own radius", () => {
  const grid = { spacing: 1 / 32, firstCol: -64, firstRow: -48, cols: 160, rows: 100 };
  const distance = (re, im) => Math.hypot(re - 0.51, im + 0.1);
  const levels = Float64Array.from({ length: 16000 }, (_, at) =>
    Math.log10(distance(((at % 160) - 64) / 32, (Math.floor(at / 160) - 48) / 32)),
  );
  const whole = traceContours({ ...grid, levels }, -16).filter(({ level }) => level <= 0);
  expect(whole.map(({ text }) => text)).toEqual(["1", "0.5"]);
  for (const { text, rings } of whole) {
    for (const point of rings.flat()) expect(distance(...point)).toBeCloseTo(Number(text), 3);
  }
  expect(levelAt({ ...grid, levels }, 1.51, -0.1)).toBeCloseTo(0, 3);
});

test("no contour lies below the rounding level", () => {
  const levels = Float64Array.from({ length: 201 }, (_, at) => -at / 10);
  expect(chooseLevels(levels, -15).map(({ level }) => level)).toEqual([
    -2, -4, -6, -8, -10, -12, -14,
  ]);
  expect(chooseLevels(levels, 1)).toEqual([]);
});

test.each([1, 1e-300, 1e300])(
  "a real spectrum and its discs fill the plane at scale %d",
  (scale) => {
    const discs = [-1, 1].map((re) => ({ re: re * scale, im: 0, radius: scale / 4 }));
    const { x, y } = fitPlane(discs, 0.05);
    const frame = layOut(size, { x: linear(x), y: linear(y), equalUnits: "widen" });
    const radii = [...discPath(discs, frame).matchAll(/a([\d.]+)/g)].map(
      ([, r]) => r / frame.width,
    );
    expect(radii).toEqual(Array(4).fill(expect.closeTo(1 / 11, 3)));
  },
);

test("a label keeps clear of the edge, of dots and of other labels", () => {
  const places = [2, 50, 100, 110, 200].map((x) => ({ x, y: 50, text: "10⁻⁴" }));
  const placed = placeLabels([places, places, places], size, [{ x: 55, y: 52 }]);
  expect(placed.map(({ x }) => x)).toEqual([100, 200]);
});
