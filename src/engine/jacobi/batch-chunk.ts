/** Matrices of one shape, side by side in the heap. Threads take whole matrices. */
import { householderQr, upperTriangle } from "../factor/qr";
import { copy, fill, norm } from "../kernels/entrywise";
import { allocateDoubles, allocateIntegers, scoped } from "../kernels/heap";
import { defineTask, partsFor, shareStart } from "../kernels/pool";
import { applyReflectors } from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import type { SingularVectors } from "../svd/bidiagonal-solver";
import { blockCount, packSettings, pairScratch, unpackSettings } from "./block-pairs";
import { type GramSettings, gramTolerance, sweepGram } from "./gram-sweep";
import { ORDERINGS, type Schedule, scheduleOf } from "./orderings";
import { extractSvd, scaleForSquares, SQUARED_FLOOR } from "./orthogonal-columns";
import { sweepColumns } from "./rotations";
import { Workspace } from "./workspace";

/** Multiplications that repay a thread. */
const GRAIN = 50_000;
/** Matrices differ in cost, so each thread takes several shares. */
const SHARES_PER_THREAD = 8;

export interface ChunkPlan {
  readonly vectors: boolean;
  /** How to sweep by blocks; without it, by scalar rotations. */
  readonly blocks?: Omit<GramSettings, "tolerance">;
  /** Factor each matrix as QR first, and sweep only R. */
  readonly qrFirst: boolean;
}

/** Matrix `member` of `count` that lie side by side. */
function memberOf(all: Dense, member: number, count: number): Dense {
  const cols = all.cols / count;
  return all.columnRange(member * cols, (member + 1) * cols);
}

function forShare(part: number, parts: number, count: number, visit: (at: number) => void): void {
  const end = shareStart(count, part + 1, parts);
  for (let at = shareStart(count, part, parts); at < end; at++) scoped(() => visit(at));
}

export class Chunk {
  /** Of each matrix's latest sweep: the largest cosine, and 1 if it changed anything. */
  readonly cosines: Float64Array;
  readonly changed: Int32Array;
  private readonly factors: Float64Array;
  private readonly all: Dense;
  private readonly rows: number;
  /** Each matrix's Householder vectors, above a row of their coefficients. */
  private readonly reflectors?: Dense;
  private readonly schedule: Schedule;
  private readonly settings?: Int32Array;
  private readonly flipped: boolean;

  /** Takes `count` matrices side by side, and leaves them as they are. */
  constructor(
    input: Dense,
    private readonly count: number,
    { vectors, blocks, qrFirst }: ChunkPlan,
  ) {
    const [rows, cols] = [input.rows, input.cols / count];
    const [long, short] = [Math.max(rows, cols), Math.min(rows, cols)];
    this.flipped = rows < cols;
    this.rows = qrFirst ? short : long;
    const height = Workspace.height({ rows: this.rows, cols: short }, vectors);
    this.all = Dense.allocate(height, short * count, input.field);
    if (qrFirst) this.reflectors = Dense.allocate(long + 1, short * count, input.field);
    this.factors = allocateDoubles(count);
    this.cosines = allocateDoubles(count);
    this.changed = allocateIntegers(count);
    this.schedule = scheduleOf(
      ORDERINGS.tournament,
      blocks ? blockCount(short, blocks.width) : short,
    );
    this.settings = blocks && packSettings({ ...blocks, tolerance: gramTolerance(this.rows) });
    sharedStart.run(
      this.partsFor(count),
      input,
      this.all,
      this.rows,
      this.factors,
      this.reflectors,
    );
  }

  /** One sweep of each of the listed matrices. The list is in the heap. */
  sweep(members: Int32Array): void {
    const { all, rows, schedule, settings, cosines, changed } = this;
    const { pairs, starts } = schedule;
    const parts = this.partsFor(members.length);
    sharedSweep.run(parts, all, rows, members, pairs, starts, settings, cosines, changed);
  }

