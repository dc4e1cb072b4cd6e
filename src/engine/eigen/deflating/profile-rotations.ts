/** A − σI = QR by plane rotations within a convex profile, and what follows from it. */
import { LARGEST_ENTRY, type ShiftedSystem } from "../hermitian/inverse-iteration";
import { allocateDoubles } from "../../kernels/heap";
import { kernels } from "../../kernels/instance";
import type { Skyline } from "../../matrix/skyline";
import { EPSILON } from "../../scalar";

type Lines = [entries: number, origin: number, last: number, start: number, end: number];
type Step = [...Lines, shift: number, rotations: number];

interface Signatures {
  factorProfile(...values: [...Step, pivotRow: number, keepRows: boolean]): number;
  recombineProfile(...values: Step): void;
}

/** The first and last rows of a diagonal block that nothing couples to the others. */
interface Rows {
  readonly start: number;
  readonly end: number;
}

function linesOf({ origin, last }: Skyline, entries: Float64Array, { start, end }: Rows): Lines {
  return [entries.byteOffset, origin.byteOffset, last.byteOffset, start, end];
}

/** QR steps and inertia counts on a matrix of norm near 1, in as much memory again as it takes. */
export class ProfileRotations {
  /** A cosine and a sine for each entry below the diagonal, or a copy of the matrix to count on. */
  private readonly spare: Float64Array;
  /** The one row that reaches beyond the profile, while it is the pivot row. */
  private readonly pivotRow: number;

  constructor(private readonly matrix: Skyline) {
    this.spare = allocateDoubles(matrix.entries.length);
    this.pivotRow = allocateDoubles(matrix.rows).byteOffset;
  }

  /** A ← RQ + σI */
  qrStep(shift: number, rows: Rows): void {
    const { matrix, spare } = this;
    const step: Step = [...linesOf(matrix, matrix.entries, rows), shift, spare.byteOffset];
    kernels<Signatures>().factorProfile(...step, this.pivotRow, false);
    kernels<Signatures>().recombineProfile(...step);
  }

  /**
   * The rotations keep each pivot's sign, so a negative pivot is a change of sign between leading
   * minors. That is the count of L·D·Lᵀ, with none of its growth.
   */
  countBelow(x: number, rows: Rows = { start: 0, end: this.matrix.rows - 1 }): number {
    const { matrix, spare } = this;
    const [from, to] = [rows.start, rows.end].map((row) => matrix.index(row, row));
    spare.set(matrix.entries.subarray(from, to + 1), from);
    const lines = linesOf(matrix, spare, rows);
    return kernels<Signatures>().factorProfile(...lines, x, 0, this.pivotRow, false);
  }
}

/** Solves with A − σI, for inverse iteration. It keeps the whole of R, and leaves A as it is. */
export class ShiftedProfile implements ShiftedSystem {
  readonly order: number;
  readonly norm: number;
  private readonly working: Float64Array;
  private readonly rotations: Float64Array;
  /** Row k of R, from its diagonal to column last[last[k]], and then the next. */
  private readonly triangle: Float64Array;

  constructor(private readonly matrix: Skyline) {
    const { entries, last } = matrix;
    this.order = matrix.rows;
    this.norm = matrix.infinityNorm() || 1;
    this.working = allocateDoubles(entries.length);
    this.rotations = allocateDoubles(entries.length);
    this.triangle = allocateDoubles(last.reduce((sum, row, k) => sum + last[row] - k + 1, 0));
  }

  factor(shift: number): void {
    const { matrix, working, rotations, triangle } = this;
    working.set(matrix.entries);
    const lines = linesOf(matrix, working, { start: 0, end: this.order - 1 });
    const step: Step = [...lines, shift, rotations.byteOffset];
    kernels<Signatures>().factorProfile(...step, triangle.byteOffset, true);
  }

  solve(x: Float64Array): number {
    const { rotations, triangle, order } = this;
    const { last } = this.matrix;
    for (let k = 0, at = 0; k < order; k++) {
      let held = x[k];
      for (let i = k + 1; i <= last[k]; i++, at += 2) {
        const entry = x[i];
        x[i] = rotations[at] * entry - rotations[at + 1] * held;
        held = rotations[at] * held + rotations[at + 1] * entry;
      }
      x[k] = held;
    }
    const leastPivot = EPSILON * this.norm;
    let shrunk = 1;
    for (let k = order - 1, at = triangle.length; k >= 0; k--) {
      let sum = x[k];
      for (let j = last[last[k]]; j > k; j--) sum -= triangle[--at] * x[j];
      const pivot = triangle[--at];
      x[k] = sum / (pivot < 0 ? Math.min(pivot, -leastPivot) : Math.max(pivot, leastPivot));
      if (!(Math.abs(x[k]) > LARGEST_ENTRY)) continue;
      for (let j = 0; j < order; j++) x[j] /= LARGEST_ENTRY;
      shrunk /= LARGEST_ENTRY;
    }
    return shrunk;
  }
}
