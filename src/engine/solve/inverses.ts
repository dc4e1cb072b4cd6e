/** Factorizations seen as the inverses that they apply. */
import { solveCholesky } from "../factor/cholesky";
import { type Lu, solveLu, solveLuAdjoint } from "../factor/lu";
import type { Action } from "../factor/norm-estimate";
import { scaleLines } from "../factor/scaling";
import { solveLower, solveUpper } from "../factor/triangular";
import type { Dense } from "../matrix/dense";

export function luInverse(lu: Lu): Action {
  return actionLike(
    lu.packed,
    (x) => solveLu(lu, x),
    (x) => solveLuAdjoint(lu, x),
  );
}

export function choleskyInverse(l: Dense): Action {
  const apply = (x: Dense): void => solveCholesky(l, x);
  return actionLike(l, apply, apply);
}

export function upperInverse(u: Dense): Action {
  return actionLike(
    u,
    (x) => solveUpper(u, x),
    (x) => solveLower(u.adjoint(), x),
  );
}

/** A's inverse, from that of diag(rows)·A·diag(columns). */
export function scaledInverse(inner: Action, rows?: Float64Array, columns?: Float64Array): Action {
  const between =
    (before: typeof rows, act: Action["apply"], after: typeof rows) =>
    (x: Dense): void => {
      scaleLines(x, before);
      act(x);
      scaleLines(x, after);
    };
  return {
    ...inner,
    apply: between(rows, inner.apply, columns),
    applyAdjoint: between(columns, inner.applyAdjoint, rows),
  };
}

export function adjointAction(action: Action): Action {
  return { ...action, apply: action.applyAdjoint, applyAdjoint: action.apply };
}

/** An action with the order and field of a square view. */
export function actionLike(
  a: Dense,
  apply: Action["apply"],
  applyAdjoint: Action["apply"],
): Action {
  return { order: a.rows, field: a.field, apply, applyAdjoint };
}
