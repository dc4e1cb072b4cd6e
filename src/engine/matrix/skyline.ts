import { allocateDoubles, allocateIntegers } from "../kernels/heap";
import type { Silhouette } from "../observer";
import { forEachNonzero, type Matrix } from "./matrix";

/** The entries of a symmetric matrix with this profile, in both triangles. */
export function profileSize(first: Int32Array): number {
  let size = 0;
  for (let row = 0; row < first.length; row++) size += 2 * (row - first[row]) + 1;
  return size;
}

/**
 * A real symmetric matrix in the heap, within a convex profile: row i runs from column first[i] to
 * last[i], and neither ever falls. Both triangles are kept, so that a row serves as its column too.
 * The profile can shrink, and the places that it gives up are never read again.
 */
export class Skyline implements Silhouette {
  readonly rows: number;
  readonly cols: number;
  readonly first: Int32Array;
  readonly last: Int32Array;
  /** Entry (i, j) is entries[origin[i] + j]. */
  readonly origin: Int32Array;
  readonly entries: Float64Array;

  /** factor·matrix, from its lower triangle, given a convex profile that holds it. */
  constructor(matrix: Matrix, first: Int32Array, factor = 1) {
    const order = (this.rows = this.cols = matrix.rows);
    [this.first, this.last, this.origin] = [0, 1, 2].map(() => allocateIntegers(order));
    this.first.set(first);
    this.entries = allocateDoubles(this.size());
    this.findLast(0, order - 1);
    for (let row = 0, used = 0; row < order; row++) {
      this.origin[row] = used - this.first[row];
      used += this.last[row] - this.first[row] + 1;
    }
    forEachNonzero(matrix, (row, col, entry) => {
      if (row < col) return;
      this.entries[this.index(row, col)] = this.entries[this.index(col, row)] = factor * entry;
    });
  }

  index(row: number, col: number): number {
    return this.origin[row] + col;
  }

  at(row: number, col: number): number {
    return this.entries[this.origin[row] + col];
  }

  span(col: number): readonly [number, number] {
    return [this.first[col], this.last[col]];
  }

  /** The entries within the present profile. */
  size(): number {
    return profileSize(this.first);
  }

  /** Σ bᵢ² over these rows, to which the cost of a factorization is proportional. */
  work(start: number, end: number): number {
    let sum = 0;
    for (let row = start; row <= end; row++) sum += (row - this.first[row] + 1) ** 2;
    return sum;
  }

  infinityNorm(): number {
    let norm = 0;
    for (let row = 0; row < this.rows; row++) {
      let sum = 0;
      for (let col = this.first[row]; col <= this.last[row]; col++)
        sum += Math.abs(this.at(row, col));
      norm = Math.max(norm, sum);
    }
    return norm;
  }

  /** In a diagonal block, drops each row's negligible leading entries as far as convexity allows. */
  trim(start: number, end: number, negligible: number): void {
    const { first } = this;
    for (let row = end; row >= start; row--) {
      const limit = row === end ? row : Math.min(row, first[row + 1]);
      while (first[row] < limit && Math.abs(this.at(row, first[row])) < negligible) first[row]++;
    }
    this.findLast(start, end);
  }

  /** Drops all that couples the last row of a diagonal block to the others. */
  detachLastRow(row: number): void {
    this.last.fill(row - 1, this.first[row], row);
    this.first[row] = row;
  }

  private findLast(start: number, end: number): void {
    for (let col = end, row = end; col >= start; col--) {
      while (this.first[row] > col) row--;
      this.last[col] = row;
    }
  }
}
