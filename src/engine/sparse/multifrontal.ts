/**
 * The multifrontal method (Duff and Reid, 1983). Each front sums its own rows and columns of A
 * and the updates that its children left on a stack, eliminates what it stably can, and leaves
 * the rest, with any delayed pivots, as its own update.
 */
import { Unsuitable } from "../errors";
import { allocate, allocateIntegers, heap } from "../kernels/heap";
import { kernels } from "../kernels/instance";
import type { SparseMatrix } from "../matrix/matrix";
import { transpose } from "../matrix/sparse";
import type { Observer } from "../observer";
import { invertPermutation } from "../structure/permute";
import type { Front, FrontKernels } from "./front";
import { PanelList, type Triangle } from "./panels";
import { type EliminationPlan, type FactorKind, frontEntries, workspaceOf } from "./plan";
import { type PanelShape, shareSubtrees } from "./schedule";

/** A front's Schur complement. Its first `delayed` rows and columns are pivots that it refused. */
interface Update {
  readonly rows: Int32Array;
  readonly cols: Int32Array;
  readonly delayed: number;
  /** Where it starts on the stack. */
  readonly at: number;
  /** The earliest panel of its front's subtree. */
  readonly firstPanel: number;
}

export interface Triangles {
  readonly lower: Triangle;
  /** Uᴴ, which is L itself for a Hermitian matrix. */
  readonly upper: Triangle;
  /** How often a pivot was passed on to a later front. */
  readonly delays: number;
}

/** Heap storage that moves to a larger place if delayed pivots outgrow the prediction. */
class Region {
  offset: number;

  constructor(private capacity: number) {
    this.offset = allocate(capacity);
  }

  reserve(doubles: number, kept: number): void {
    if (doubles <= this.capacity) return;
    const from = this.offset;
    this.capacity = Math.ceil(1.5 * doubles);
    this.offset = allocate(this.capacity);
    heap().copyWithin(this.offset, from, from + kept);
  }
}

