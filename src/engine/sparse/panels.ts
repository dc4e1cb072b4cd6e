/** Sparse unit triangles, stored as a dense panel for each front, and solves with them. */
import { allocate, allocateDoubles, allocateIntegers } from "../kernels/heap";
import { kernels } from "../kernels/instance";
import { defineTask, partsFor, shareStart } from "../kernels/pool";
import { Dense } from "../matrix/dense";
import type { SparseMatrix } from "../matrix/matrix";
import type { Front, InversePivots } from "./front";

/** A unit lower triangular matrix in the heap, numbered by step of elimination. */
export interface Triangle {
  /** The panels, as `substitutePanels` reads them. */
  readonly table: Int32Array;
  /** The original row of each step. */
  readonly order: Int32Array;
  /** With the diagonal, and the zeros that panels store. */
  readonly entries: number;
}

/** A triangle, with the factor by which each original row was scaled. */
export interface ScaledTriangle extends Triangle {
  readonly scales: Float64Array;
}

interface Signatures {
  substitutePanels(
    table: number,
    panels: number,
    adjoint: boolean,
    complex: boolean,
    ...x: [address: number, stride: number, lines: number, work: number]
  ): void;
}

const RECORD = 4;
/** Right-hand sides that share one pass over the factors. */
const GROUP = 8;
/** Multiplications that repay a thread. */
const GRAIN = 20_000;

export class PanelList {
  private readonly records: number[] = [];

  constructor(private readonly planes: number) {}

  /** Keeps the front's multipliers, which start at column `col`. `rows` must lie in the heap. */
  add(front: Front, col: number, rows: Int32Array): void {
    const { order, eliminated } = front;
    if (eliminated === 0) return;
    const offset = allocate(this.planes * order * eliminated);
    front.pack(offset, 0, col, eliminated);
    this.records.push(offset, rows.byteOffset / 4, order, eliminated);
  }

  /** Renumbers the rows from their places in `planned` to the steps that eliminated them. */
  finish(planned: Int32Array): Triangle {
    const table = allocateIntegers(this.records.length);
    table.set(this.records);
    const order = allocateIntegers(planned.length);
    const lists = new Int32Array(order.buffer);
    const stepOf = new Int32Array(planned.length);
    let entries = 0;
    for (let at = 0, step = 0; at < table.length; at += RECORD) {
      const [list, rows, cols] = [table[at + 1], table[at + 2], table[at + 3]];
      for (let i = list; i < list + cols; i++, step++) {
        stepOf[lists[i]] = step;
        order[step] = planned[lists[i]];
      }
      entries += cols * (rows - (cols - 1) / 2);
    }
    for (let at = 0; at < table.length; at += RECORD) {
      for (let i = table[at + 1], end = i + table[at + 2]; i < end; i++)
        lists[i] = stepOf[lists[i]];
    }
    return { table, order, entries };
  }
}

/** A lower triangle whose columns each start at the diagonal, as panels of one column. */
export function columnTriangle({ cols, colStart, rowIndex, re, im }: SparseMatrix): Triangle {
  const planes = im ? 2 : 1;
  const [table, order, list] = [RECORD * cols, cols, re.length].map(allocateIntegers);
  const values = allocateDoubles(planes * re.length);
  list.set(rowIndex);
  for (let col = 0; col < cols; col++) {
    const first = colStart[col];
    const rows = colStart[col + 1] - first;
    for (let i = 0; i < rows; i++) {
      values[planes * first + i] = re[first + i];
      if (im) values[planes * first + rows + i] = im[first + i];
    }
    table.set(
      [values.byteOffset / 8 + planes * first, list.byteOffset / 4 + first, rows, 1],
      RECORD * col,
    );
    order[col] = col;
  }
  return { table, order, entries: re.length };
}

