/** Eigenvectors of a Hessenberg matrix for given eigenvalues, in O(n²) each (Wilkinson, 1965). */
import { addScaled, copy, norm, scale } from "../../kernels/entrywise";
import { scoped } from "../../kernels/heap";
import { Dense } from "../../matrix/dense";
import { randomize } from "../../matrix/transfer";
import { Random } from "../../random";
import { type Complex, divide, EPSILON, minus, modulus, negate, times } from "../../scalar";

const MOST_STARTS = 4;
const LARGEST_ENTRY = 1e100;

/**
 * Allocates a complex unit vector for each value, with a residual about as small as the value
 * allows. H's norm is near 1. A second step from the result would spoil the residual of an
 * ill-conditioned value, so a poor result is answered with another start.
 */
export function inverseIteration(h: Dense, values: readonly Complex[]): Dense {
  const vectors = Dense.allocate(h.rows, values.length, "complex");
  const random = new Random(h.rows);
  const goal = h.rows * EPSILON * norm(h);
  scoped(() => {
    const x = Dense.allocate(h.rows, 1, "complex");
    values.forEach((value, j) => {
      for (let start = 0, least = Infinity; start < MOST_STARTS && least > goal; start++) {
        const size = norm(randomize(x, random));
        const shrinkage = scoped(() => solveShifted(h, value, x));
        const residual = (shrinkage * size) / norm(x);
        if (residual >= least) continue;
        least = residual;
        copy(vectors.column(j), x, 1 / norm(x));
      }
    });
  });
  return vectors;
}

/**
 * Overwrites b with the x of (H − λI)·x = s·b, and returns the s that kept it from overflow.
 * Column operations make the matrix triangular from the last column back, which is the order in
 * which back substitution wants the columns, so only two are ever held.
 */
function solveShifted(h: Dense, value: Complex, b: Dense): number {
  const order = h.rows;
  let [pivot, other] = [0, 1].map(() => Dense.allocate(order, 1, "complex"));
  const loadColumn = (target: Dense, col: number): void => {
    const rows = Math.min(order, col + 2);
    copy(target.rowRange(0, rows), h.block(0, col, rows, 1));
    target.set(col, 0, minus(h.get(col, col), value));
  };
  const steps: { multiplier: Complex; swapped: boolean }[] = [];
  let shrinkage = 1;
  loadColumn(pivot, order - 1);
  for (let k = order - 1; k >= 0; k--) {
    if (k > 0) loadColumn(other, k - 1);
    const swapped = k > 0 && modulus(other.get(k)) > modulus(pivot.get(k));
    if (swapped) [pivot, other] = [other, pivot];
    const lead = modulus(pivot.get(k)) < EPSILON ? EPSILON : pivot.get(k);
    b.set(k, 0, divide(b.get(k), lead));
    if (modulus(b.get(k)) > LARGEST_ENTRY) {
      scale(b, 1 / LARGEST_ENTRY);
      shrinkage /= LARGEST_ENTRY;
    }
    if (k === 0) break;
    steps[k] = { multiplier: divide(other.get(k), lead), swapped };
    addScaled(b.rowRange(0, k), pivot.rowRange(0, k), negate(b.get(k)));
    addScaled(other.rowRange(0, k), pivot.rowRange(0, k), negate(steps[k].multiplier));
    [pivot, other] = [other, pivot];
  }
  steps.forEach(({ multiplier, swapped }, k) => {
    const first = b.get(k - 1);
    b.set(swapped ? k - 1 : k, 0, minus(b.get(k), times(multiplier, first)));
    if (swapped) b.set(k, 0, first);
  });
  return shrinkage;
}
