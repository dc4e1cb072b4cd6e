import { addScaled, copy } from "../kernels/entrywise";
import { Dense } from "../matrix/dense";

/** Allocates (M + Mᴴ)/2, which is Hermitian to the last bit. */
export function hermitianPart(m: Dense): Dense {
  const part = Dense.allocate(m.rows, m.cols, m.field);
  copy(part, m, 0.5);
  addScaled(part, m.adjoint(), 0.5);
  return part;
}
