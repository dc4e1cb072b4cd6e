/** The Y of a given class that minimizes ‖A − BY‖ in the Frobenius norm (Papadimitriou, 1993). */
import { householderQr } from "../factor/qr";
import { copy, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import { hermitianPart } from "../polar/gram";
import { times } from "../scalar";
import { bestAssignment } from "../structure/assignment";
import { completeBasis, invertTriplets, significantTriplets, tripletsOf } from "../svd/subspaces";

/** For complex data, "orthogonal" means unitary and "symmetric" Hermitian. Rotations are real. */
export const CLASSES = [
  "identity",
  "orthogonal",
  "rotation",
  "permutation",
  "symmetric",
  "arbitrary",
] as const;
export type MatrixClass = (typeof CLASSES)[number];

export function preservesNorms(kind: MatrixClass): boolean {
  return kind !== "symmetric" && kind !== "arbitrary";
}

/** Each allocates its Y. For a factor on the left, pass the adjoints. */
export const fitRight: Record<MatrixClass, (a: Dense, b: Dense) => Dense> = {
  identity: (a) => Dense.identity(a.cols, a.cols, a.field),
  orthogonal: (a, b) => nearestOrthogonal(productOf(b.adjoint(), a), false),
  rotation: (a, b) => nearestOrthogonal(productOf(b.adjoint(), a), true),
  permutation(a, b) {
    const y = Dense.zeros(a.cols, a.cols, a.field);
    const gains = productOf(b.adjoint(), a);
    bestAssignment(a.cols, (row, col) => gains.re(row, col)).forEach((col, row) =>
      y.set(row, col, 1),
    );
    return y;
  },
  symmetric: fitSymmetric,
  arbitrary: (a, b) => productOf(invertTriplets(significantTriplets(b)), a),
};

/** The sign of a real determinant: each reflector of a QR factorization contributes −1. */
export function determinantSign(a: Dense): number {
  return scoped(() => {
    const r = clone(a);
    const { tau } = householderQr(r);
    let sign = 1;
    for (let k = 0; k < r.cols; k++) sign *= Math.sign(r.re(k, k)) * (tau.re(k) === 0 ? 1 : -1);
    return sign;
  });
}

/** The polar factor, by the SVD because M is often singular. A rotation may flip the weakest pair. */
function nearestOrthogonal(m: Dense, rotation: boolean): Dense {
  const { left, right } = tripletsOf(m);
  if (rotation && determinantSign(left) !== determinantSign(right)) {
    scale(left.column(m.cols - 1), -1);
  }
  return productOf(left, right.adjoint());
}

/** In the bases of B = PΣQᴴ, each pair of entries of Y is a least-squares problem of its own. */
function fitSymmetric(a: Dense, b: Dense): Dense {
  const { values, left, right } = significantTriplets(b);
  const q = completeBasis(right);
  const z = Dense.zeros(a.cols, a.cols, a.field);
  copy(z.rowRange(0, values.length), productOf(productOf(left.adjoint(), a), q));
  for (let j = 0; j < a.cols; j++) {
    values.forEach((value, i) => {
      // 2σᵢ / (σᵢ² + σⱼ²), without squares that could underflow.
      const weight = 2 / (value * (1 + ((values[j] ?? 0) / value) ** 2));
      z.set(i, j, times(weight, z.get(i, j)));
    });
  }
  return hermitianPart(productOf(productOf(q, z), q.adjoint()));
}
