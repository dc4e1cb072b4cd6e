/**
 * Ruess and Pahl's two extensions of QR. Rows that have the same profile can be mixed without
 * fill, so Jacobi rotations among them remove entries that QR would be slow to wear down.
 */
import { kernels } from "../../kernels/instance";
import type { Skyline } from "../../matrix/skyline";
import { hypot } from "../../scalar";
import type { Piece } from "./driver";

interface Signatures {
  rotateLines(x: number, y: number, count: number, cosine: number, sine: number): void;
}

const LONGEST_RUN = 12;
/** A block need not be diagonalized fully: the next cycle fills it in again. */
const MOST_SWEEPS = 4;

/**
 * Diagonalizes the diagonal block of each run of like rows among the last third, and puts the
 * values nearest the shift last, where QR is taking them.
 */
export function precondition(
  matrix: Skyline,
  { start, end }: Piece,
  shift: number,
  negligible: number,
): void {
  const top = Math.max(start, end + 1 - Math.ceil(matrix.rows / 3));
  for (let bottom = end; bottom > top;) {
    const run = Run.endingAt(matrix, bottom, Math.max(top, bottom + 1 - LONGEST_RUN));
    if (run.top < bottom) {
      for (let sweep = 0; sweep < MOST_SWEEPS && run.sweep(negligible); sweep++);
      run.sortToward(shift);
      run.mirror();
    }
    bottom = run.top - 1;
  }
}

/** Removes the last row's entries in the columns of the rows like it, from the diagonal outward. */
export function correctLastRow(matrix: Skyline, end: number): void {
  const run = Run.endingAt(matrix, end, matrix.first[end]);
  for (let row = end - 1; row >= run.top; row--) run.annihilate(row, end);
  run.mirror();
}

/** Consecutive rows of one profile. Their columns are out of date until `mirror` is called. */
class Run {
  private constructor(
    private readonly matrix: Skyline,
    readonly top: number,
    private readonly bottom: number,
  ) {}

  static endingAt(matrix: Skyline, bottom: number, highest: number): Run {
    const { first, last } = matrix;
    let top = bottom;
    while (top > highest && first[top - 1] === first[bottom] && last[top - 1] === last[bottom])
      top--;
    return new Run(matrix, top, bottom);
  }

  /** Says whether it rotated at all. */
  sweep(negligible: number): boolean {
    let rotated = false;
    for (let q = this.bottom; q > this.top; q--) {
      for (let p = q - 1; p >= this.top; p--) {
        if (Math.abs(this.matrix.at(q, p)) <= negligible) continue;
        this.annihilate(p, q);
        rotated = true;
      }
    }
    return rotated;
  }

  /** By the Jacobi rotation of the smaller angle. */
  annihilate(p: number, q: number): void {
    const { matrix } = this;
    const entry = matrix.at(q, p);
    if (entry === 0) return;
    const [upper, lower] = [matrix.at(p, p), matrix.at(q, q)];
    const half = (upper - lower) / 2;
    const tangent = entry / (half + (half < 0 ? -1 : 1) * hypot(half, entry));
    const cosine = 1 / Math.sqrt(1 + tangent * tangent);
    this.rotate(p, q, cosine, tangent * cosine);
    matrix.entries[matrix.index(p, p)] = upper + tangent * entry;
    matrix.entries[matrix.index(q, q)] = lower - tangent * entry;
    matrix.entries[matrix.index(p, q)] = matrix.entries[matrix.index(q, p)] = 0;
  }

  sortToward(shift: number): void {
    const distance = (row: number): number => Math.abs(this.matrix.at(row, row) - shift);
    for (let place = this.bottom; place > this.top; place--) {
      let nearest = place;
      for (let row = this.top; row < place; row++) {
        if (distance(row) < distance(nearest)) nearest = row;
      }
      if (nearest < place) this.rotate(nearest, place, 0, 1);
    }
  }

  mirror(): void {
    const { matrix } = this;
    for (let row = this.top; row <= this.bottom; row++) {
      for (let col = matrix.first[row]; col <= matrix.last[row]; col++) {
        matrix.entries[matrix.index(col, row)] = matrix.at(row, col);
      }
    }
  }

  private rotate(p: number, q: number, cosine: number, sine: number): void {
    const { matrix } = this;
    const { entries } = matrix;
    const from = matrix.first[p];
    kernels<Signatures>().rotateLines(
      entries.byteOffset + 8 * matrix.index(p, from),
      entries.byteOffset + 8 * matrix.index(q, from),
      matrix.last[p] - from + 1,
      cosine,
      sine,
    );
    for (let row = this.top; row <= this.bottom; row++) {
      const x = matrix.at(row, p);
      const y = matrix.at(row, q);
      entries[matrix.index(row, p)] = cosine * x + sine * y;
      entries[matrix.index(row, q)] = cosine * y - sine * x;
    }
  }
}
