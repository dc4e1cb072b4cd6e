/** The SVDs of many small matrices at once, by one-sided Jacobi (Abdelfattah and Fasi, 2026). */
import { allocateDoubles, allocateIntegers, heap, scoped } from "../kernels/heap";
import { availableThreads } from "../kernels/pool";
import { Dense } from "../matrix/dense";
import { type Field, type FullMatrix, type Matrix, type Shape, zeroMatrix } from "../matrix/matrix";
import { load } from "../matrix/transfer";
import type { Observer } from "../observer";
import { Chunk, type ChunkPlan } from "./batch-chunk";
import { defaultWidth } from "./block-pairs";
import { MOST_SWEEPS } from "./one-sided";

/** Up to this order, one kernel call makes a whole sweep by scalar rotations. */
const LARGEST_UNBLOCKED = 32;
/** Entries of the matrices that are swept together: about what the threads' caches hold. */
export const CHUNK_ENTRIES = 1 << 17;

export interface BatchPlan {
  readonly vectors: boolean;
  /** The width of the blocks. Giving one makes even tiny matrices go by blocks. */
  readonly width?: number;
  /** Each adds to the last: 1, whole inner solves; 2, one inner sweep; 3, fused update; 4, masking. */
  readonly design: number;
  readonly qrFirst: boolean;
  readonly mostSweeps?: number;
}

export interface BatchSvd {
  /** Each matrix's values, descending, one matrix after another. */
  readonly values: Float64Array;
  /** A column for each value, with zeros below it where its matrix is smaller than others. */
  readonly factors?: { readonly U: FullMatrix; readonly V: FullMatrix };
  /** The sweeps that each matrix needed, the last of which changed nothing. */
  readonly sweeps: Int32Array;
  /** 0 for a matrix that reached the cap. */
  readonly converged: Uint8Array;
}

/** Over the whole batch, for each sweep: the largest cosine, and the matrices still changing. */
interface History {
  readonly cosines: number[];
  readonly active: number[];
}

export function valueCount({ rows, cols }: Shape): number {
  return Math.min(rows, cols);
}

/** The matrices may differ in shape. If any is complex, so are the factors. */
export function batchSvd(
  members: readonly Matrix[],
  plan: BatchPlan,
  observer: Observer,
): BatchSvd {
  observer.stage("jacobi-sweeps");
  const field = members.some((member) => member.im) ? "complex" : "real";
  const total = members.reduce((sum, member) => sum + valueCount(member), 0);
  const factor = (side: keyof Shape): FullMatrix =>
    zeroMatrix(
      members.reduce((most, member) => Math.max(most, member[side]), 0),
      total,
      field,
    );
  const result: BatchSvd = {
    values: new Float64Array(total),
    factors: plan.vectors ? { U: factor("rows"), V: factor("cols") } : undefined,
    sweeps: new Int32Array(members.length),
    converged: new Uint8Array(members.length),
  };
  const history: History = { cosines: [], active: [] };
  for (let first = 0, offset = 0; first < members.length;) {
    const end = chunkEnd(members, first);
    const group = members.slice(first, end);
    scoped(() => {
      const chunk = new Chunk(sideBySide(group, field), group.length, chunkPlan(group[0], plan));
      const tallies = {
        sweeps: result.sweeps.subarray(first, end),
        converged: result.converged.subarray(first, end),
      };
      converge(chunk, tallies, plan, history, observer);
      collect(chunk, group, field, result, offset);
    });
    offset += group.length * valueCount(group[0]);
    first = end;
    observer.progress(end / members.length);
  }
  history.active.forEach((active) => members.length > 1 && observer.step("batch-active", active));
  history.cosines.forEach((cosine) => observer.step("jacobi-cosine", cosine));
  observer.count("sweeps", history.cosines.length);
  return result;
}

