import { divideEntries } from "../../../../engine/factor/lu";
import type { PivotRule } from "../../../../engine/factor/pivot-rules";
import { upperTriangle } from "../../../../engine/factor/qr";
import { balancingScale } from "../../../../engine/factor/scaling";
import { clearAboveDiagonal } from "../../../../engine/factor/triangular";
import { fill, scale } from "../../../../engine/kernels/entrywise";
import { Dense } from "../../../../engine/matrix/dense";
import { toMatrix } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { EPSILON } from "../../../../engine/scalar";
import { luInverse } from "../../../../engine/solve/inverses";
import { Refusal } from "../../../failure";
import { figure } from "../../../wording";
import { denseMemory } from "../../common/memory";
import type { Answer, Method, Problem, Task } from "../../types";
import { determinantFact } from "./determinant";
import {
  eliminateIn,
  type Elimination,
  eliminationFacts,
  excessiveGrowth,
  pivotingOption,
} from "./elimination";
import {
  columnPermutation,
  conditionFrom,
  plotPivots,
  residualCheck,
  rowPermutation,
  termOf,
  triangularCheck,
  unscaled,
} from "./factors";

export const luTask: Task = {
  id: "lu",
  title: "Compute LU",
  summary: "The triangular factors of PA = LU, with the determinant and a condition estimate.",
  inputs: ["matrix A"],
  values: { label: "Pivots", scale: "linear" },
  verify: ({ a, options }, answer) => [
    residualCheck(a, answer.factors?.Q ? "PAQ − LU" : "PA − LU", (scale) => {
      const [lower, upper] = options.form === "crout" ? [scale, 1] : [1, scale];
      return [
        ...termOf(answer, "P", { adjoint: true }),
        ...termOf(answer, "L", { scale: lower }),
        ...termOf(answer, "U", { scale: upper }),
        ...termOf(answer, "Q", { adjoint: true }),
      ];
    }),
    triangularCheck({ lower: answer.factors?.L, upper: answer.factors?.U }),
  ],
  trust(_, { condition }) {
    const verified = "Verified: the factors reproduce the matrix to rounding error";
    if (condition === undefined) return `${verified}.`;
    if (condition * EPSILON >= 1) return `${verified}, but it is singular to working precision.`;
    return `${verified}, and its condition number is about ${figure(condition)}.`;
  },
};

export const luGauss: Method = {
  task: "lu",
  id: "gauss",
  title: "Gauss elimination",
  when: "The general triangular factorization, with a choice of pivot rules.",
  source: "Rutishauser, 1990",
  accepts: "any real or complex matrix",
  options: [
    pivotingOption,
    {
      name: "form",
      type: "choice",
      default: "doolittle",
      choices: ["doolittle", "crout"],
      description: "Which factor has ones on its diagonal: L in Doolittle's form, U in Crout's.",
    },
  ],
  suits: () => ({
    merit: "general",
    reason: "Gauss elimination factors a matrix of any shape and structure.",
  }),
  memory: ({ a }) => denseMemory(a, 4),
  run: factorLu,
};

function factorLu({ a, options }: Problem, observer: Observer): Answer {
  const { rows, cols, field } = a.structure;
  const factor = balancingScale(a.structure);
  const working = Dense.allocate(rows, cols, field);
  const free = options.pivoting === "auto";
  const warnings: string[] = [];
  let lu = eliminateIn(
    working,
    a,
    { factor },
    free ? "partial" : (options.pivoting as PivotRule),
    observer,
  );
  const growth = excessiveGrowth(lu);
  if (growth)
    warnings.push(`${growth} Complete pivoting ${free ? "was used instead" : "avoids that"}.`);
  if (growth && free) {
    observer.event("fallback");
    lu = eliminateIn(working, a, { factor }, "complete", observer);
  }
  plotPivots(lu.pivots, observer);
  const zero = lu.pivots.indexOf(0);
  if (zero >= 0) {
    warnings.push(
      `Pivot ${zero + 1} is zero, so U is singular. qr with the method pivoted, or svd, finds the rank.`,
    );
  }

  const { re, im } = toMatrix(working.diagonal(), 1 / factor);
  const values = im ? { re, im } : { re };
  const answer = { values, pivots: lu.pivots, warnings, facts: eliminationFacts(lu) };
  observer.stage("condition-estimate");
  const square = rows === cols && {
    condition: zero >= 0 ? Infinity : conditionFrom(a, factor, luInverse(lu)),
    facts: [determinantFact(values, lu.rowOrder, lu.columnOrder), ...answer.facts],
  };
  observer.stage("forming-factors");
  return { ...answer, ...square, factors: splitFactors(lu, factor, options.form === "crout") };
}

/** Overwrites the packed factors. */
function splitFactors(
  { packed, rowOrder, columnOrder, pivots }: Elimination,
  factor: number,
  crout: boolean,
): Answer["factors"] {
  const [l, u] = [packed.columnRange(0, pivots.length), upperTriangle(packed)];
  clearAboveDiagonal(l);
  fill(l.diagonal(), 1);
  if (crout) moveDiagonalToLower(l, u);
  return {
    L: unscaled(l, crout ? factor : 1),
    U: unscaled(u, crout ? 1 : factor),
    P: rowPermutation(rowOrder),
    ...(columnOrder && { Q: columnPermutation(columnOrder) }),
  };
}

function moveDiagonalToLower(l: Dense, u: Dense): void {
  for (let k = 0; k < u.rows; k++) {
    const pivot = u.get(k, k);
    if (pivot.re === 0 && pivot.im === 0) {
      throw new Refusal(
        `Pivot ${k + 1} is zero, and Crout's form divides by it. Set form=doolittle.`,
      );
    }
    scale(l.column(k, k), pivot);
    divideEntries(u.row(k, k).transpose(), pivot);
    u.set(k, k, 1);
  }
}
