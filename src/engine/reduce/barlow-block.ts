/**
 * Barlow's bidiagonalization by panels (Bosner, 2006). Within a panel the current matrix is
 * A − X·Wᴴ, so a step reads the later columns once, and only the panel's end writes them.
 */
import { sweepColumns } from "../kernels/column-sweep";
import { fill, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { defineTask, partsFor, shareStart } from "../kernels/pool";
import { multiply, multiplyAdd, productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import { type Observer, unobserved } from "../observer";
import { type OneSidedReduction, OneSidedState } from "./barlow";
import { reflectSweptRow } from "./bidiagonalize";

/** Entries of the later columns that repay a thread. */
const GRAIN = 12_000;

/** Takes what `barlow` takes, and (m + n)·width more entries. */
export function blockBarlow(
  a: Dense,
  width: number,
  observer: Observer = unobserved,
): OneSidedReduction {
  const state = new OneSidedState(a, observer);
  for (let start = 0; start < a.cols; start += width) {
    const end = Math.min(a.cols, start + width);
    scoped(() => {
      const x = Dense.allocate(a.rows, end - start, a.field);
      const w = Dense.allocate(a.cols, end - start, a.field);
      for (let k = start; k < end; k++) {
        const used = k - start + 1;
        scoped(() => step(state, k, x.columnRange(0, used), w.columnRange(0, used)));
      }
      if (end === a.cols) return;
      multiplyAdd(a.block(0, end), x, w.block(end, 0).adjoint(), -1);
      observer.count("panel-updates", 1);
    });
  }
  return state.finish();
}

/** Step k, which fills in the last columns of X and W. */
function step(state: OneSidedState, k: number, x: Dense, w: Dense): void {
  const { a } = state;
  const earlier = x.cols - 1;
  const oldX = x.columnRange(0, earlier);
  multiplyAdd(a.column(k), oldX, w.block(k, 0, 1, earlier).adjoint(), -1);
  const u = state.orthogonalize(k);
  const stale = a.block(0, k + 1);
  if (stale.cols === 0) return;

  const oldW = w.block(k + 1, 0, stale.cols, earlier);
  const [image, v] = [x.column(earlier), w.column(earlier, k + 1)];
  const owed = Dense.allocate(stale.cols, 1, a.field);
  multiply(owed, oldW, productOf(oldX.adjoint(), u), -1);
  const parts = partsFor(stale.rows * stale.cols * (a.isComplex ? 4 : 1), GRAIN);
  const sums = Dense.allocate(a.rows, parts, a.field);
  sharedSweep.run(parts, stale, u, owed, v, sums);
  const reflector = reflectSweptRow(image, stale, v, sums);
  multiplyAdd(image, oldX, productOf(oldW.adjoint(), v), -1);
  scale(image, reflector.tau);
  state.keep(k, v, reflector);
}

/** Each part finds z = owed + Aᴴu for its columns, and their share of A·z while they are cached. */
const sharedSweep = defineTask(
  "barlow-sweep",
  (part, parts, a: Dense, u: Dense, owed: Dense, z: Dense, sums: Dense) => {
    const [start, end] = [part, part + 1].map((at) => shareStart(a.cols, at, parts, 4));
    const [own, sum] = [z.rowRange(start, end), sums.column(part)];
    fill(own, 0);
    fill(sum, 0);
    sweepColumns(
      a.columnRange(start, end),
      u,
      { re: -1, im: 0 },
      owed.rowRange(start, end),
      own,
      sum,
    );
  },
);
