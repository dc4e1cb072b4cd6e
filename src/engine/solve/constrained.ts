import { solveLower, solveUpper } from "../factor/triangular";
import { addScaled } from "../kernels/entrywise";
import { productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import { clone, toDense, toMatrix } from "../matrix/transfer";
import { type Observer, unobserved } from "../observer";
import { Unsuitable } from "../errors";
import { type GramSchmidt, orthonormalize } from "./gram-schmidt";
import { formByGramSchmidt } from "./orthogonal";
import type { ScaledSystem } from "./system";

/** The first meets the constraints; the others remove what R's condition magnified. */
const PROJECTIONS = 3;

export interface Constrained {
  readonly x: Dense;
  /** Lagrange's multipliers μ, with Fᴴ(g − Fx) + Bᴴμ = 0. */
  readonly multipliers: Dense;
}

/**
 * Minimizes ‖Fx − g‖ subject to Bx = d, where [B d] is the system's last `count` rows
 * (Rutishauser, 1990, §5.5). With F = UR and y = Rx, it seeks the point nearest to Uᴴg that
 * satisfies Cy = d, for C = BR⁻¹.
 *
 * Throws `Unsuitable`: "rank-deficient" at a dependent column of F, "singular" at a dependent constraint.
 */
export function solveConstrained(
  system: ScaledSystem,
  count: number,
  observer: Observer,
): Constrained {
  const a = toDense(system.matrix, system.factor);
  const free = a.rows - count;
  const fit = independent(a.rowRange(0, free), "rank-deficient", observer);
  const normals = clone(a.block(free, 0).adjoint());
  solveLower(fit.r.adjoint(), normals);
  const { q, r } = independent(normals, "singular", unobserved);

  const x = formByGramSchmidt(fit).left.coordinates(system.b.rowRange(0, free));
  solveUpper(fit.r, x);
  const multipliers = Dense.zeros(count, x.cols, x.field);
  for (let pass = 0; pass < PROJECTIONS; pass++) {
    const gap = system.residualOf(system.b, x).values.block(free, 0);
    solveLower(r.adjoint(), gap);
    const move = productOf(q, gap);
    solveUpper(fit.r, move);
    addScaled(x, move);
    solveUpper(r, gap);
    addScaled(multipliers, gap);
  }
  return { x, multipliers };
}

function independent(
  columns: Dense,
  defect: Unsuitable["defect"],
  observer: Observer,
): GramSchmidt {
  const factors = orthonormalize(toMatrix(columns), 1, undefined, observer);
  if (factors.dependent.length > 0) throw new Unsuitable(defect, factors.dependent[0]);
  return factors;
}
