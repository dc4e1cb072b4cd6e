/** Sparse unit triangles, stored as a dense panel for each front. */
import { allocate, allocateDoubles, allocateIntegers } from "../kernels/heap";
import type { SparseMatrix } from "../matrix/matrix";
import type { Front } from "./front";
import { runsOf, type Schedule, serialSchedule } from "./schedule";

/** A unit lower triangular matrix in the heap, numbered by step of elimination. */
export interface Triangle {
  /** The panels, as `substitutePanels` reads them. */
  readonly table: Int32Array;
  readonly schedule: Schedule;
  /** The original row of each step. */
  readonly order: Int32Array;
  /** With the diagonal, and the zeros that panels store. */
  readonly entries: number;
  /** The most rows in a panel. */
  readonly longest: number;
}

/** A triangle, with the factor by which the row of each step was scaled. */
export interface ScaledTriangle extends Triangle {
  readonly scales: Float64Array;
}

/** Integers of the table for each panel. */
export const RECORD = 4;

export class PanelList {
  private readonly records: number[] = [];

  constructor(private readonly planes: number) {}

  /** Keeps the front's multipliers, which start at column `col`. `rows` must lie in the heap. */
  add(front: Front, col: number, rows: Int32Array): void {
    const { order, eliminated } = front;
    const offset = allocate(this.planes * order * eliminated);
    front.pack(offset, 0, col, eliminated);
    this.records.push(offset, rows.byteOffset / 4, order, eliminated);
  }

  /** Renumbers the rows from their places in `planned` to the steps that eliminated them. */
  finish(planned: Int32Array, schedule: Schedule): Triangle {
    const table = allocateIntegers(this.records.length);
    table.set(this.records);
    const order = allocateIntegers(planned.length);
    const lists = new Int32Array(order.buffer);
    const stepOf = new Int32Array(planned.length);
    let [entries, longest] = [0, 0];
    for (let at = 0, step = 0; at < table.length; at += RECORD) {
      const [list, rows, cols] = [table[at + 1], table[at + 2], table[at + 3]];
      for (let i = list; i < list + cols; i++, step++) {
        stepOf[lists[i]] = step;
        order[step] = planned[lists[i]];
      }
      entries += cols * (rows - (cols - 1) / 2);
      longest = Math.max(longest, rows);
    }
    renumber(table, stepOf, schedule);
    return { table, schedule, order, entries, longest };
  }
}

/** A part's panels get its own copies of the trunk's rows. */
function renumber(table: Int32Array, stepOf: Int32Array, { parts, runs, shared }: Schedule): void {
  const lists = new Int32Array(table.buffer);
  const slot = stepOf.map((_, step) => step);
  for (let owner = 0; owner <= parts; owner++) {
    const copies = stepOf.length + owner * shared.length;
    shared.forEach((step, i) => (slot[step] = owner < parts ? copies + i : step));
    for (const { start, end } of runsOf(runs, owner)) {
      for (let at = RECORD * start; at < RECORD * end; at += RECORD) {
        const last = table[at + 1] + table[at + 2];
        for (let i = table[at + 1]; i < last; i++) lists[i] = slot[stepOf[lists[i]]];
      }
    }
  }
}

/** A lower triangle whose columns each start at the diagonal, as panels of one column. */
export function columnTriangle({ cols, colStart, rowIndex, re, im }: SparseMatrix): Triangle {
  const planes = im ? 2 : 1;
  const [table, order, list] = [RECORD * cols, cols, re.length].map(allocateIntegers);
  const values = allocateDoubles(planes * re.length);
  list.set(rowIndex);
  let longest = 0;
  for (let col = 0; col < cols; col++) {
    const first = colStart[col];
    const rows = colStart[col + 1] - first;
    for (let i = 0; i < rows; i++) {
      values[planes * first + i] = re[first + i];
      if (im) values[planes * first + rows + i] = im[first + i];
    }
    const record = [values.byteOffset / 8 + planes * first, list.byteOffset / 4 + first, rows, 1];
    table.set(record, RECORD * col);
    order[col] = col;
    longest = Math.max(longest, rows);
  }
  return { table, schedule: serialSchedule(cols, cols), order, entries: re.length, longest };
}
