/**
 * Householder reflectors H = I − τvvᴴ, singly and in blocks.
 *
 * Each is applied from the left. For the right, use C·Q = (Qᴴ·Cᴴ)ᴴ: pass `c.adjoint()`.
 */
import { Dense } from "../matrix/dense";
import { type Complex, divide, hypot, negate, powerOfTwo, type Scalar } from "../scalar";
import { copy, fill, norm, scale } from "./entrywise";
import { scoped } from "./heap";
import { multiply, multiplyAdd, productOf } from "./product";

export interface Reflector {
  readonly tau: Complex;
  /** The real number that is left: Hᴴx = β·e₁. */
  readonly beta: number;
}

/**
 * Q = H₁H₂⋯Hₖ. Column j of `vectors` holds vⱼ below the diagonal; its leading 1 and the zeros
 * above are implied, so those places may hold something else.
 */
export interface Reflectors {
  readonly vectors: Dense;
  readonly tau: Dense;
}

/** Q = I − V·T·Vᴴ with T upper triangular (Schreiber and Van Loan, 1989), V written out in full. */
export interface BlockReflector {
  readonly v: Dense;
  readonly t: Dense;
}

const TINY = 1e-280;
const RESCALE = powerOfTwo(600);

/** Overwrites the vector x with the v, led by 1, of the reflector that maps it to β·e₁. */
export function makeReflector(x: Dense): Reflector {
  const alpha = x.get(0);
  const tail = x.column(0, 1);
  const rest = hypot(norm(tail), alpha.im);
  if (rest === 0) {
    x.set(0, 0, 1);
    return { tau: { re: 0, im: 0 }, beta: alpha.re };
  }
  // The sign opposite to α's keeps α − β free of cancellation.
  const beta = (alpha.re < 0 ? 1 : -1) * hypot(alpha.re, rest);
  if (Math.abs(beta) < TINY) {
    scale(x, RESCALE);
    const scaled = makeReflector(x);
    return { tau: scaled.tau, beta: scaled.beta / RESCALE };
  }
  scale(tail, divide(1, { re: alpha.re - beta, im: alpha.im }));
  x.set(0, 0, 1);
  return { tau: { re: (beta - alpha.re) / beta, im: -alpha.im / beta }, beta };
}

/** C = (I − τvvᴴ)·C, with v's leading 1 in place. For Hᴴ, pass the conjugate of τ. */
export function applyReflector(c: Dense, v: Dense, tau: Scalar): void {
  scoped(() => {
    const weights = Dense.allocate(c.cols, 1, c.field).transpose();
    multiply(weights, v.adjoint(), c, negate(tau));
    multiplyAdd(c, v, weights);
  });
}

/** Allocates the block form of a few reflectors. */
export function makeBlockReflector({ vectors, tau }: Reflectors): BlockReflector {
  const { rows, cols, field } = vectors;
  const v = Dense.allocate(rows, cols, field);
  copy(v, vectors);
  for (let j = 0; j < cols; j++) {
    fill(v.block(0, j, j, 1), 0);
    v.set(j, j, 1);
  }
  const t = Dense.zeros(cols, cols, field);
  scoped(() => {
    const gram = productOf(v.adjoint(), v);
    for (let j = 0; j < cols; j++) extendTriangle(t, gram.block(0, j, j, 1), tau.get(j));
  });
  return { v, t };
}

/** Writes T's column for one more reflector, given its τ and `overlap` = Vᴴv for the earlier ones. */
export function extendTriangle(t: Dense, overlap: Dense, tau: Scalar): void {
  const j = overlap.rows;
  multiply(t.block(0, j, j, 1), t.block(0, 0, j, j), overlap, negate(tau));
  t.set(j, j, tau);
}

/** C = Q·C, or Qᴴ·C. */
export function applyBlockReflector(c: Dense, { v, t }: BlockReflector, adjoint = false): void {
  scoped(() => {
    const weights = productOf(adjoint ? t.adjoint() : t, productOf(v.adjoint(), c));
    multiplyAdd(c, v, weights, -1);
  });
}

export interface Application {
  readonly adjoint?: boolean;
  /** Called with the share of the work that is done. */
  readonly onProgress?: (fraction: number) => void;
}

/** C = Q·C, or Qᴴ·C, a block of reflectors at a time. */
export function applyReflectors(c: Dense, q: Reflectors, how: Application = {}): void {
  forEachBlock(q, c.cols, how, (block, start) =>
    applyBlockReflector(c.block(start, 0), block, how.adjoint),
  );
}

/** Allocates the first `cols` columns of Q, skipping the zeros that the identity starts with. */
export function formReflectors(q: Reflectors, cols = q.vectors.cols): Dense {
  const result = Dense.identity(q.vectors.rows, cols, q.vectors.field);
  forEachBlock(q, cols, {}, (block, start) => {
    if (start < cols) applyBlockReflector(result.block(start, start), block);
  });
  return result;
}

function forEachBlock(
  { vectors, tau }: Reflectors,
  targetColumns: number,
  { adjoint, onProgress }: Application,
  visit: (block: BlockReflector, start: number) => void,
): void {
  // Building T costs as much as applying the block to half its width of columns.
  const width = Math.max(8, Math.min(64, 8 * Math.round(targetColumns / 80)));
  const count = Math.min(vectors.rows, vectors.cols);
  const blocks = Math.ceil(count / width);
  for (let done = 0; done < blocks; done++) {
    const start = width * (adjoint ? done : blocks - 1 - done);
    const end = Math.min(count, start + width);
    const panel = vectors.block(start, start, vectors.rows - start, end - start);
    scoped(() =>
      visit(makeBlockReflector({ vectors: panel, tau: tau.rowRange(start, end) }), start),
    );
    const share = (done + 1) / blocks;
    onProgress?.(adjoint ? share * (2 - share) : share * share);
  }
}