/** X = (L·D·Uᴴ)⁻¹X, undoing the scalings and permutations. Real factors serve a complex X too. */
export function solveFactored(
  l: ScaledTriangle,
  { diagonal, below }: InversePivots,
  u: ScaledTriangle,
  x: Dense,
): void {
  for (const b of diagonal.isComplex ? [x] : x.planes()) {
    const parts = Math.min(b.cols, partsFor(l.entries * b.cols, GRAIN));
    sharedSides.run(
      parts,
      b,
      diagonal,
      below,
      l.table,
      l.order,
      l.scales,
      u.table,
      u.order,
      u.scales,
    );
  }
}

type Side = [table: Int32Array, order: Int32Array, scales: Float64Array];

const sharedSides = defineTask(
  "sparse-solve",
  (part, parts, b: Dense, diagonal: Dense, below: Dense, ...sides: [...Side, ...Side]) => {
    const [lower, rowOrder, rowScales, upper, colOrder, colScales] = sides;
    const [start, end] = [shareStart(b.cols, part, parts), shareStart(b.cols, part + 1, parts)];
    const [n, planes] = [b.rows, b.isComplex ? 2 : 1];
    const length = n * planes * Math.min(GROUP, end - start);
    const [work, spare] = [Dense.allocate(length), 8 * allocate(length)];
    const { substitutePanels } = kernels<Signatures>();
    for (let first = start; first < end; first += GROUP) {
      const group = b.columnRange(first, Math.min(end, first + GROUP));
      const y = new Dense(work.data, work.offset, n, group.cols, 1, planes * n, (planes - 1) * n);
      const lines = [y.address, 8 * n, planes * y.cols, spare] as const;
      transfer(group, rowOrder, rowScales, y, true);
      substitutePanels(lower.byteOffset, lower.length / RECORD, false, b.isComplex, ...lines);
      for (let j = 0; j < y.cols; j++) applyInversePivots(y.column(j), diagonal, below);
      substitutePanels(upper.byteOffset, upper.length / RECORD, true, b.isComplex, ...lines);
      transfer(group, colOrder, colScales, y, false);
    }
  },
  (b) => 4 * b.rows * Math.min(GROUP, b.cols),
);

/** Moves scaled rows between B, in the original numbering, and Y, in that of the steps. */
function transfer(
  b: Dense,
  order: Int32Array,
  scales: Float64Array,
  y: Dense,
  inward: boolean,
): void {
  const { data, rows } = y;
  const { rowStride } = b;
  for (let part = 0; part < (b.isComplex ? 2 : 1); part++) {
    const sign = part === 0 ? 1 : b.imaginarySign;
    for (let j = 0; j < b.cols; j++) {
      const outer = b.index(0, j) + part * b.imaginaryOffset;
      const inner = y.index(0, j) + part * y.imaginaryOffset;
      for (let step = 0; step < rows; step++) {
        const row = order[step];
        if (inward) data[inner + step] = sign * scales[row] * data[outer + row * rowStride];
        else data[outer + row * rowStride] = sign * scales[row] * data[inner + step];
      }
    }
  }
}

/** y = D⁻¹y, where D⁻¹ is tridiagonal and Hermitian off its diagonal. */
function applyInversePivots(y: Dense, diagonal: Dense, below: Dense): void {
  const { data, offset, rows, imaginaryOffset: plane } = y;
  let [carryRe, carryIm] = [0, 0];
  for (let i = 0; i < rows; i++) {
    const [re, im] = [data[offset + i], plane ? data[offset + plane + i] : 0];
    const [dRe, dIm, eRe, eIm] = [diagonal.re(i), diagonal.im(i), below.re(i), below.im(i)];
    let sumRe = carryRe + dRe * re - dIm * im;
    let sumIm = carryIm + dRe * im + dIm * re;
    carryRe = carryIm = 0;
    if (eRe !== 0 || eIm !== 0) {
      sumRe += eRe * y.re(i + 1) + eIm * y.im(i + 1);
      sumIm += eRe * y.im(i + 1) - eIm * y.re(i + 1);
      carryRe = eRe * re - eIm * im;
      carryIm = eRe * im + eIm * re;
    }
    data[offset + i] = sumRe;
    if (plane) data[offset + plane + i] = sumIm;
  }
}
