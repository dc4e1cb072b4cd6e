import { addScaled, norm } from "../../../../engine/kernels/entrywise";
import { multiplyAdd, productOf } from "../../../../engine/kernels/product";
import type { Dense } from "../../../../engine/matrix/dense";
import { clone } from "../../../../engine/matrix/transfer";
import { hermitianPart } from "../../../../engine/polar/gram";
import {
  misfit,
  opposite,
  SIDES,
  transform,
  type Transforms,
} from "../../../../engine/procrustes/flip-flop";
import {
  determinantSign,
  type MatrixClass,
  preservesNorms,
} from "../../../../engine/procrustes/one-sided";
import { singularValuesOf } from "../../../../engine/svd/subspaces";
import { check, checkOrthonormal, ratio, RATIO_BOUND, roundingUnit } from "../../../checks";
import type { Check } from "../../../result";
import { loadFactor } from "../../common/answers";
import type { Answer, Problem } from "../../types";
import { classesOf, FACTOR_NAMES, loadPair } from "./problem";

/** The factors belong to their classes, give the stated ρ, and neither can be bettered alone. */
export function verifyProcrustes(problem: Problem, answer: Answer): Check[] {
  const { a, b, factor } = loadPair(problem);
  const classes = classesOf(problem);
  const transforms: Transforms = {};
  const free = SIDES.filter((side) => classes[side] !== "identity");
  let reach = norm(b);
  for (const side of free) {
    const matrix = (transforms[side] = loadFactor(answer, FACTOR_NAMES[side]));
    if (!preservesNorms(classes[side])) reach *= norm(matrix);
  }
  const size = norm(a) + reach;
  const unit = roundingUnit(a, size, factor);
  const residual = misfit(a, b, transforms);
  const misstated = Math.abs(residual - answer.values.re[0] * factor);
  // A fall of δ in ρ, which the stopping rule overlooks, is one of up to 2ρδ in ρ².
  const allowed = unit * size + 2 * residual * Number(problem.options.tolerance) * norm(a);

  const ofSides = free.flatMap((side) => {
    const name = FACTOR_NAMES[side];
    const absorbed = transform(b, { [opposite(side)]: transforms[opposite(side)] });
    const [target, source, y] = [a, absorbed, loadFactor(answer, name)].map((matrix) =>
      side === "right" ? matrix : matrix.adjoint(),
    );
    const optimal = checkOptimal(name, classes[side], { target, source, y, allowed });
    return [...checkMembership(name, classes[side], y), optimal];
  });
  const measures = "|‖A − XBY‖ − ρ| / ((‖A‖ + ‖X‖‖B‖‖Y‖) max(m, n) ε)";
  return [check("residual", measures, ratio(misstated, unit)), ...ofSides];
}

function checkMembership(name: string, kind: MatrixClass, y: Dense): Check[] {
  const id = `${kind}-${name.toLowerCase()}`;
  switch (kind) {
    case "orthogonal":
      return [checkOrthonormal(name, y)];
    case "rotation":
      return [
        checkOrthonormal(name, y),
        check(id, `1 − sign det ${name}`, 1 - determinantSign(y), 0),
      ];
    case "permutation":
      return [
        checkOrthonormal(name, y),
        check(id, `entries of ${name} other than 0 and 1`, countFractions(y), 0),
      ];
    case "symmetric": {
      const skew = clone(y);
      addScaled(skew, y.adjoint(), -1);
      return [check(id, `‖${name} − ${name}ᴴ‖`, norm(skew), 0)];
    }
    default:
      return [];
  }
}

function countFractions(y: Dense): number {
  let count = 0;
  for (let j = 0; j < y.cols; j++) {
    for (let i = 0; i < y.rows; i++) {
      if (y.im(i, j) !== 0 || (y.re(i, j) !== 0 && y.re(i, j) !== 1)) count++;
    }
  }
  return count;
}

/** ‖target − source·y‖², which a better y may lower by no more than `allowed`. */
interface OneSided {
  readonly target: Dense;
  readonly source: Dense;
  readonly y: Dense;
  readonly allowed: number;
}

function checkOptimal(name: string, kind: MatrixClass, fit: OneSided): Check {
  const id = `optimal-${name.toLowerCase()}`;
  const overlap = (): Dense => productOf(productOf(fit.source, fit.y).adjoint(), fit.target);
  if (kind === "permutation") {
    const better = hasGainfulCycle(overlap(), RATIO_BOUND * fit.allowed);
    return check(id, `whether another permutation ${name} lowers ρ`, Number(better), 0);
  }
  const gain = preservesNorms(kind) ? gainByTurning(overlap(), kind) : gainByDescent(fit, kind);
  return check(
    id,
    `fall in ρ² from changing ${name} / (rounding + tolerance)`,
    ratio(gain, fit.allowed),
  );
}

/** Over orthogonal W, the greatest trace of WᴴM is the sum of M's singular values. */
function gainByTurning(m: Dense, kind: MatrixClass): number {
  const values = singularValuesOf(m);
  const excess = values.reduce((sum, value, i) => sum + value - m.re(i, i), 0);
  const reflects = kind === "rotation" && determinantSign(m) < 0;
  return 2 * Math.max(0, excess - (reflects ? 2 * values[values.length - 1] : 0));
}

/** A step along the gradient G lowers ρ² by at least ‖G‖²/‖B‖². */
function gainByDescent({ target, source, y }: OneSided, kind: MatrixClass): number {
  const residual = clone(target);
  multiplyAdd(residual, source, y, -1);
  const gradient = productOf(source.adjoint(), residual);
  return ratio(norm(kind === "symmetric" ? hermitianPart(gradient) : gradient), norm(source)) ** 2;
}

/** Whether some cycle of exchanges raises the trace of M by over `slack` each, by Bellman and Ford. */
function hasGainfulCycle(m: Dense, slack: number): boolean {
  const gain = new Float64Array(m.rows);
  for (let pass = 0; pass <= m.rows; pass++) {
    let raised = false;
    for (let j = 0; j < m.cols; j++) {
      const base = gain[j] - m.re(j, j) - slack;
      for (let i = 0; i < m.rows; i++) {
        if (i === j || base + m.re(i, j) <= gain[i]) continue;
        gain[i] = base + m.re(i, j);
        raised = true;
      }
    }
    if (!raised) return false;
  }
  return true;
}
