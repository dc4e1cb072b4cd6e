/**
 * Removes the infinite eigenvalues of a Hermitian pencil (C, diag(I, 0)), after Fix and Heiberger
 * (1972). In the eigenvectors of its trailing block, the problem is
 *
 *     ⎡ C₁₁  G₁ᴴ  G₂ᴴ ⎤ ⎡ y ⎤     ⎡ y ⎤
 *     ⎢ G₁   Θ    0   ⎥ ⎢ w ⎥ = λ ⎢ 0 ⎥
 *     ⎣ G₂   0    0   ⎦ ⎣ z ⎦     ⎣ 0 ⎦
 *
 * so w = −Θ⁻¹G₁y is condensed out, and G₂y = 0 is a constraint whose multipliers are z.
 */
import { pivotedQr } from "../../factor/pivoted-qr";
import { solveUpper } from "../../factor/triangular";
import { copy, permuteColumns, scale } from "../../kernels/entrywise";
import { multiply, multiplyAdd, productOf } from "../../kernels/product";
import { applyReflectors } from "../../kernels/reflectors";
import { Dense } from "../../matrix/dense";
import { clone } from "../../matrix/transfer";
import { hermitianEigen } from "../hermitian/decompose";

export interface Condensed {
  /** Hermitian, with the finite eigenvalues. */
  readonly matrix: Dense;
  /** Allocates the pencil's vectors from those of `matrix`. */
  expand(vectors: Dense): Dense;
}

/**
 * Overwrites C, which must be whole; I has order `rank`, and entries up to `tolerance` count as
 * zero. Gives nothing if the pencil is singular, which dependent constraints make it.
 */
export function condense(c: Dense, rank: number, tolerance: number): Condensed | undefined {
  const trailing = hermitianEigen(c.block(rank, rank), { vectors: true });
  const [theta, u] = [trailing.values, trailing.vectors as Dense];
  const order = Array.from(theta.keys()).sort((i, j) => Math.abs(theta[j]) - Math.abs(theta[i]));
  const regular = theta.filter((value) => Math.abs(value) > tolerance).length;
  permuteColumns(u, order);
  const g = productOf(u.adjoint(), c.block(rank, 0, u.rows, rank));
  const response = clone(g.rowRange(0, regular));
  for (let i = 0; i < regular; i++) scale(response.row(i), -1 / theta[order[i]]);
  const schur = c.block(0, 0, rank, rank);
  multiplyAdd(schur, g.rowRange(0, regular).adjoint(), response);

  const constrained = constrain(schur, clone(g.block(regular, 0).adjoint()), tolerance);
  if (!constrained) return undefined;
  const expand = (vectors: Dense): Dense => {
    const stacked = constrained.expand(vectors);
    const y = stacked.rowRange(0, rank);
    const x = Dense.allocate(c.rows, y.cols, c.field);
    copy(x.rowRange(0, rank), y);
    multiply(x.block(rank, 0), u.columnRange(0, regular), productOf(response, y));
    multiplyAdd(x.block(rank, 0), u.block(0, regular), stacked.block(rank, 0));
    return x;
  };
  return { matrix: constrained.matrix, expand };
}

/** Solves Sy + Nz = λy with Nᴴy = 0, for y above z, in the last columns of Q from NΠ = QR. */
function constrain(s: Dense, normals: Dense, tolerance: number): Condensed | undefined {
  const { rows, cols: count, field } = normals;
  if (count > rows) return undefined;
  const { reflectors, order } = pivotedQr(normals);
  if (count > 0 && Math.abs(normals.re(count - 1, count - 1)) <= tolerance) return undefined;
  applyReflectors(s, reflectors, { adjoint: true });
  applyReflectors(s.adjoint(), reflectors, { adjoint: true });
  const expand = (vectors: Dense): Dense => {
    const stacked = Dense.zeros(rows + count, vectors.cols, field);
    copy(stacked.rowRange(count, rows), vectors);
    applyReflectors(stacked.rowRange(0, rows), reflectors);
    const multipliers = productOf(s.block(0, count, count), vectors);
    solveUpper(normals.rowRange(0, count), multipliers);
    order.forEach((place, i) => copy(stacked.row(rows + place), multipliers.row(i), -1));
    return stacked;
  };
  return { matrix: s.block(count, count), expand };
}
