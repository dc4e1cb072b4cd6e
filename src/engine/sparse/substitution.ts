/** Solves with sparse factors. */
import { fill } from "../kernels/entrywise";
import { allocate, scoped } from "../kernels/heap";
import { kernels } from "../kernels/instance";
import { defineTask } from "../kernels/pool";
import { Dense } from "../matrix/dense";
import { conjugate, plus, times } from "../scalar";
import type { InversePivots } from "./front";
import { RECORD, type ScaledTriangle } from "./panels";
import { type Run, runsOf } from "./schedule";

interface Signatures {
  substitutePanels(
    table: number,
    panels: number,
    adjoint: boolean,
    complex: boolean,
    ...x: [address: number, stride: number, lines: number, work: number]
  ): void;
}

/** Right-hand sides that share one pass over the factors. */
const GROUP = 8;

/** X = (L·D·Uᴴ)⁻¹X, undoing the scalings and permutations. Real factors serve a complex X too. */
export function solveFactored(
  l: ScaledTriangle,
  pivots: InversePivots,
  u: ScaledTriangle,
  x: Dense,
): void {
  for (const sides of pivots.diagonal.isComplex ? [x] : x.planes()) {
    for (let first = 0; first < x.cols; first += GROUP) {
      scoped(() =>
        solveGroup(l, pivots, u, sides.columnRange(first, Math.min(x.cols, first + GROUP))),
      );
    }
  }
}

/** Y holds B by steps, with the real and imaginary parts of each column side by side. */
function solveGroup(
  l: ScaledTriangle,
  { diagonal, below }: InversePivots,
  u: ScaledTriangle,
  b: Dense,
): void {
  const { parts, runs, shared } = l.schedule;
  const [length, planes] = [b.rows + parts * shared.length, b.isComplex ? 2 : 1];
  const { data, offset } = Dense.allocate(length * planes * b.cols);
  const y = new Dense(data, offset, length, b.cols, 1, planes * length, (planes - 1) * length);
  const trunk = runsOf(runs, parts);
  fill(y.block(b.rows, 0), 0);
  descend.run(parts, y, b, runs, l.longest, l.table, l.order, l.scales, diagonal, below);
  for (const run of trunk) transfer(y, b, run, l.order, l.scales, true);
  exchangeCopies(y, shared, parts, true);
  for (const run of trunk) {
    substitute(y, run, l.longest, l.table, false);
    applyInversePivots(y, run, diagonal, below);
  }
  for (const run of trunk.reverse()) {
    substitute(y, run, u.longest, u.table, true);
    transfer(y, b, run, u.order, u.scales, false);
  }
  exchangeCopies(y, shared, parts, false);
  ascend.run(parts, y, b, runs, u.longest, u.table, u.order, u.scales);
}

type Shared = [
  y: Dense,
  b: Dense,
  runs: Int32Array,
  longest: number,
  table: Int32Array,
  order: Int32Array,
  scales: Float64Array,
];

const descend = defineTask<[...Shared, diagonal: Dense, below: Dense]>(
  "sparse-forward",
  (part, _, y, b, runs, longest, table, order, scales, diagonal, below) => {
    for (const run of runsOf(runs, part)) {
      transfer(y, b, run, order, scales, true);
      substitute(y, run, longest, table, false);
      applyInversePivots(y, run, diagonal, below);
    }
  },
);

const ascend = defineTask<Shared>(
  "sparse-backward",
  (part, _, y, b, runs, longest, table, order, scales) => {
    for (const run of runsOf(runs, part)) {
      substitute(y, run, longest, table, true);
      transfer(y, b, run, order, scales, false);
    }
  },
);

function substitute(
  y: Dense,
  { start, end }: Run,
  longest: number,
  table: Int32Array,
  adjoint: boolean,
): void {
  const lines = y.isComplex ? 2 * y.cols : y.cols;
  const records = table.byteOffset + 4 * RECORD * start;
  const { substitutePanels } = kernels<Signatures>();
  scoped(() => {
    const work = 8 * allocate(lines * longest);
    substitutePanels(
      records,
      end - start,
      adjoint,
      y.isComplex,
      y.address,
      8 * y.rows,
      lines,
      work,
    );
  });
}

/** Adds the parts' copies of the trunk's rows to those rows, or sets the copies from them. */
function exchangeCopies(y: Dense, shared: Int32Array, parts: number, inward: boolean): void {
  const { data, rows } = y;
  for (let line = y.offset; line < y.index(0, y.cols); line += rows) {
    for (
      let copy = line + rows - parts * shared.length;
      copy < line + rows;
      copy += shared.length
    ) {
      for (let i = 0; i < shared.length; i++) {
        if (inward) data[line + shared[i]] += data[copy + i];
        else data[copy + i] = data[line + shared[i]];
      }
    }
  }
}

/** Moves scaled rows between B, in the original numbering, and Y. */
function transfer(
  y: Dense,
  b: Dense,
  { firstStep, endStep }: Run,
  order: Int32Array,
  scales: Float64Array,
  inward: boolean,
): void {
  const { data } = y;
  const { rowStride } = b;
  for (let part = 0; part < (b.isComplex ? 2 : 1); part++) {
    const sign = part === 0 ? 1 : b.imaginarySign;
    for (let j = 0; j < b.cols; j++) {
      const outer = b.index(0, j) + part * b.imaginaryOffset;
      const inner = y.index(0, j) + part * y.imaginaryOffset;
      for (let step = firstStep; step < endStep; step++) {
        const at = outer + order[step] * rowStride;
        if (inward) data[inner + step] = sign * scales[step] * data[at];
        else data[at] = sign * scales[step] * data[inner + step];
      }
    }
  }
}

/** Y = D⁻¹Y */
function applyInversePivots(
  y: Dense,
  { firstStep, endStep }: Run,
  diagonal: Dense,
  below: Dense,
): void {
  const { data, imaginaryOffset: plane } = y;
  for (let j = 0; j < y.cols; j++) {
    const top = y.index(0, j);
    for (let i = firstStep; i < endStep; i++) {
      const re = data[top + i];
      const pivot = data[diagonal.offset + i];
      if (data[below.offset + i] !== 0 || (plane && below.im(i) !== 0)) {
        applyPair(y.column(j), i++, diagonal, below);
      } else if (plane) {
        data[top + i] = pivot * re - diagonal.im(i) * data[top + plane + i];
        data[top + plane + i] = pivot * data[top + plane + i] + diagonal.im(i) * re;
      } else data[top + i] = pivot * re;
    }
  }
}

function applyPair(y: Dense, i: number, diagonal: Dense, below: Dense): void {
  const [first, second, coupling] = [y.get(i), y.get(i + 1), below.get(i)];
  y.set(i, 0, plus(times(diagonal.re(i), first), times(conjugate(coupling), second)));
  y.set(i + 1, 0, plus(times(coupling, first), times(diagonal.re(i + 1), second)));
}
