/**
 * The two-sided Lanczos process with look-ahead (Freund, Gutknecht and Nachtigal, 1993), for a real
 * operator. Unit vectors v and w come in blocks, and different blocks are biorthogonal. A block
 * stays open while closing it would take large coefficients, which steps across a breakdown.
 * Only two blocks are stored, whatever the number of steps.
 */
import { type HessenbergRows, zeroRows } from "../eigen/nonunitary/hessenberg-rows";
import { Unsuitable } from "../errors";
import { type Lu, partialPivotLu, solveLu, solveLuAdjoint } from "../factor/lu";
import { householderQr } from "../factor/qr";
import { solveUpper } from "../factor/triangular";
import { copy, norm } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { dot } from "../kernels/matrix-vector";
import { multiplyAdd, productOf } from "../kernels/product";
import { applyReflectors } from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import type { Operator } from "../matrix/operator";
import { clone, entriesOf, randomize } from "../matrix/transfer";
import type { Observer } from "../observer";
import { Random } from "../random";
import { EPSILON } from "../scalar";
import { decomposeDense } from "../svd/decompose";

export const LARGEST_BLOCK = 8;
/** The 1-norm of coefficients that is accepted at first, in units of ‖A‖. */
const FIRST_LIMIT = 100;

/** Vectors V and W, and D = WᵀV. */
class Block {
  size = 0;
  private readonly storage: readonly [Dense, Dense, Dense];

  constructor(order: number) {
    const vectors = (): Dense => Dense.allocate(order, LARGEST_BLOCK);
    this.storage = [vectors(), vectors(), Dense.allocate(LARGEST_BLOCK, LARGEST_BLOCK)];
  }

  get v(): Dense {
    return this.storage[0].columnRange(0, this.size);
  }

  get w(): Dense {
    return this.storage[1].columnRange(0, this.size);
  }

  get d(): Dense {
    return this.storage[2].block(0, 0, this.size, this.size);
  }

  /** Adds the directions of a and b. */
  append(a: Dense, b: Dense): void {
    const last = this.size++;
    const { v, w, d } = this;
    copy(v.column(last), a, 1 / norm(a));
    copy(w.column(last), b, 1 / norm(b));
    for (let i = 0; i <= last; i++) {
      d.set(i, last, dot(w.column(i), v.column(last)));
      if (i < last) d.set(last, i, dot(w.column(last), v.column(i)));
    }
  }

  /** Makes a orthogonal to W and b to V, and returns the coefficients that this took. */
  biorthogonalize(a: Dense, b: Dense, lu: Lu): [Dense, Dense] {
    const [right, left] = [productOf(this.w.transpose(), a), productOf(this.v.transpose(), b)];
    solveLu(lu, right);
    solveLuAdjoint(lu, left);
    multiplyAdd(a, this.v, right, -1);
    multiplyAdd(b, this.w, left, -1);
    return [right, left];
  }
}

export class LookAheadProcess {
  /** An invariant subspace has been found, and no step can follow. */
  finished = false;
  /** Of the closed blocks, in order. */
  readonly blockSizes: number[] = [];
  /** Each column of H from its first row to the diagonal, and then its subdiagonal entry. */
  private readonly columns: number[][] = [];
  private open: Block;
  private previous: Block;
  private limit: number;

  /** @param seed of the random v₁ = w₁; without one they are the first unit vector. */
  constructor(
    private readonly operator: Operator,
    private readonly size: number,
    seed: number | undefined,
    private readonly observer: Observer,
  ) {
    [this.open, this.previous] = [new Block(operator.rows), new Block(operator.rows)];
    this.limit = FIRST_LIMIT * size;
    scoped(() => {
      const start = Dense.identity(operator.rows, 1);
      if (seed !== undefined) randomize(start, new Random(seed));
      this.open.append(start, start);
    });
  }

  get steps(): number {
    return this.columns.length;
  }

  /** The v that the next step multiplies. */
  get latest(): Dense {
    return this.open.v.column(this.open.size - 1);
  }

  /** H(m + 1, m): A·V = V·H + this times the latest v in the last column. */
  get remainder(): number {
    return this.columns.at(-1)?.at(-1) ?? 0;
  }

