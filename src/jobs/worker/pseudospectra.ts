/** The entry point of the thread that computes pseudospectra. It keeps one matrix's Schur form. */
import { setThreads } from "../../engine/kernels/pool";
import type { Matrix } from "../../engine/matrix/matrix";
import { Portrait, type Window } from "../../engine/spectrum/portrait";
import { Resolvent } from "../../engine/spectrum/resolvent";
import { loadEngine } from "../engine";
import { describeFailure, Refusal } from "../failure";
import type { Pseudospectra } from "./queries/spectrum-types";
import { connectToParent } from "./link/thread";

export interface PseudospectraCalls {
  /** The first call brings the matrix. */
  refine(parameters: {
    matrix?: Matrix;
    window: Omit<Window, "cells">;
    threads: number;
  }): Pseudospectra;
}

/** A call returns after about this long, so that the next can bring another window. */
const SLICE_MILLISECONDS = 200;
/** Points times order squared, between looks at the clock. */
const BATCH_WORK = 1e7;

let held: { portrait: Portrait; roundingLevel: number; order: number } | undefined;

connectToParent<object, PseudospectraCalls>(
  {
    refine: ({ matrix, window, threads }) => {
      loadEngine();
      setThreads(threads);
      if (matrix) {
        const resolvent = new Resolvent(matrix);
        const { roundingLevel } = resolvent;
        held = { portrait: new Portrait(resolvent), roundingLevel, order: matrix.rows };
      }
      if (!held) throw new Refusal("The Schur form of this matrix could not be found.");
      const { portrait, roundingLevel, order } = held;
      const [width, height] = [window.re, window.im].map(([from, to]) => to - from);
      const cells = cellsAlongLongerSide(order) * Math.min(1, width / height);
      const batch = 4 * threads * Math.ceil(Math.min(256, BATCH_WORK / order ** 2 / (4 * threads)));
      const deadline = performance.now() + SLICE_MILLISECONDS;
      const pause = (): boolean => performance.now() > deadline;
      return { ...portrait.refine({ ...window, cells }, batch, pause), roundingLevel };
    },
  },
  describeFailure,
);

/** A point costs O(n²), so large matrices stop at a coarser grid. */
function cellsAlongLongerSide(order: number): number {
  return order <= 500 ? 144 : order <= 1000 ? 72 : 40;
}
