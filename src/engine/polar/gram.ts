/** Small pieces that the polar and sign iterations share. */
import { addScaled, copy, norm } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { mirrorLower, multiplyAddLower } from "../kernels/hermitian";
import { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";

/** Once an error below this fails to halve, only rounding is left of it. */
const NEARLY_CONVERGED = 1e-8;

/** Allocates (M + Mᴴ)/2, which is Hermitian to the last bit. */
export function hermitianPart(m: Dense): Dense {
  const part = Dense.allocate(m.rows, m.cols, m.field);
  copy(part, m, 0.5);
  addScaled(part, m.adjoint(), 0.5);
  return part;
}

/** Allocates XᴴX. */
export function gramOf(x: Dense): Dense {
  const gram = Dense.zeros(x.cols, x.cols, x.field);
  multiplyAddLower(gram, x.adjoint(), x, 1);
  mirrorLower(gram);
  return gram;
}

export function addToDiagonal(a: Dense, shift: number): void {
  for (let i = 0; i < a.rows; i++) a.data[a.index(i, i)] += shift;
}

/** Allocates A + shift·I. */
export function shifted(a: Dense, shift: number): Dense {
  const result = clone(a);
  addToDiagonal(result, shift);
  return result;
}

export function distanceFromIdentity(a: Dense): number {
  return scoped(() => norm(shifted(a, -1)));
}

/** The real part of the trace. */
export function traceOf(a: Dense): number {
  let sum = 0;
  for (let i = 0; i < a.rows; i++) sum += a.re(i, i);
  return sum;
}

export function hasStalled(error: number, previous: number): boolean {
  return previous < NEARLY_CONVERGED && error > previous / 2;
}
