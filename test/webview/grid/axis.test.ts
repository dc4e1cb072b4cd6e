import { expect, test } from "vitest";
import { ScrollAxis } from "../../../webview/grid/axis";

test.each([100, 5e7])("each of %d items can be scrolled wholly into view", (count) => {
  const axis = new ScrollAxis(count, 22, 300);
  const furthest = axis.length - 300;
  expect(axis.visible(furthest).end).toBe(count);
  for (const index of [0, 17, count / 2, count - 1]) {
    for (const from of [0, furthest]) {
      const place = axis.place(index, axis.reveal(index, from));
      expect(place).toBeGreaterThanOrEqual(0);
      expect(place + 22).toBeLessThanOrEqual(300.001);
    }
  }
});
