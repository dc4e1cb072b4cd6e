/**
 * T = VᵀAV with VᵀV = I and T tridiagonal, for a complex A = Aᵀ (Bar-On and Paprzycki, 1998).
 * Two real reflectors leave two entries of a column, and one complex rotation merges them. That
 * rotation is the only factor that is not unitary, and its norm is known before it is applied.
 */
import { Unsuitable } from "../errors";
import { addScaled, copy, fill, norm, permuteColumns, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { applyReflector, makeReflector } from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import { bandSilhouette, type Observer, unobserved } from "../observer";
import { Random } from "../random";
import {
  type Complex,
  divide,
  EPSILON,
  hypot,
  minus,
  modulus,
  negate,
  plus,
  type Scalar,
  squareRoot,
  times,
} from "../scalar";
import { DelayedSymmetric } from "./delayed-symmetric";
import {
  type Elementary,
  type Line,
  lineOf,
  productOfFactors,
  reflection,
  type Similarity,
  unitLine,
} from "./similarity";
import { permuteRows } from "../factor/pivoting";

/** It keeps each rotation's norm below 12. */
export const DEFAULT_ISOTROPY = 0.9999;
/** Recoveries without getting further than before. */
const MOST_RECOVERIES = 40;

export interface ComplexSymmetricReduction {
  /** V, unless it is the identity. */
  readonly similarity?: Similarity;
  readonly recoveries: number;
}

/** [c −s; s c], whose transpose takes a pair of entries to (length, 0). */
interface Turn {
  readonly c: Scalar;
  readonly s: Scalar;
  readonly length: Complex;
  /** ‖G‖₂², which is 1 for a real pair and infinite for an isotropic one. */
  readonly stretch: number;
}

/**
 * Overwrites A, which is complex and has a norm near 1, with T, and allocates V.
 *
 * @param isotropy the largest θ = 2|Im(w̄z)| / (|w|² + |z|²) of a pair that is rotated.
 */
export function tridiagonalizeComplexSymmetric(
  a: Dense,
  isotropy = DEFAULT_ISOTROPY,
  observer: Observer = unobserved,
): ComplexSymmetricReduction {
  observer.stage("tridiagonalization");
  // The reduction runs from the last column back, and the kernels from the first on.
  reverseIndices(a);
  const stretch = Math.sqrt((1 + isotropy) / (1 - isotropy));
  const { factors, recoveries } = scoped(() => new Reduction(a, stretch, observer).run());
  for (let j = 0; j + 1 < a.rows; j++) {
    fill(a.row(j, j + 1), 0);
    a.set(j, j + 1, a.get(j + 1, j));
  }
  reverseIndices(a);
  observer.form("tridiagonal", bandSilhouette(a, 1, 1));
  if (factors.length === 0) return { recoveries };
  const mirror = ({ start, entries }: Line): Line => ({
    start: a.rows - start - entries.length,
    entries: entries.reverse(),
  });
  const mirrored = factors.map((factor) => {
    const lines = factor.u.map(mirror);
    return { ...factor, u: lines, w: lines };
  });
  return { similarity: productOfFactors(mirrored, a.rows, "complex", true), recoveries };
}

function reverseIndices(a: Dense): void {
  const order = Int32Array.from({ length: a.rows }, (_, i) => a.rows - 1 - i);
  permuteColumns(a, order);
  permuteRows(a, order);
}

function turnOf(first: Complex, second: Complex): Turn {
  const size = hypot(modulus(first), modulus(second));
  if (size === 0) return { c: 1, s: 0, length: first, stretch: 1 };
  const [w, z] = [divide(first, size), divide(second, size)];
  const root = squareRoot(plus(times(w, w), times(z, z)));
  const theta = 2 * Math.abs(w.re * z.im - w.im * z.re);
  // |w² + z²|² = 1 − θ², which keeps the digits that 1 − θ would lose.
  const stretch = (1 + theta) / modulus(root) ** 2;
  return { c: divide(w, root), s: divide(z, root), length: times(root, size), stretch };
}

/** Works on the lower triangle. */
class Reduction {
  private readonly factors: Elementary[] = [];
  private readonly trailing: DelayedSymmetric;
  private readonly random = new Random();
  private readonly negligible: number;

  constructor(
    private readonly a: Dense,
    private readonly largestStretch: number,
    private readonly observer: Observer,
  ) {
    this.trailing = new DelayedSymmetric(a);
    this.negligible = EPSILON * norm(a);
  }

  run(): { factors: Elementary[]; recoveries: number } {
    const { a, observer } = this;
    let recoveries = 0;
    for (let k = 0, furthest = 0, stuck = 0; k + 2 < a.rows;) {
      if (k > furthest) [furthest, stuck] = [k, 0];
      if (scoped(() => this.step(k))) {
        observer.progress(1 - (1 - ++k / a.rows) ** 3);
        continue;
      }
      if (++stuck > MOST_RECOVERIES) throw new Unsuitable("breakdown", furthest);
      observer.event("breakdown");
      recoveries++;
      k = scoped(() => this.recover(k));
    }
    return { factors: this.factors, recoveries };
  }

  /** Clears column k below the subdiagonal, unless the rotation for that is too large. */
  private step(k: number): boolean {
    const column = this.a.column(k, k + 1);
    const v = Dense.zeros(column.rows, 2);
    const parts = [column.imaginaryPlane(), column.realPlane().column(0, 1)];
    const taus = parts.map((part, j) => this.clear(column, part, v.column(j)));
    this.trailing.reflect(v, taus);
    if (modulus(column.get(1)) === 0) {
      this.observer.step("complex-rotation", 1);
      return true;
    }
    const turn = turnOf(column.get(0), column.get(1));
    this.observer.step("complex-rotation", Math.sqrt(turn.stretch));
    return this.merge(k + 1, turn);
  }

  /** Clears `part`, the end of one plane of the column, by I − τvvᵀ. Fills v, and returns τ. */
  private clear(column: Dense, part: Dense, v: Dense): number {
    const own = v.column(0, column.rows - part.rows);
    copy(own, part);
    const { tau, beta } = makeReflector(own);
    if (tau.re === 0) return 0;
    for (const plane of column.planes()) applyReflector(plane, v, tau.re);
    fill(part, 0);
    part.set(0, 0, beta);
    this.factors.push(reflection(lineOf(own, this.a.rows - own.rows), tau.re));
    return tau.re;
  }

  /** Rotates indices i and i + 1 by the turn of their entries in column i − 1, if it is safe. */
  private merge(i: number, turn: Turn, end?: number): boolean {
    if (!this.rotate(i, turn, end)) return false;
    this.a.set(i, i - 1, turn.length);
    this.a.set(i + 1, i - 1, 0);
    return true;
  }

  /** The similarity on indices i and i + 1, whose columns are settled and zero from row `end` on. */
  private rotate(i: number, { c, s, stretch }: Omit<Turn, "length">, end = this.a.rows): boolean {
    if (!(stretch <= this.largestStretch)) return false;
    const { a } = this;
    const turnLines = (x: Dense, y: Dense): void => {
      const held = clone(x);
      scale(x, c);
      addScaled(x, y, s);
      scale(y, c);
      addScaled(y, held, negate(s));
    };
    a.set(i, i + 1, a.get(i + 1, i));
    scoped(() => {
      turnLines(a.block(i, i, end - i, 1), a.block(i, i + 1, end - i, 1));
      turnLines(a.block(i, i, 1, 2), a.block(i + 1, i, 1, 2));
    });
    const lines = [unitLine(i), unitLine(i + 1)];
    const less = minus(c, 1);
    const [core, inverseCore] = [
      [less, negate(s), s, less],
      [less, s, negate(s), less],
    ];
    this.factors.push({ u: lines, w: lines, core, inverseCore });
    return true;
  }

  /** Changes the vector that the reduction started from, and returns the step to go on with. */
  private recover(k: number): number {
    const { a, random } = this;
    this.trailing.flush(k + 1);
    let first = k;
    while (first > 0 && modulus(a.get(first, first - 1)) > this.negligible) first--;
    if (first > 0) a.set(first, first - 1, 0);
    if (first < k) return this.sweep(first, k) ? k - 1 : k;
    const angle = 2 * Math.PI * random.uniform();
    this.rotate(k, { c: Math.cos(angle), s: Math.sin(angle), stretch: 1 });
    return k;
  }

  /** An implicit sweep with a random shift over the finished part, undone if it is not safe. */
  private sweep(first: number, k: number): boolean {
    const { a, random, factors } = this;
    // Before the last two columns, it touches only the tridiagonal and the bulge's path.
    const size = k - 1 - first;
    const band = [0, 1, 2].map((below) => a.block(first + below, first, size, size).diagonal());
    const touched = [...band, a.columnRange(k - 1, k + 1)];
    const [saved, logged] = [touched.map((part) => clone(part)), factors.length];
    const endOf = (i: number): number => (i + 1 < k ? i + 3 : a.rows);
    const offset = times({ re: random.normal(), im: random.normal() }, modulus(a.get(k, k - 1)));
    const lead = minus(a.get(first, first), plus(a.get(k, k), offset));
    let safe = this.rotate(first, turnOf(lead, a.get(first + 1, first)), endOf(first));
    for (let i = first + 1; safe && i < k; i++) {
      safe = this.merge(i, turnOf(a.get(i, i - 1), a.get(i + 1, i - 1)), endOf(i));
    }
    if (safe) return true;
    touched.forEach((part, at) => copy(part, saved[at]));
    factors.length = logged;
    return false;
  }
}
