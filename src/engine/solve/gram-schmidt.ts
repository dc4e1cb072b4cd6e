/** A = QR by modified Gram-Schmidt with selective reorthogonalization (Rutishauser, 1990). */
import { addScaled, norm } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiply, multiplyAdd, productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import type { Matrix } from "../matrix/matrix";
import { load, randomize, toDense } from "../matrix/transfer";
import type { Observer } from "../observer";
import { Random } from "../random";
import { EPSILON } from "../scalar";
import { divideEntries } from "../factor/lu";
import { solveLower, splitPoint } from "../factor/triangular";
import { orthogonalityError } from "../verify/norms";

export interface GramSchmidt {
  /** The first min(m, n) columns of A's storage. */
  readonly q: Dense;
  readonly r: Dense;
  /** Columns of which only rounding errors remained. Each has a zero in R and a new direction in Q. */
  readonly dependent: number[];
}

const USUAL_SHRINKAGE = 0.1;
const STRICT_SHRINKAGE = 0.7;
/** In units of m·ε. */
const TOLERABLE_LOSS = 10;
const PANEL_WIDTH = 48;
const MOST_REPEATS = 4;
/** A column this short is made of subnormal numbers, and has no direction to speak of. */
const TINY = 1e-290;

/**
 * Factors factor·A. By default a column is orthogonalized again if it has shrunk tenfold. Small
 * losses can still compound over many columns, and then it starts over with the stricter rule of
 * Daniel, Gragg, Kaufman and Stewart (1976).
 */
export function orthonormalize(
  matrix: Matrix,
  factor: number,
  shrinkage: number | undefined,
  observer: Observer,
): GramSchmidt & { readonly repeated: boolean } {
  const a = toDense(matrix, factor);
  const first = gramSchmidt(a, shrinkage ?? USUAL_SHRINKAGE, observer);
  if (shrinkage !== undefined || orthogonalityError(first.q) <= TOLERABLE_LOSS * a.rows * EPSILON) {
    return { ...first, repeated: false };
  }
  observer.event("restart");
  load(a, matrix, factor);
  return { ...gramSchmidt(a, STRICT_SHRINKAGE, observer), repeated: true };
}

/**
 * Overwrites A with Q, in 2mn² flops. A column that has shrunk below the share `shrinkage` of its
 * length is orthogonalized again.
 */
function gramSchmidt(a: Dense, shrinkage: number, observer: Observer): GramSchmidt {
  const count = Math.min(a.rows, a.cols);
  const q = a.columnRange(0, count);
  const r = Dense.zeros(count, a.cols, a.field);
  const lengths = Float64Array.from({ length: count }, (_, j) => norm(a.column(j)));
  const dependent: number[] = [];

  const finishColumn = (k: number): void => {
    const [earlier, column] = [a.columnRange(0, k), a.column(k)];
    const negligible = Math.max(a.rows * EPSILON * lengths[k], TINY);
    let [before, length] = [lengths[k], norm(column)];
    observer.step("column-shrinkage", length / before);
    for (let pass = 0; pass < MOST_REPEATS && length > negligible; pass++) {
      if (length >= shrinkage * before) break;
      addScaled(r.block(0, k, k, 1), project(earlier, column));
      [before, length] = [length, norm(column)];
      observer.event("guard");
      observer.count("reorthogonalizations", 1);
    }
    if (length > negligible) {
      r.set(k, k, length);
    } else {
      dependent.push(k);
      observer.event("deflation");
      randomize(column, new Random(k));
      for (let pass = 0; pass < 2; pass++) project(earlier, column);
    }
    divideEntries(column, { re: norm(column), im: 0 });
    observer.progress((k + 1) / count);
  };
  const factorRange = (start: number, end: number): void => {
    if (end - start === 1) return scoped(() => finishColumn(start));
    const middle = start + splitPoint(end - start);
    factorRange(start, middle);
    const coefficients = r.block(start, middle, middle - start, end - middle);
    sweep(a.columnRange(start, middle), a.columnRange(middle, end), coefficients);
    factorRange(middle, end);
  };

  if (count > 0) factorRange(0, count);
  sweep(q, a.columnRange(count, a.cols), r.columnRange(count, a.cols));
  return { q, r, dependent };
}

/**
 * Takes Q's columns out of the target one after the other, and stores the coefficients.
 *
 * The k-th coefficient is qₖᴴ times what the earlier columns left. So within a panel they solve
 * (I + L)·C = Qᴴ·target, where L is the strict lower triangle of QᴴQ (Björck and Paige, 1992).
 */
export function sweep(q: Dense, target: Dense, coefficients: Dense): void {
  if (target.cols === 0) return;
  const width = Math.min(PANEL_WIDTH, target.cols);
  for (let start = 0; start < q.cols; start += width) {
    const panel = q.columnRange(start, Math.min(q.cols, start + width));
    const own = coefficients.rowRange(start, start + panel.cols);
    multiply(own, panel.adjoint(), target);
    if (panel.cols > 1) scoped(() => solveLower(productOf(panel.adjoint(), panel), own, "unit"));
    multiplyAdd(target, panel, own, -1);
  }
}

/** Removes the components along orthonormal columns, and allocates their coefficients. */
function project(q: Dense, column: Dense): Dense {
  const coefficients = productOf(q.adjoint(), column);
  multiplyAdd(column, q, coefficients, -1);
  return coefficients;
}
