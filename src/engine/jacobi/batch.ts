/** The SVDs of many small matrices at once, by one-sided Jacobi (Abdelfattah and Fasi, 2026). */
import { allocateDoubles, allocateIntegers, heap, scoped } from "../kernels/heap";
import { availableThreads, partsFor } from "../kernels/pool";
import { Dense } from "../matrix/dense";
import { type Field, type FullMatrix, type Matrix, type Shape, zeroMatrix } from "../matrix/matrix";
import { load } from "../matrix/transfer";
import type { Observer } from "../observer";
import { type ChunkPlan, Count, sharedMatrices } from "./batch-chunk";
import { defaultWidth, packSettings } from "./block-pairs";
import { MOST_SWEEPS } from "./one-sided";

/** Up to this order, one kernel call makes a whole sweep by scalar rotations. */
const LARGEST_UNBLOCKED = 32;
/** Entries of the matrices that are in the heap together. */
export const CHUNK_ENTRIES = 1 << 17;
/** Multiplications that repay a thread. */
const GRAIN = 50_000;
/** Matrices differ in cost, so each thread takes several shares. */
const SHARES_PER_THREAD = 12;
const PLOTTED_SWEEPS = 100;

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

/** Where a chunk's results go. */
interface Destination {
  readonly result: BatchSvd;
  /** The largest cosine of each sweep, over the whole batch. */
  readonly cosines: Float64Array;
  /** The chunk's first matrix, and its first value. */
  readonly first: number;
  readonly offset: number;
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
  const cosines = new Float64Array(PLOTTED_SWEEPS);
  for (let first = 0, offset = 0; first < members.length;) {
    const group = members.slice(first, chunkEnd(members, first));
    const destination = { result, cosines, first, offset };
    scoped(() => solveChunk(sideBySide(group, field), group, plan, destination, observer));
    offset += group.length * valueCount(group[0]);
    first += group.length;
    observer.progress(first / members.length);
  }
  report(result, cosines, observer);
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

function chunkPlan(shape: Shape, plan: BatchPlan): ChunkPlan {
  const { width, design, qrFirst, mostSweeps = MOST_SWEEPS } = plan;
  const order = valueCount(shape);
  const blocks = {
    width: Math.max(1, Math.min(width ?? defaultWidth(2 * order, 16), Math.ceil(order / 2))),
    sweeps: design >= 2 ? 1 : undefined,
    unfused: design < 3,
  };
  const blocked = width !== undefined || order > LARGEST_UNBLOCKED;
  return { blocks: blocked ? blocks : undefined, qrFirst, masking: design >= 4, mostSweeps };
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

function solveChunk(
  input: Dense,
  group: readonly Matrix[],
  plan: BatchPlan,
  { result, cosines, first, offset }: Destination,
  observer: Observer,
): void {
  const { rows, cols } = group[0];
  const order = valueCount(group[0]);
  // A lone matrix is one part, which leaves the threads to its own pairs.
  const threads = partsFor(input.rows * input.cols * order, GRAIN);
  const parts = threads === 1 ? 1 : Math.min(group.length, SHARES_PER_THREAD * threads);
  const counts = allocateIntegers(Count.Length * group.length);
  const largest = Dense.zeros(PLOTTED_SWEEPS, parts);
  const values = allocateDoubles(group.length * order);
  const factors = result.factors ? [result.factors.U, result.factors.V] : [];
  const [u, v] = factors.map((factor) => packed(factor.rows, values.length, input.field));
  const targets = factors.flatMap(({ re, im, rows }) =>
    (im ? [re, im] : [re]).map((plane) =>
      plane.subarray(offset * rows, (offset + values.length) * rows),
    ),
  );
  // The first write to fresh memory is slow, so this thread makes it while the others start.
  const prepare = (): void => targets.forEach((target) => target.fill(0));
  const settings = packSettings(chunkPlan(group[0], plan));
  sharedMatrices.runAfter(
    prepare,
    parts,
    settings,
    input,
    counts,
    largest,
    values,
    u?.rowRange(0, rows),
    v?.rowRange(0, cols),
  );

  result.values.set(values, offset);
  (u ? [...u.planes(), ...v.planes()] : []).forEach(({ data, offset: from }, i) =>
    targets[i].set(data.subarray(from, from + targets[i].length)),
  );
  let made = 0;
  for (let i = 0; i < group.length; i++) {
    result.sweeps[first + i] = counts[Count.Length * i + Count.SweepsNeeded];
    result.converged[first + i] = counts[Count.Length * i + Count.Converged];
    made += counts[Count.Length * i + Count.SweepsMade];
  }
  observer.count("matrix-sweeps", made);
  for (let part = 0; part < parts; part++) {
    cosines.forEach(
      (cosine, sweep) => (cosines[sweep] = Math.max(cosine, largest.re(sweep, part))),
    );
  }
}

function report({ sweeps, converged }: BatchSvd, cosines: Float64Array, observer: Observer): void {
  const most = sweeps.reduce((longest, count) => Math.max(longest, count));
  const plotted = cosines.subarray(0, most);
  for (let sweep = 1; sweeps.length > 1 && sweep <= plotted.length; sweep++) {
    const active = sweeps.reduce(
      (sum, count, at) => sum + Number(count > sweep || !converged[at]),
      0,
    );
    observer.step("batch-active", active);
  }
  for (const cosine of plotted) observer.step("jacobi-cosine", cosine);
  observer.count("sweeps", most);
}
