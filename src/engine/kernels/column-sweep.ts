import type { Dense } from "../matrix/dense";
import type { Complex } from "../scalar";
import { kernels } from "./instance";

type Operands = [a: number, stride: number, rows: number, cols: number, ...vectors: number[]];

interface Signatures {
  sweepColumns(...values: Operands): void;
  sweepComplexColumns(...values: Operands): void;
}

/**
 * y = τ·(y + Aᴴu), then r −= y, then w += A·r, reading A from memory once.
 * A is column-major, the vectors are contiguous, and none is a conjugate view.
 */
export function sweepColumns(a: Dense, u: Dense, tau: Complex, y: Dense, r: Dense, w: Dense): void {
  const kernel = kernels<Signatures>();
  const addresses = [u.address, w.address, y.address, r.address];
  const operands: Operands = [a.address, 8 * a.colStride, a.rows, a.cols, ...addresses];
  if (!a.isComplex) return kernel.sweepColumns(...operands, tau.re);
  const planes = [a, u, w, y, r].map((operand) => 8 * operand.imaginaryOffset);
  kernel.sweepComplexColumns(...operands, tau.re, tau.im, ...planes);
}
