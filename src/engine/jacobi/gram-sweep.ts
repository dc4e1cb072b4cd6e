/** One-sided block Jacobi: each pair of block columns is multiplied by its Gram matrix's eigenvectors. */
import { householderQr, upperTriangle } from "../factor/qr";
import { permuteColumns } from "../kernels/entrywise";
import { allocateDoubles, scoped } from "../kernels/heap";
import { defineTask } from "../kernels/pool";
import { multiply } from "../kernels/product";
import type { Dense } from "../matrix/dense";
import { type Observer, unobserved } from "../observer";
import { ROUNDOFF } from "../scalar";
import type { Svd } from "../svd/decompose";
import {
  blockCount,
  type BlockPair,
  forEachPair,
  packSettings,
  pairScratch,
  partsForRound,
  unpackSettings,
} from "./block-pairs";
import { Subproblem } from "./block-sweep";
import { diagonalOf, largestCosine } from "./measures";
import { type OneSidedPlan, orthogonalizeColumns } from "./one-sided";
import { type OrderingName, ORDERINGS, roundsOf, type Schedule, scheduleOf } from "./orderings";
import { SQUARED_FLOOR } from "./orthogonal-columns";
import type { Tally } from "./rotations";
import { solveSubproblem, type Subsolver } from "./subsolvers";
import { Workspace } from "./workspace";

export interface GramSettings extends Omit<Subsolver, "test" | "strassen"> {
  readonly width: number;
  readonly tolerance: number;
  /** Order each pair's new columns by length, which saves sweeps (de Rijk, 1989). */
  readonly sorted?: boolean;
  /** Form each Gram matrix from the triangular factor of its columns. */
  readonly fromQr?: boolean;
  /** Multiply whole columns, and not strips of rows that stay in the cache. */
  readonly unfused?: boolean;
}

export interface BlockSvdPlan extends OneSidedPlan, Omit<GramSettings, "tolerance"> {
  readonly ordering: OrderingName;
}

/** 30u, unless the columns are so long that a cosine's own rounding error can exceed that. */
export function gramTolerance(rows: number): number {
  return Math.max(30, Math.sqrt(rows)) * ROUNDOFF;
}

/** The SVD of any view with at least as many rows as columns, which is left as it is. */
export function blockJacobiSvd(a: Dense, plan: BlockSvdPlan, observer: Observer = unobserved): Svd {
  const schedule = scheduleOf(ORDERINGS[plan.ordering], blockCount(a.cols, plan.width));
  const settings = { ...plan, tolerance: plan.tolerance ?? gramTolerance(a.rows) };
  return orthogonalizeColumns(
    a,
    plan,
    observer,
    () => (work) => sweepGram(work, schedule, settings, (fraction) => observer.progress(fraction)),
  );
}

/** One sweep. Its tally counts the pairs of blocks that were transformed. */
export function sweepGram(
  { all, rows }: Workspace,
  schedule: Schedule,
  settings: GramSettings,
  onProgress?: (fraction: number) => void,
): Tally {
  return scoped(() => {
    const { width } = settings;
    const packed = packSettings(settings);
    const most = blockCount(all.cols, width);
    const [cosines, changes] = [allocateDoubles(most), allocateDoubles(most)];
    roundsOf(schedule).forEach((round, done, rounds) => {
      const parts = partsForRound(round, all.rows, width);
      sharedPairs.run(parts, width, all, rows, round, packed, cosines, changes);
      onProgress?.(done / rounds.length);
    });
    const rotations = changes.reduce((sum, count) => sum + count);
    const largest = cosines.reduce((worst, cosine) => Math.max(worst, cosine));
    return { largest, rotations, settled: rotations === 0 };
  });
}

const sharedPairs = defineTask(
  "jacobi-gram-round",
  (
    part,
    parts,
    width: number,
    all: Dense,
    rows: number,
    round: Int32Array,
    packed: Int32Array,
    cosines: Float64Array,
    changes: Float64Array,
  ) => {
    const settings = unpackSettings<GramSettings>(packed);
    const solver = { ...settings, test: { cosine: settings.tolerance, floor: SQUARED_FLOOR } };
    forEachPair([part, parts], round, all.cols, width, (pair, slot) => {
      const { size, split } = pair;
      const gram = new Subproblem(
        Workspace.allocate({ rows: size, cols: size }, all.field, true).all,
        split,
      );
      (settings.fromQr ? gramFromQr : gramFromProducts)(gram.matrix, all.rowRange(0, rows), pair);
      cosines[slot] = Math.max(cosines[slot], largestCosine(gram.matrix, SQUARED_FLOOR));
      if (!solveSubproblem(gram, solver)) return;
      changes[slot]++;
      if (settings.sorted) putLongestFirst(gram);
      pair.transformColumns(all, gram.vectors, multiply, settings.unfused ? all.rows : undefined);
    });
  },
  (width, all) => pairScratch(width) + 4 * (width + 4) * all.rows,
);

function putLongestFirst({ matrix, vectors }: Subproblem): void {
  const squares = diagonalOf(matrix);
  permuteColumns(
    vectors,
    Array.from(squares.keys()).sort((i, j) => squares[j] - squares[i]),
  );
}

/** The upper triangle, from three products. */
function gramFromProducts(gram: Dense, a: Dense, { spans, split }: BlockPair): void {
  const [first, second] = spans.map(({ start, end }) => a.columnRange(start, end));
  multiply(gram.block(0, 0, split, split), first.adjoint(), first);
  multiply(gram.block(0, split, split), first.adjoint(), second);
  multiply(gram.block(split, split), second.adjoint(), second);
}

function gramFromQr(gram: Dense, a: Dense, pair: BlockPair): void {
  scoped(() => {
    const columns = pair.gatherColumns(a);
    householderQr(columns);
    const r = upperTriangle(columns);
    multiply(gram, r.adjoint(), r);
  });
}
