import { join } from "node:path";
import type { Matrix } from "../../../engine/matrix/matrix";
import type { Window } from "../../../engine/spectrum/portrait";
import { Refusal } from "../../failure";
import type { PseudospectraCalls } from "../pseudospectra";
import { Thread } from "../link/thread";
import type { Pseudospectra } from "./spectrum-types";

/** Beyond this order, the Schur form takes minutes and the triangles take gigabytes. */
const LARGEST_ORDER = 3000;
const IDLE_MILLISECONDS = 300_000;

/** The keeper's end of the thread that computes pseudospectra, which starts when first needed. */
export class PseudospectraClient {
  private current?: { matrix: Matrix; thread: Thread<PseudospectraCalls, object> };
  private idleTimer?: NodeJS.Timeout;

  async refine(
    matrix: Matrix,
    window: Omit<Window, "cells">,
    threads: number,
  ): Promise<Pseudospectra> {
    if (matrix.rows > LARGEST_ORDER) {
      throw new Refusal(
        `Pseudospectra need a dense Schur form, so at most order ${LARGEST_ORDER}.`,
      );
    }
    const fresh = this.current?.matrix !== matrix || !this.current.thread.open;
    if (fresh) this.stop();
    this.current ??= { matrix, thread: new Thread(join(__dirname, "pseudospectra.js"), {}) };
    const { thread } = this.current;
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => this.stop(), IDLE_MILLISECONDS);
    return thread.call("refine", { matrix: fresh ? matrix : undefined, window, threads });
  }

  stop(): void {
    clearTimeout(this.idleTimer);
    void this.current?.thread.end();
    this.current = undefined;
  }
}