export class Multifrontal {
  private readonly kernel = kernels<FrontKernels>();
  private readonly planes: number;
  /** A's rows as columns; absent if A is Hermitian. */
  private readonly byRows?: SparseMatrix;
  private readonly position: Int32Array;
  /** Where an index lies in the present front. */
  private readonly place: Int32Array;
  private readonly listedBy: Int32Array;
  private readonly scratch: Int32Array;
  private readonly work: Region;
  private readonly stack: Region;
  private top = 0;
  private readonly updates: Update[] = [];

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly plan: EliminationPlan,
    kind: FactorKind,
    private readonly front: Front,
  ) {
    const n = matrix.rows;
    this.planes = matrix.im ? 2 : 1;
    this.byRows = kind === "general" ? transpose(matrix) : undefined;
    this.position = invertPermutation(plan.order);
    this.place = new Int32Array(n);
    this.listedBy = new Int32Array(n).fill(-1);
    this.scratch = allocateIntegers(n);
    const workspace = workspaceOf(plan);
    this.work = new Region(this.planes * workspace.front);
    this.stack = new Region(this.planes * workspace.stack);
  }

  factor(observer: Observer): Triangles {
    const { front, plan, updates } = this;
    const lower = new PanelList(this.planes);
    const upper = this.byRows && new PanelList(this.planes);
    const shapes: PanelShape[] = [];
    let delays = 0;
    for (let f = 0; f < plan.border.length; f++) {
      const children = updates.splice(updates.length - plan.children[f]);
      this.open(f, children);
      this.addEntries(this.matrix, f, false);
      if (this.byRows) this.addEntries(this.byRows, f, true);
      this.addUpdates(children);
      front.eliminate();
      const delayed = front.summed - front.eliminated;
      // With every row summed, only an overflow leaves no pivot to take.
      if (delayed > 0 && plan.border[f] === 0) throw new Unsuitable("out-of-range", f);
      const first = children[0]?.firstPanel ?? shapes.length;
      if (front.eliminated > 0) {
        shapes.push({ rows: front.order, cols: front.eliminated, first });
        lower.add(front, 0, front.rows);
        upper?.add(front, front.order, front.cols);
      }
      if (plan.border[f] > 0) this.pushUpdate(delayed, first);
      delays += delayed;
      if (f % 64 === 0 || front.order > 500)
        observer.progress(plan.frontStart[f] / plan.order.length);
    }
    const schedule = shareSubtrees(shapes, plan.order.length);
    const triangle = lower.finish(plan.order, schedule);
    return { lower: triangle, upper: upper?.finish(plan.order, schedule) ?? triangle, delays };
  }

  /** Lists the delayed pivots, then the front's own, then its border in ascending order. */
  private open(f: number, children: readonly Update[]): void {
    const { plan, place, planes } = this;
    const first = plan.frontStart[f];
    const pivots = plan.frontStart[f + 1] - first;
    const border = this.findBorder(f, children);
    let delayed = 0;
    for (const child of children) delayed += child.delayed;
    const summed = delayed + pivots;
    const rows = allocateIntegers(summed + border.length);
    for (let i = 0; i < pivots; i++) rows[delayed + i] = first + i;
    for (let i = 0; i < border.length; i++) rows[summed + i] = border[i];
    for (let i = delayed; i < rows.length; i++) place[rows[i]] = i;
    const cols = this.byRows ? allocateIntegers(rows.length) : rows;
    if (this.byRows) cols.set(rows);
    let at = 0;
    for (const child of children) {
      for (let i = 0; i < child.delayed; i++, at++) {
        rows[at] = child.rows[i];
        cols[at] = child.cols[i];
      }
    }
    const entries = frontEntries(rows.length, summed);
    this.work.reserve(planes * entries, 0);
    this.front.open(this.work.offset, planes === 2 ? entries : 0, rows, cols, summed);
  }

  private findBorder(f: number, children: readonly Update[]): Int32Array {
    const { plan, position, listedBy } = this;
    const end = plan.frontStart[f + 1];
    const border = new Int32Array(plan.border[f]);
    let count = 0;
    const list = (index: number): void => {
      if (index < end || listedBy[index] === f) return;
      listedBy[index] = f;
      border[count++] = index;
    };
    for (const { rows, delayed } of children) {
      for (let i = delayed; i < rows.length; i++) list(rows[i]);
    }
    for (const { colStart, rowIndex } of this.byRows ? [this.matrix, this.byRows] : [this.matrix]) {
      for (let pivot = plan.frontStart[f]; pivot < end; pivot++) {
        const col = plan.order[pivot];
        for (let at = colStart[col]; at < colStart[col + 1]; at++) list(position[rowIndex[at]]);
      }
    }
    if (count > border.length) throw new Error("the matrix has entries that its plan lacks");
    return (count < border.length ? border.subarray(0, count) : border).sort();
  }

  /** Adds the pivots' columns from the diagonal down, or their rows from beyond it. */
  private addEntries(
    { colStart, rowIndex, re, im }: SparseMatrix,
    f: number,
    asRows: boolean,
  ): void {
    const { plan, position, place, front } = this;
    const { data, plane } = front;
    const step = asRows ? front.order : 1;
    for (let pivot = plan.frontStart[f]; pivot < plan.frontStart[f + 1]; pivot++) {
      const col = plan.order[pivot];
      const least = asRows ? pivot + 1 : pivot;
      const line = asRows ? front.at(place[pivot], 0) : front.at(0, place[pivot]);
      for (let at = colStart[col]; at < colStart[col + 1]; at++) {
        const index = position[rowIndex[at]];
        if (index < least) continue;
        data[line + step * place[index]] = re[at];
        if (im) data[line + step * place[index] + plane] = im[at];
      }
    }
  }

  private addUpdates(children: readonly Update[]): void {
    const { front, scratch, place } = this;
    let nextDelayed = 0;
    for (const { rows, delayed, at } of children) {
      const size = rows.length;
      for (let i = 0; i < size; i++) scratch[i] = i < delayed ? nextDelayed++ : place[rows[i]];
      for (let part = 0; part < this.planes; part++) {
        const to = 8 * (front.offset + part * front.plane);
        const from = 8 * (this.stack.offset + at + part * size * size);
        this.kernel.extendAdd(to, 8 * front.order, from, size, scratch.byteOffset, !this.byRows);
      }
    }
    if (children.length > 0) this.top = children[0].at;
  }

  private pushUpdate(delayed: number, firstPanel: number): void {
    const { front, top: at } = this;
    const { eliminated } = front;
    const size = front.order - eliminated;
    this.top += this.planes * size * size;
    this.stack.reserve(this.top, at);
    front.pack(this.stack.offset + at, eliminated, eliminated, size);
    const rows = front.rows.subarray(eliminated);
    const cols = this.byRows ? front.cols.subarray(eliminated) : rows;
    this.updates.push({ rows, cols, delayed, at, firstPanel });
  }
}
