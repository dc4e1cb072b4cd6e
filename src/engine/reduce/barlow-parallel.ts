/**
 * Barlow's bidiagonalization on workers that each own a slab of rows (Bosner, 2006). A reflector
 * from the right treats each row alone, so a step exchanges only the shares of ‖s‖ and of Aᴴs,
 * where s is the orthogonalized column. They are added in the workers' order, whoever ends first.
 */
import { addScaled, copy, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { defineTask } from "../kernels/pool";
import { multiply } from "../kernels/product";
import { makeReflector } from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import { type Observer, unobserved } from "../observer";
import { type OneSidedReduction, OneSidedState, reflectColumns } from "./barlow";

export interface ParallelPlan {
  readonly workers: number;
  /** Publish both kinds of share at one barrier, and not the norm first. */
  readonly oneBarrier: boolean;
}

/** Takes what `barlow` takes, and as much memory again for the slabs. */
export function parallelBarlow(
  a: Dense,
  plan: ParallelPlan,
  observer: Observer = unobserved,
): OneSidedReduction {
  const { workers } = plan;
  const state = new OneSidedState(a, observer);
  scoped(() => {
    // Slabs that shared their columns' memory would fight over it as the processors read ahead.
    const height = Math.ceil(a.rows / workers);
    const slabs = Dense.zeros(height, workers * a.cols, a.field);
    const pairs = Array.from({ length: workers }, (_, worker) => {
      const rows = a.rowRange(
        Math.min(a.rows, worker * height),
        Math.min(a.rows, (worker + 1) * height),
      );
      return { rows, slab: slabOf(slabs, worker, workers).rowRange(0, rows.rows) };
    });
    for (const { rows, slab } of pairs) copy(slab, rows);
    reduceSlabs(state, slabs, plan, observer);
    for (const { rows, slab } of pairs) copy(rows, slab);
  });
  return state.finish();
}

function reduceSlabs(
  state: OneSidedState,
  slabs: Dense,
  { workers, oneBarrier }: ParallelPlan,
  observer: Observer,
): void {
  const { a } = state;
  const lengths = Dense.allocate(workers);
  const shares = Dense.allocate(a.cols, workers, a.field);
  const v = Dense.allocate(a.cols, 1, a.field);
  let reflector = { tau: { re: 0, im: 0 }, beta: 0 };
  /** What the newest column must still be multiplied by, to become u. */
  let owed = 1;
  for (let k = 0; k < a.cols; k++) {
    const { tau, beta } = reflector;
    const own = shares.block(k + 1, 0);
    sharedStep.run(
      workers,
      slabs,
      k,
      owed,
      v,
      tau.re,
      tau.im,
      beta,
      lengths,
      oneBarrier ? own : undefined,
    );
    owed = state.setLength(k, norm(lengths));
    if (!oneBarrier) {
      sharedProducts.run(workers, slabs, k, owed, own);
      owed = 1;
    }
    observer.count("barriers", oneBarrier ? 1 : 2);
    observer.count("exchanged-numbers", workers * (1 + own.rows));
    if (own.rows === 0) break;
    const z = v.column(0, k + 1);
    copy(z, own.column(0), owed);
    for (let worker = 1; worker < workers; worker++) addScaled(z, own.column(worker), owed);
    reflector = makeReflector(z);
    state.keep(k, z, reflector);
  }
  for (let worker = 0; worker < workers && a.cols > 0; worker++) {
    scale(slabOf(slabs, worker, workers).column(a.cols - 1), owed);
  }
}

/** The slabs stand side by side, the last ones padded with rows of zeros. */
function slabOf(slabs: Dense, worker: number, workers: number): Dense {
  const cols = slabs.cols / workers;
  return slabs.columnRange(worker * cols, (worker + 1) * cols);
}

/** A worker ends step k − 1 on its rows, forms its part of the next s, and publishes its shares. */
const sharedStep = defineTask(
  "barlow-step",
  (
    worker,
    workers,
    slabs: Dense,
    k: number,
    owed: number,
    v: Dense,
    re: number,
    im: number,
    beta: number,
    lengths: Dense,
    shares: Dense | undefined,
  ) => {
    const slab = slabOf(slabs, worker, workers);
    const s = slab.column(k);
    if (k > 0) {
      scale(slab.column(k - 1), owed);
      scoped(() => reflectColumns(slab.block(0, k), v.column(0, k), { re, im }));
      addScaled(s, slab.column(k - 1), -beta);
    }
    lengths.set(worker, 0, norm(s));
    if (shares) multiply(shares.column(worker), slab.block(0, k + 1).adjoint(), s);
  },
  (slabs) => 8 * (slabs.rows + slabs.cols),
);

/** A worker normalizes its part of the first column, and publishes its share of Aᴴu. */
const sharedProducts = defineTask(
  "barlow-products",
  (worker, workers, slabs: Dense, k: number, factor: number, shares: Dense) => {
    const slab = slabOf(slabs, worker, workers).block(0, k);
    scale(slab.column(0), factor);
    multiply(shares.column(worker), slab.block(0, 1).adjoint(), slab.column(0));
  },
  (slabs) => 8 * (slabs.rows + slabs.cols),
);
