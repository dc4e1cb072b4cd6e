import type { Frame, Page } from "playwright-core";
import { saveMatrix } from "../src/jobs/export";
import { openEditor } from "./support/editor";
import { randomSquare, report } from "./support/measure";

const RUNS = 5;
/** Longer than the spare threads take to get ready. */
const PAUSE_MILLISECONDS = 1800;

/** Source for the page: resolves with the clock's time at the frame that has the three plots. */
const PLOTTED = `new Promise(function look(resolve) {
  const drawn = [".spectrum .curve", ".convergence .plot svg", '.pattern canvas[aria-busy="false"]'];
  if (drawn.every((part) => document.querySelector(part))) {
    requestAnimationFrame(() => resolve(Date.now()));
  } else setTimeout(() => look(resolve), 5);
})`;
/** When VS Code had the empty frame ready for the page. */
const FRAMED = `performance.timeOrigin + performance.getEntriesByType("navigation")[0].responseEnd`;

/** The time from Compute SVD on a 100 x 100 matrix to its plots, in real VS Code. */
export async function run(): Promise<void> {
  const editor = await openEditor();
  const page: Page = editor.page;
  const [fresh, framing, open]: number[][] = [[], [], []];
  const time = async (file: string, frame: () => Promise<Frame>): Promise<number[]> => {
    const start = Date.now();
    const plotted = frame().then(async (shown) => [
      await shown.evaluate<number>(PLOTTED),
      await shown.evaluate<number>(FRAMED),
    ]);
    await editor.command("matrixInspector.svd", file);
    return (await plotted).map((end) => (end - start) / 1000);
  };
  // Polling for the frame would compete with it for the processor.
  const newFrame = (): Promise<Frame> =>
    page.waitForEvent("framenavigated", (frame) => frame.url().includes("fake.html"));
  try {
    for (let run = 0; run <= RUNS; run++) {
      const [file, other] = [`random-${run}.mtx`, `inspected-${run}.mtx`];
      for (const name of [file, other]) await saveMatrix(randomSquare(100), editor.path(name));
      await page.waitForTimeout(PAUSE_MILLISECONDS);
      await editor.reset();
      const [plots, frame] = await time(file, newFrame);
      fresh.push(plots);
      framing.push(frame);
      if (run === 0) continue;
      await page.waitForTimeout(PAUSE_MILLISECONDS);
      await editor.command("matrixInspector.inspect", other);
      const inspected: Frame = await editor.settled(other);
      open.push((await time(other, async () => inspected))[0]);
    }
    const note = `VS Code's empty frame ${median(framing.slice(1)).toFixed(2)} s`;
    summarize("a new inspector", fresh.slice(1), `; ${note}; first use ${fresh[0].toFixed(2)} s`);
    summarize("an open inspector", open);
    await timeCancel(editor);
  } finally {
    await editor.close();
  }
}

/** From the click to the message, in the midst of a threaded reduction. */
async function timeCancel(editor: Awaited<ReturnType<typeof openEditor>>): Promise<void> {
  await saveMatrix(randomSquare(2400), editor.path("large.npy"));
  const finished = editor.command("matrixInspector.svd", "large.npy");
  const frame: Frame = await editor.settled("large.npy", "solving");
  await frame.locator(".convergence .plot svg").first().waitFor();
  const start = Date.now();
  await frame.getByRole("button", { name: "Cancel" }).click();
  await Promise.all([frame.getByText("Cancelled.").waitFor(), finished]);
  report("Cancel during an SVD of order 2400: seconds", (Date.now() - start) / 1000, "< 1", "");
}

function median(seconds: number[]): number {
  return seconds.toSorted((a, b) => a - b)[seconds.length >> 1];
}

function summarize(where: string, seconds: number[], note = ""): void {
  const range = [Math.min, Math.max].map((end) => end(...seconds).toFixed(2)).join(" to ");
  const what = `Command to plots, 100 x 100, ${where}: median in s`;
  report(what, median(seconds), "< 0.5", `${range} s${note}`);
}
