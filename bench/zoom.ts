import type { Frame } from "playwright-core";
import { poisson } from "../src/engine/gallery/operators";
import { randomSparse } from "../src/engine/gallery/random";
import type { Matrix } from "../src/engine/matrix/matrix";
import { Random } from "../src/engine/random";
import { saveMatrix } from "../src/jobs/export";
import { openEditor } from "./support/editor";
import { randomSquare, report } from "./support/measure";

const ORDER = 1e6;
/** Five million entries each. */
const MATRICES: Record<string, { file: string; make(): Matrix }> = {
  scattered: {
    file: "scattered.mtx",
    make: () => randomSparse({ rows: ORDER, cols: ORDER }, 5, "real", new Random(1)),
  },
  banded: { file: "banded.mtx", make: () => poisson(ORDER, 2) },
  full: { file: "full.npy", make: () => randomSquare(2237) },
};
/** In and out among the widest views, which hold the most entries. */
const KEYS = "+-++--+++---";

/** The time from a key to the finished picture in real VS Code, beginning as the statistics do. */
export async function run(part?: string): Promise<void> {
  const editor = await openEditor();
  try {
    for (const name of part ? [part] : Object.keys(MATRICES)) {
      const { file, make } = MATRICES[name];
      await saveMatrix(make(), editor.path(file));
      await editor.command("matrixInspector.inspect", file);
      const frame: Frame = await editor.inspector(file);
      await frame.locator('.pattern canvas[aria-busy="false"]').waitFor();
      const overlapped = (await frame.locator(".statistics dd").count()) === 0;
      const times: number[] = [];
      for (const key of KEYS) times.push(await frame.evaluate(timeZoom(key)));
      const [first] = times;
      times.sort((a, b) => a - b);
      report(
        `Zoom on 5 million entries, ${name}: slowest redraw in ms`,
        times[times.length - 1],
        "< 200",
        `first ${first.toFixed(0)} ms, median ${times[times.length >> 1].toFixed(0)} ms${overlapped ? ", begun during the statistics" : ""}`,
      );
      await editor.reset();
    }
  } finally {
    await editor.close();
  }
}

/** Source for the page: resolves with the milliseconds until the frame after the new tile's. */
function timeZoom(key: string): string {
  return `new Promise((resolve) => {
    const canvas = document.querySelector(".pattern canvas");
    const start = performance.now();
    const observer = new MutationObserver(() => {
      if (canvas.ariaBusy === "true") return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    observer.observe(canvas, { attributeFilter: ["aria-busy"] });
    const event = new KeyboardEvent("keydown", { key: "${key}" });
    document.querySelector(".pattern .probe").dispatchEvent(event);
  })`;
}
