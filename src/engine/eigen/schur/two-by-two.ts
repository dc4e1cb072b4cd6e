/** The Schur form of a 2 × 2 diagonal block. */
import { scoped } from "../../kernels/heap";
import { ShortReflectors } from "../../kernels/short-reflectors";
import type { Dense } from "../../matrix/dense";
import { clone } from "../../matrix/transfer";
import {
  type Complex,
  conjugate,
  divide,
  hypot,
  minus,
  modulus,
  negate,
  plus,
  type Scalar,
  squareRoot,
  times,
} from "../../scalar";
import { blockOrder, diagonalBlock, eigenvalueAt, reflectAround, type SchurForm } from "./form";

interface Roots {
  /** The eigenvalue of [a b; c d] that is farther from d. */
  readonly far: Complex;
  readonly near: Complex;
  /** far − d, free of cancellation. The eigenvector of `far` is (gap, c). */
  readonly gap: Complex;
}

/** The eigenvalues of the 2 × 2 block that starts at (k, k). */
export function blockRoots(t: Dense, k: number): Roots {
  const [a, b, c, d] = [t.get(k, k), t.get(k, k + 1), t.get(k + 1, k), t.get(k + 1, k + 1)];
  const half = times(minus(a, d), 0.5);
  const size = Math.max(modulus(half), Math.sqrt(modulus(b)) * Math.sqrt(modulus(c)));
  if (size === 0) return { far: a, near: d, gap: half };
  const [large, small] = modulus(b) > modulus(c) ? [b, c] : [c, b];
  const unit = divide(half, size);
  const coupling = divide(times(divide(small, size), large), size);
  const root = times(squareRoot(plus(times(unit, unit), coupling)), size);
  const gap = plus(half, times(conjugate(unit), root).re < 0 ? negate(root) : root);
  return { far: plus(d, gap), near: minus(d, times(divide(small, gap), large)), gap };
}

/** Makes the block at (k, k) triangular, or standard if it is real and its eigenvalues are not. */
export function standardizeBlock(form: SchurForm, k: number): void {
  const { t } = form;
  if (t.re(k + 1, k) === 0 && t.im(k + 1, k) === 0) return;
  let roots = blockRoots(t, k);
  if (!t.isComplex && roots.gap.im !== 0) {
    equalizeDiagonal(form, k);
    // Rounding can turn a pair that is nearly real into a real one.
    if (Math.sign(t.re(k, k + 1)) * Math.sign(t.re(k + 1, k)) < 0) return;
    roots = blockRoots(t, k);
  }
  triangularize(form, k, roots);
}

/** Allocates the triangular form of a real Schur form, whose pairs stay exact conjugates. */
export function toComplexSchur({ t, z }: Required<SchurForm>): Required<SchurForm> {
  const form = { t: clone(t, "complex"), z: clone(z, "complex") };
  for (let k = 0; k < t.rows; k += blockOrder(t, k)) {
    if (blockOrder(t, k) === 1) continue;
    const far = eigenvalueAt(t, k);
    triangularize(form, k, { far, near: conjugate(far), gap: { re: 0, im: far.im } });
  }
  return form;
}

/** Turns the block at (k, k) so that its first basis vector lies along (x, y). */
export function turnBlock(form: SchurForm, k: number, x: Scalar, y: Scalar): void {
  scoped(() => {
    const range = { start: k, end: k + 2 };
    const block = diagonalBlock(form.t, range);
    const reflector = new ShortReflectors(1, block.field);
    reflector.seed.set(0, 0, x);
    reflector.seed.set(1, 0, y);
    reflector.chase(block, 0, 1);
    reflectAround(form, range, reflector);
  });
}

function triangularize(form: SchurForm, k: number, { far, near, gap }: Roots): void {
  const { t } = form;
  turnBlock(form, k, gap, t.get(k + 1, k));
  t.set(k, k, far);
  t.set(k + 1, k, 0);
  t.set(k + 1, k + 1, near);
}

/** Turning by θ makes a − d into (a − d)·cos 2θ + (b + c)·sin 2θ. */
function equalizeDiagonal(form: SchurForm, k: number): void {
  const { t } = form;
  const [a, d] = [t.re(k, k), t.re(k + 1, k + 1)];
  if (a === d) return;
  const sum = t.re(k, k + 1) + t.re(k + 1, k);
  turnBlock(form, k, hypot(sum, a - d) + Math.abs(sum), sum < 0 ? a - d : d - a);
  t.set(k, k, (a + d) / 2);
  t.set(k + 1, k + 1, (a + d) / 2);
}
