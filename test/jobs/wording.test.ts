import { expect, test } from "vitest";
import { upperFigure } from "../../src/jobs/wording";

test("a bound is rounded up", () => {
  const bounds = [0, 20, 24, 26, 9.4e-12, 3e-13, 1.2e300, Infinity];
  expect(bounds.map((bound) => upperFigure(bound, 1)).join(" ")).toBe(
    "0 20 30 30 1e-11 3e-13 2e300 infinite",
  );
  expect(upperFigure(0.1234)).toBe("0.13");
});
