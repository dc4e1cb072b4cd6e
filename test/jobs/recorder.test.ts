import { expect, test } from "vitest";
import { bandSilhouette } from "../../src/engine/observer";
import { Recorder } from "../../src/jobs/recorder";

function recorded(work) {
  const recorder = new Recorder();
  recorder.stage("iteration");
  work(recorder);
  return recorder.trace();
}

test("a short series is kept whole, with null for what is not finite", () => {
  const { series } = recorded((recorder) => {
    [1, [2, 5], NaN].forEach((value) => recorder.step("residual", value));
  });
  expect(series[0].steps).toEqual([1, 2, 3]);
  expect(series[0].curves[0]).toEqual([1, 2, null]);
  expect(series[0].curves[1]).toEqual([null, 5, null]);
});

test.each([1023, 1024, 1025, 100_003])("%d steps are thinned evenly, with both ends", (total) => {
  const { series, counts } = recorded((recorder) => {
    for (let step = 1; step <= total; step++) recorder.step("residual", 1 / step);
  });
  const { steps, curves } = series[0];
  expect(steps.length).toBeGreaterThanOrEqual(512);
  expect(steps.length).toBeLessThanOrEqual(1024);
  expect([steps[0], steps.at(-1), counts.residual]).toEqual([1, total, total]);
  expect(new Set(steps.slice(1, -1).map((step, i) => step - steps[i])).size).toBe(1);
  expect(curves[0]).toEqual(steps.map((step) => 1 / step));
});

test("a rare event survives among frequent ones, whose count stays exact", () => {
  const { series, counts } = recorded((recorder) => {
    for (let step = 1; step <= 10_000; step++) {
      recorder.step("residual", 1);
      recorder.event("shift", step);
      if (step === 4321) recorder.event("restart");
    }
  });
  expect(series[0].events.length).toBeLessThanOrEqual(257);
  expect(series[0].events).toContainEqual({ kind: "restart", step: 4321 });
  expect(counts.shift).toBe(10_000);
});

test("an event before the first step is marked on it", () => {
  const { series } = recorded((recorder) => {
    recorder.event("split");
    recorder.step("residual", 1);
  });
  expect(series[0].events).toEqual([{ kind: "split", step: 1 }]);
});

test("stages that alternate, and the outline of a large form, stay small", () => {
  const { stages, forms } = recorded((recorder) => {
    for (let round = 0; round < 100; round++) recorder.stage(round % 2 ? "iteration" : "update");
    recorder.form("band", bandSilhouette({ rows: 1e6, cols: 1e6 }, 0, 1));
  });
  expect(stages.map(({ id }) => id)).toEqual(["iteration", "update"]);
  expect(forms[0].spans.length).toBe(64);
  expect(forms[0].spans.at(-1)).toEqual([999_999, 999_998, 999_999]);
});
