import type { Frame } from "playwright-core";
import { saveMatrix } from "../src/jobs/export";
import { openEditor } from "./support/editor";
import { randomSquare, report } from "./support/measure";

const RUNS = 5;
/** Longer than the spare threads take to get ready. */
const PAUSE_MILLISECONDS = 2200;

/** Source for the page: resolves with the clock's time at the frame that has the three plots. */
const PLOTTED = `new Promise(function look(resolve) {
  const drawn = [".spectrum .curve", ".convergence .plot svg", '.pattern canvas[aria-busy="false"]'];
  const ready = document.querySelector('.inspector[data-phase="ready"]');
  if (ready && drawn.every((part) => document.querySelector(part))) {
    requestAnimationFrame(() => resolve(Date.now()));
  } else requestAnimationFrame(() => look(resolve));
})`;

/** The time from Compute SVD on a 100 x 100 matrix to its plots, in real VS Code. */
export async function run(): Promise<void> {
  const editor = await openEditor();
  const time = async (file: string, plotted: () => Promise<number>): Promise<number> => {
    await editor.page.waitForTimeout(PAUSE_MILLISECONDS);
    const start = Date.now();
    const [, end] = await Promise.all([editor.command("matrixInspector.svd", file), plotted()]);
    return (end - start) / 1000;
  };
  const inNew = (file: string): Promise<number> =>
    time(file, async () => (await editor.inspector(file)).evaluate(PLOTTED));
  const inOpen = (file: string, frame: Frame): Promise<number> =>
    time(file, async () => {
      await frame.locator(".spectrum .curve").waitFor({ state: "attached" });
      return frame.evaluate(PLOTTED);
    });
  try {
    const files = Array.from({ length: RUNS + 1 }, (_, run) => `random-${run}.mtx`);
    for (const file of files) await saveMatrix(randomSquare(100), editor.path(file));
    const fresh: number[] = [];
    for (const file of files) fresh.push(await inNew(file));
    const [cold] = fresh.splice(0, 1);
    summarize("a new inspector", fresh, `; ${cold.toFixed(2)} s with activation`);

    const again: number[] = [];
    const frame: Frame = await editor.inspector(files[RUNS]);
    for (let run = 0; run < RUNS; run++) {
      // Without plots on show, those that appear are the new run's.
      await saveMatrix(randomSquare(100), editor.path(files[RUNS]), { overwrite: true });
      await editor.command("matrixInspector.inspect", files[RUNS]);
      again.push(await inOpen(files[RUNS], frame));
    }
    summarize("an open inspector", again);
  } finally {
    await editor.close();
  }
}

function summarize(where: string, seconds: number[], note = ""): void {
  const sorted = seconds.toSorted((a, b) => a - b);
  const range = `${sorted[0].toFixed(2)} to ${sorted[RUNS - 1].toFixed(2)} s${note}`;
  report(`Command to plots, 100 x 100, ${where}: median in s`, sorted[RUNS >> 1], "< 0.5", range);
}