  /** Writes each matrix's values one after another, and its vectors side by side, in the heap. */
  finish(values: Float64Array, vectors?: SingularVectors): void {
    const { all, rows, factors, reflectors, flipped } = this;
    const [left, right] = flipped
      ? [vectors?.right, vectors?.left]
      : [vectors?.left, vectors?.right];
    sharedFinish.run(
      this.partsFor(this.count),
      all,
      rows,
      factors,
      reflectors,
      values,
      left,
      right,
    );
  }

  /** A lone matrix is one part, which leaves the threads to its own pairs. */
  private partsFor(members: number): number {
    const threads = partsFor(members * this.all.rows * (this.all.cols / this.count) ** 2, GRAIN);
    return threads === 1 ? 1 : Math.min(members, SHARES_PER_THREAD * threads);
  }
}

/** Room for a few copies of one matrix. */
function copiesScratch(all: Dense, count: number, reflectors?: Dense): number {
  const cols = all.cols / count + 64;
  return 6 * cols * (Math.max(all.rows, reflectors?.rows ?? 0) + 64);
}

const sharedStart = defineTask(
  "batch-jacobi-start",
  (
    part,
    parts,
    input: Dense,
    all: Dense,
    rows: number,
    factors: Float64Array,
    reflectors: Dense | undefined,
  ) => {
    const count = factors.length;
    forShare(part, parts, count, (member) => {
      const given = memberOf(input, member, count);
      const tall = given.rows < given.cols ? given.adjoint() : given;
      const work = new Workspace(memberOf(all, member, count), rows);
      fill(work.all, 0);
      work.withIdentity();
      factors[member] = scaleForSquares(norm(tall));
      if (!reflectors) return copy(work.matrix, tall, factors[member]);
      const own = memberOf(reflectors, member, count);
      const factored = own.rowRange(0, tall.rows);
      copy(factored, tall, factors[member]);
      copy(own.row(tall.rows).transpose(), householderQr(factored).tau);
      copy(work.matrix, upperTriangle(factored));
    });
  },
  (_input, all, _rows, factors, reflectors) => copiesScratch(all, factors.length, reflectors),
);

const sharedSweep = defineTask(
  "batch-jacobi-sweep",
  (
    part,
    parts,
    all: Dense,
    rows: number,
    members: Int32Array,
    pairs: Int32Array,
    starts: Int32Array,
    packed: Int32Array | undefined,
    cosines: Float64Array,
    changed: Int32Array,
  ) => {
    const schedule = { pairs, starts };
    const blocks = packed && unpackSettings<GramSettings>(packed);
    const skipping = { cosine: gramTolerance(rows), floor: SQUARED_FLOOR };
    forShare(part, parts, members.length, (at) => {
      const member = members[at];
      const work = new Workspace(memberOf(all, member, changed.length), rows);
      const tally = blocks
        ? sweepGram(work, schedule, blocks)
        : sweepColumns(work, schedule, skipping);
      cosines[member] = tally.largest;
      changed[member] = tally.settled ? 0 : 1;
    });
  },
  (all, _rows, _members, _pairs, _starts, packed, cosines) =>
    copiesScratch(all, cosines.length) +
    (packed ? pairScratch(unpackSettings<GramSettings>(packed).width) : 0),
);

const sharedFinish = defineTask(
  "batch-jacobi-finish",
  (
    part,
    parts,
    all: Dense,
    rows: number,
    factors: Float64Array,
    reflectors: Dense | undefined,
    values: Float64Array,
    left: Dense | undefined,
    right: Dense | undefined,
  ) => {
    const count = factors.length;
    forShare(part, parts, count, (member) => {
      const work = new Workspace(memberOf(all, member, count), rows);
      const own = values.subarray(member * work.cols, (member + 1) * work.cols);
      if (!left || !right) return extractSvd(work, factors[member], own);
      const u = memberOf(left, member, count);
      const vectors = { left: u.rowRange(0, rows), right: memberOf(right, member, count) };
      extractSvd(work, factors[member], own, vectors);
      if (!reflectors) return;
      const stored = memberOf(reflectors, member, count);
      fill(u.block(rows, 0), 0);
      applyReflectors(u, {
        vectors: stored.rowRange(0, u.rows),
        tau: stored.row(u.rows).transpose(),
      });
    });
  },
  (all, _rows, factors, reflectors) => copiesScratch(all, factors.length, reflectors),
);
