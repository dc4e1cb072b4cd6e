import { resolve } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { Keepers } from "../../src/extension/keepers";

test("a spare is handed out once, and one that nobody takes is ended", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const keepers = new Keepers(resolve("dist/keeper.js"));
  const prepared = () => {
    keepers.prepare();
    vi.advanceTimersToNextTimer();
    return keepers.spare.keeper;
  };
  const first = prepared();
  expect(keepers.take(() => {})).toBe(first);
  const second = prepared();
  vi.runAllTimers();
  expect([first.open, second.open]).toEqual([true, false]);
  await first.end();
});
