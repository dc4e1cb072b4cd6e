/** A − σI = QR by plane rotations within a convex profile, and what follows from it. */
import { allocateDoubles } from "../../kernels/heap";
import { kernels } from "../../kernels/instance";
import type { Skyline } from "../../matrix/skyline";

type Lines = [entries: number, origin: number, last: number, start: number, end: number];
type Step = [...Lines, shift: number, rotations: number];

interface Signatures {
  factorProfile(...values: [...Step, pivotRow: number]): number;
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
    kernels<Signatures>().factorProfile(...step, this.pivotRow);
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
    return kernels<Signatures>().factorProfile(...lines, x, 0, this.pivotRow);
  }
}
