import { expect, test } from "vitest";
import { layOut } from "../../../webview/chart/frame";
import { moveView } from "../../../webview/chart/view";

const axis = (domain, kind = "linear") => ({ kind, domain, label: "" });
const home = { x: axis([0, 8]), y: axis([1e-8, 1], "log") };
const frameOf = (spec) => layOut({ width: 500, height: 300 }, spec);
const near = (list) => list.map((value) => expect.closeTo(value, 9));

test("a zoom keeps the point under the pointer, on linear and log axes", () => {
  const frame = frameOf(home);
  const about = { x: frame.x.at(2), y: frame.y.at(1e-4) };
  const view = moveView(frame, home, "within", { factor: 2, about });
  expect(view.x).toEqual(near([1, 5]));
  expect(view.y.map(Math.log10)).toEqual(near([-6, -2]));
});

test("a confined view stops at the edge, and a free one goes past it", () => {
  const frame = frameOf({ ...home, x: axis([1, 5]) });
  const slide = { x: frame.width, y: 0 };
  expect(moveView(frame, home, "across", { slide }).x).toEqual(near([0, 4]));
  expect(moveView(frame, home, "free", { slide }).x).toEqual(near([-3, 1]));
  expect(moveView(frame, home, "across", { factor: 0.25 })).toBeUndefined();
});

test("zooming stops before ticks run together or overflow", () => {
  const frame = frameOf(home);
  for (const factor of [1e15, 1e-310]) {
    expect(moveView(frame, home, "free", { factor }).x).toEqual(near([0, 8]));
  }
});
