/** Exact similarities that make eigenvalues easier to find: a permutation, and a scaling. */
import { norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import type { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import { hypot, powerOfTwo } from "../scalar";

/** Row and column order[i] of A become row and column i. */
export interface BlockTriangularOrder {
  readonly order: Int32Array;
  /** Where each diagonal block starts, and then where the last one ends. */
  readonly boundaries: readonly number[];
}

const MOST_SWEEPS = 100;
const LARGEST_EXPONENT = 500;
/** A line is scaled only if that takes its row's and column's norms down to this share. */
const LINE_GAIN = 0.95;
/** A matrix is scaled only if that takes its norm down to this share. */
const MATRIX_GAIN = 0.5;

/**
 * The order that makes A block upper triangular with irreducible diagonal blocks, which are the
 * strong components of its graph (Tarjan, 1972). Within a block, indices keep their order.
 */
export function blockTriangularOrder(a: Dense): BlockTriangularOrder {
  const n = a.rows;
  const order = new Int32Array(n);
  const boundaries = [0];
  /** Heights on `open` count from 1. Each vertex's is 0 until it is met, and n + 1 once placed. */
  const lowest = new Int32Array(n);
  const nextRow = new Int32Array(n);
  const open: number[] = [];
  const path: number[] = [];
  const enter = (vertex: number): void => {
    lowest[vertex] = open.push(vertex);
    path.push(vertex);
  };
  for (let root = 0; root < n; root++) {
    if (lowest[root] === 0) enter(root);
    while (path.length > 0) {
      const col = path[path.length - 1];
      let row = nextRow[col];
      for (; row < n; row++) {
        if (a.re(row, col) === 0 && a.im(row, col) === 0) continue;
        if (lowest[row] === 0) break;
        lowest[col] = Math.min(lowest[col], lowest[row]);
      }
      nextRow[col] = row;
      if (row < n) {
        enter(row);
        continue;
      }
      path.pop();
      if (open[lowest[col] - 1] !== col) continue;
      const component = Int32Array.from(open.splice(lowest[col] - 1)).sort();
      for (const vertex of component) lowest[vertex] = n + 1;
      const start = boundaries[boundaries.length - 1];
      order.set(component, start);
      boundaries.push(start + component.length);
    }
  }
  return { order, boundaries };
}

/**
 * Exponents e for which D⁻¹AD, with D = diag(2^e), has rows and columns of like norms; zeros if
 * that gains little. A is irreducible, and is left as it is. The norms include the diagonal, which
 * stops the scaling before it harms the eigenvectors (James, Langou and Lowery, 2014).
 */
export function balancingExponents(a: Dense): Int32Array {
  return scoped(() => {
    const exponents = new Int32Array(a.rows);
    const balanced = clone(a);
    for (let sweep = 0, changed = true; changed && sweep < MOST_SWEEPS; sweep++) {
      changed = false;
      for (let i = 0; i < a.rows; i++) {
        const step = bestStep(balanced, i, exponents[i]);
        if (step === 0) continue;
        scaleLine(balanced, i, step);
        exponents[i] += step;
        changed = true;
      }
    }
    return norm(balanced) <= MATRIX_GAIN * norm(a) ? exponents : exponents.fill(0);
  });
}

/** Multiplies column i by 2^exponent and divides row i by it. */
function scaleLine(a: Dense, i: number, exponent: number): void {
  const diagonal = a.get(i, i);
  scale(a.column(i), powerOfTwo(exponent));
  scale(a.row(i), powerOfTwo(-exponent));
  a.set(i, i, diagonal);
}

function bestStep(a: Dense, i: number, exponent: number): number {
  const [column, row] = [norm(a.column(i)), norm(a.row(i))];
  if (column === 0 || row === 0) return 0;
  const wanted = exponent + Math.round((Math.log2(row) - Math.log2(column)) / 2);
  const step = Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, wanted)) - exponent;
  if (step === 0) return 0;
  const factor = powerOfTwo(step);
  return hypot(column * factor, row / factor) < LINE_GAIN * hypot(column, row) ? step : 0;
}