  step(): void {
    scoped(() => {
      const { operator, open, previous } = this;
      const [a, b] = [0, 1].map(() => Dense.allocate(operator.rows));
      operator.apply(a, this.latest);
      operator.applyAdjoint(b, open.w.column(open.size - 1));
      const above =
        previous.size === 0 ? [] : entriesOf(previous.biorthogonalize(a, b, factor(previous))[0]);
      const closing = this.tryToClose(a, b);
      const within = closing ?? this.innerStep(a, b);
      this.finished = this.hasVanished(a, b);
      this.columns.push([...above, ...entriesOf(within), norm(a)]);
      if (closing) {
        this.blockSizes.push(open.size);
        [this.open, this.previous, previous.size] = [previous, open, 0];
      }
      if (!this.finished) this.open.append(a, b);
    });
  }

  /** H of the steps so far, in ordinary arrays. */
  hessenberg(): HessenbergRows {
    const { columns, steps } = this;
    const ends = Int32Array.from(columns.keys());
    const firstRow = (col: number): number => col + 2 - columns[col].length;
    columns.forEach((_, col) => ends.fill(col, firstRow(col), col));
    const h = zeroRows(ends, false);
    columns.forEach((column, col) => {
      column.forEach((entry, i) => {
        if (firstRow(col) + i < steps) h.re[h.origins[firstRow(col) + i] + col] = entry;
      });
    });
    return h;
  }

  /** A regular step, and its coefficients; nothing, with a and b unchanged, if it is not safe. */
  private tryToClose(a: Dense, b: Dense): Dense | undefined {
    const { open, observer } = this;
    const values =
      open.size === 1
        ? [Math.abs(open.d.re(0))]
        : decomposeDense(open.d, { vectors: false }).values;
    const isFull = open.size === LARGEST_BLOCK;
    observer.step("biorthogonality", values[open.size - 1]);
    if (!(values[open.size - 1] > EPSILON * values[0])) {
      if (isFull) throw new Unsuitable("breakdown", this.steps);
      return undefined;
    }
    const lu = factor(open);
    const [nextA, nextB] = [clone(a), clone(b)];
    const taken = open.biorthogonalize(nextA, nextB, lu);
    const coming = this.hasVanished(nextA, nextB) ? [] : comingCoefficients(lu, nextA, nextB);
    const largest = Math.max(...[...taken, ...coming].map(sumOfModuli));
    if (!(largest <= this.limit) && !isFull) return undefined;
    this.limit = Math.max(this.limit, largest);
    copy(a, nextA);
    copy(b, nextB);
    return taken[0];
  }

  /** Keeps the block open: a and b lose their least-squares projections on it. */
  private innerStep(a: Dense, b: Dense): Dense {
    const { v, w } = this.open;
    this.observer.event("guard");
    const coefficients = solveLeastSquares(v, a);
    multiplyAdd(a, v, coefficients, -1);
    multiplyAdd(b, w, solveLeastSquares(w, b), -1);
    return coefficients;
  }

  private hasVanished(a: Dense, b: Dense): boolean {
    return Math.min(norm(a), norm(b)) <= 4 * Math.sqrt(a.rows) * EPSILON * this.size;
  }
}

function factor({ d }: Block): Lu {
  return partialPivotLu(clone(d));
}

/** What the next step would take from this block, were it closed with the vectors a and b. */
function comingCoefficients(lu: Lu, a: Dense, b: Dense): Dense[] {
  const order = lu.packed.rows;
  const [right, left] = [a, b].map((vector) => {
    const last = Dense.zeros(order);
    last.set(order - 1, 0, dot(b, a).re / norm(vector));
    return last;
  });
  solveLu(lu, right);
  solveLuAdjoint(lu, left);
  return [right, left];
}

function solveLeastSquares(basis: Dense, x: Dense): Dense {
  const [packed, image] = [clone(basis), clone(x)];
  applyReflectors(image, householderQr(packed), { adjoint: true });
  const coefficients = image.rowRange(0, basis.cols);
  solveUpper(packed.rowRange(0, basis.cols), coefficients);
  return coefficients;
}

function sumOfModuli(vector: Dense): number {
  return entriesOf(vector).reduce((sum, entry) => sum + Math.abs(entry), 0);
}
