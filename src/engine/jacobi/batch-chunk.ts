/** Matrices of one shape, side by side in the heap. A thread takes each from start to finish. */
import { householderQr, upperTriangle } from "../factor/qr";
import { copy, fill, norm } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { defineTask, shareStart } from "../kernels/pool";
import { applyReflectors, type Reflectors } from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import type { SingularVectors } from "../svd/bidiagonal-solver";
import { blockCount, pairScratch, unpackSettings } from "./block-pairs";
import { type GramSettings, gramTolerance, sweepGram } from "./gram-sweep";
import { subproblemSchedule } from "./orderings";
import { extractSvd, scaleForSquares, SQUARED_FLOOR } from "./orthogonal-columns";
import { columnSweeper, type Tally } from "./rotations";
import { Workspace } from "./workspace";

export interface ChunkPlan {
  /** How to sweep by blocks; without it, by scalar rotations. */
  readonly blocks?: Omit<GramSettings, "tolerance">;
  /** Factor each matrix as QR first, and sweep only R. */
  readonly qrFirst: boolean;
  /** Stop work on each matrix once it has settled, and not once a thread's whole share has. */
  readonly masking: boolean;
  readonly mostSweeps: number;
}

/** What is recorded for each matrix. */
export const enum Count {
  /** Up to and including the first sweep that changed nothing. */
  SweepsNeeded,
  SweepsMade,
  Converged,
  Length,
}

/** The working storage of one matrix, which serves one after another. */
class Member {
  readonly work: Workspace;
  /** For QR first: the Householder vectors. */
  private readonly factored?: Dense;
  private q?: Reflectors;
  private factor = 1;

  constructor({ rows, cols, field }: Dense, vectors: boolean, qrFirst: boolean) {
    this.work = Workspace.allocate({ rows: qrFirst ? cols : rows, cols }, field, vectors);
    if (qrFirst) this.factored = Dense.allocate(rows, cols, field);
  }

  /** What it allocates must last until `finish`. */
  start(tall: Dense): void {
    const { work, factored } = this;
    fill(work.all, 0);
    work.withIdentity();
    this.factor = scaleForSquares(norm(tall));
    copy(factored ?? work.matrix, tall, this.factor);
    if (!factored) return;
    this.q = householderQr(factored);
    copy(work.matrix, upperTriangle(factored));
  }

  /** The vectors' storage must be zero. */
  finish(values: Float64Array, vectors?: SingularVectors): void {
    const { work, factor, q } = this;
    const top = vectors && { left: vectors.left.rowRange(0, work.rows), right: vectors.right };
    extractSvd(work, factor, values, top);
    if (vectors && q) applyReflectors(vectors.left, q);
  }
}

/**
 * Decomposes the matrices of `input`, with their values one after another and their vectors side
 * by side. Column p of `cosines` gets the largest cosine of each of part p's sweeps.
 */
export const sharedMatrices = defineTask(
  "batch-jacobi",
  (
    part,
    parts,
    packed: Int32Array,
    input: Dense,
    counts: Int32Array,
    cosines: Dense,
    values: Float64Array,
    u: Dense | undefined,
    v: Dense | undefined,
  ) => {
    const plan = unpackSettings<ChunkPlan>(packed);
    const count = counts.length / Count.Length;
    const [cols, order] = [input.cols / count, values.length / count];
    const flipped = input.rows < cols;
    const tall = (at: number): Dense => {
      const given = input.block(0, at * cols, input.rows, cols);
      return flipped ? given.adjoint() : given;
    };
    const vectorsOf = (at: number): SingularVectors | undefined => {
      if (!u || !v) return undefined;
      const [left, right] = [u, v].map((all) => all.columnRange(at * order, (at + 1) * order));
      return flipped ? { left: right, right: left } : { left, right };
    };
    const [first, end] = [shareStart(count, part, parts), shareStart(count, part + 1, parts)];
    const together = plan.masking ? 1 : end - first;
    const members = Array.from({ length: together }, () => new Member(tall(0), !!u, plan.qrFirst));
    const sweep = sweeperFor(members[0].work, plan);
    for (let from = first; from < end; from += together) {
      scoped(() => {
        members.forEach((member, i) => member.start(tall(from + i)));
        converge(
          members,
          sweep,
          plan.mostSweeps,
          counts.subarray(Count.Length * from),
          cosines.column(part),
        );
        members.forEach((member, i) =>
          member.finish(values.subarray((from + i) * order), vectorsOf(from + i)),
        );
      });
    }
  },
  (packed, input, counts) => {
    const { masking, blocks } = unpackSettings<ChunkPlan>(packed);
    const count = counts.length / Count.Length;
    const one = 6 * (input.rows + 12) * (input.cols / count + 12);
    return (
      one * (masking ? 3 : count + 2) +
      (blocks ? pairScratch(blocks.width, input.rows + input.cols / count + 256) : 0)
    );
  },
);

function sweeperFor(work: Workspace, { blocks }: ChunkPlan): (work: Workspace) => Tally {
  const tolerance = gramTolerance(work.rows);
  const schedule = subproblemSchedule(
    "tournament",
    blocks ? blockCount(work.cols, blocks.width) : work.cols,
  );
  if (!blocks) return columnSweeper(work, schedule, { cosine: tolerance, floor: SQUARED_FLOOR });
  return (other) => sweepGram(other, schedule, { ...blocks, tolerance });
}

/** Sweeps all the members in step, until none changes. */
function converge(
  members: readonly Member[],
  sweep: (work: Workspace) => Tally,
  mostSweeps: number,
  counts: Int32Array,
  cosines: Dense,
): void {
  for (let done = 0, active = members.length; active > 0 && done < mostSweeps; done++) {
    for (let i = 0, at = 0; i < members.length; i++, at += Count.Length) {
      const { largest, settled } = sweep(members[i].work);
      counts[at + Count.SweepsMade]++;
      if (counts[at + Count.Converged]) continue;
      counts[at + Count.SweepsNeeded]++;
      if (done < cosines.rows && largest > cosines.re(done)) cosines.set(done, 0, largest);
      if (!settled) continue;
      counts[at + Count.Converged] = 1;
      active--;
    }
  }
}
