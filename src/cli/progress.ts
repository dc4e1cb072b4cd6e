import type { Listener } from "../jobs/recorder";
import type { Progress } from "../jobs/result";
import type { Printer } from "./terminal";

const CELLS = 24;

/** A job that ends sooner shows no bar, which would only flicker. */
const PATIENCE_MILLISECONDS = 200;

/** A one-line bar for the current stage. Solving blocks timers, so the solver's reports draw it. */
export class ProgressBar implements Listener {
  private readonly start = performance.now();
  private shown = false;

  constructor(private readonly printer: Printer) {}

  onProgress({ stage, fraction }: Progress): void {
    const elapsed = performance.now() - this.start;
    if (elapsed < PATIENCE_MILLISECONDS) return;
    const bar = "█".repeat(Math.floor(fraction * CELLS)).padEnd(CELLS, "░");
    const percent = String(Math.floor(100 * fraction)).padStart(3);
    this.printer.rewrite(`${bar} ${percent}%  ${(elapsed / 1000).toFixed(1)} s  ${stage}`);
    this.shown = true;
  }

  clear(): void {
    if (this.shown) this.printer.rewrite("");
  }
}