/** Where the run of matrices of one shape that starts at `first` ends, or fills a chunk. */
function chunkEnd(members: readonly Matrix[], first: number): number {
  const { rows, cols } = members[first];
  const most = Math.max(availableThreads(), Math.floor(CHUNK_ENTRIES / ((rows + 1) * (cols + 1))));
  const limit = Math.min(members.length, first + most);
  let end = first + 1;
  while (end < limit && members[end].rows === rows && members[end].cols === cols) end++;
  return end;
}

function chunkPlan(shape: Shape, { vectors, width, design, qrFirst }: BatchPlan): ChunkPlan {
  const order = valueCount(shape);
  if (!width && order <= LARGEST_UNBLOCKED) return { vectors, qrFirst };
  const blocks = {
    width: Math.max(1, Math.min(width ?? defaultWidth(2 * order, 16), Math.ceil(order / 2))),
    sweeps: design >= 2 ? 1 : undefined,
    unfused: design < 3,
  };
  return { vectors, qrFirst, blocks };
}

/** A zero matrix with no gaps between its columns, so that it can be copied in one piece. */
function packed(rows: number, cols: number, field: Field): Dense {
  const plane = rows * cols + 1;
  const offset = allocateDoubles(field === "real" ? plane : 2 * plane).byteOffset / 8;
  return new Dense(heap(), offset, rows, cols, 1, Math.max(1, rows), field === "real" ? 0 : plane);
}

function sideBySide(group: readonly Matrix[], field: Field): Dense {
  const { rows, cols } = group[0];
  const all = packed(rows, cols * group.length, field);
  group.forEach((member, at) => {
    if (rows === 0) return;
    if (member.storage === "sparse")
      return load(all.columnRange(at * cols, (at + 1) * cols), member);
    all.data.set(member.re, all.index(0, at * cols));
    if (member.im) all.data.set(member.im, all.index(0, at * cols) + all.imaginaryOffset);
  });
  return all;
}

/** With masking, a matrix gets no more work after a sweep that changed nothing. */
function converge(
  chunk: Chunk,
  { sweeps, converged }: Pick<BatchSvd, "sweeps" | "converged">,
  { design, mostSweeps = MOST_SWEEPS }: BatchPlan,
  history: History,
  observer: Observer,
): void {
  let listed = allocateIntegers(sweeps.length);
  listed.set(listed.map((_, member) => member));
  for (let sweep = 0, active = listed.length; active > 0 && sweep < mostSweeps; sweep++) {
    chunk.sweep(listed);
    observer.count("matrix-sweeps", listed.length);
    let largest = history.cosines[sweep] ?? 0;
    active = 0;
    for (const member of listed) {
      if (converged[member]) continue;
      sweeps[member]++;
      largest = Math.max(largest, chunk.cosines[member]);
      if (!chunk.changed[member]) converged[member] = 1;
      else if (design >= 4) listed[active++] = member;
      else active++;
    }
    if (design >= 4) listed = listed.subarray(0, active);
    history.cosines[sweep] = largest;
    history.active[sweep] = (history.active[sweep] ?? 0) + active;
  }
}

/** Copies a chunk's results out of the heap, to the values and columns from `offset` on. */
function collect(
  chunk: Chunk,
  group: readonly Matrix[],
  field: Field,
  result: BatchSvd,
  offset: number,
): void {
  const values = allocateDoubles(group.length * valueCount(group[0]));
  const factors = result.factors ? [result.factors.U, result.factors.V] : [];
  const [u, v] = factors.map(({ rows }) => packed(rows, values.length, field));
  const { rows, cols } = group[0];
  chunk.finish(values, u && { left: u.rowRange(0, rows), right: v.rowRange(0, cols) });
  result.values.set(values, offset);
  factors.forEach((factor, which) => {
    const [re, im] = [u, v][which]
      .planes()
      .map(({ data, offset: from }) => data.subarray(from, from + factor.rows * values.length));
    factor.re.set(re, offset * factor.rows);
    factor.im?.set(im, offset * factor.rows);
  });
}
