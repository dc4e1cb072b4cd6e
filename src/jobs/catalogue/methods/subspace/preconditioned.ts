/** The methods that enlarge their search space by corrections, and need no factorization. */
import { Unsuitable } from "../../../../engine/errors";
import { scaleLines } from "../../../../engine/factor/scaling";
import { basisCapacity } from "../../../../engine/krylov/search";
import type { Dense } from "../../../../engine/matrix/dense";
import { EPSILON } from "../../../../engine/scalar";
import { incompleteCholesky } from "../../../../engine/sparse/incomplete-cholesky";
import { absoluteSums } from "../../../../engine/structure/sums";
import { jacobiDavidson, withMissedCopies } from "../../../../engine/subspace/jacobi-davidson";
import { isTooSmallForLobpcg, lobpcg } from "../../../../engine/subspace/lobpcg";
import { settingsOf } from "../krylov/options";
import { seedOption, toleranceOption, totalCount, wantedCount } from "../few-values/problem";
import type { Problem } from "../../types";
import { denseWarnings, type Posed, refuseNear, stepsOption, subspaceMethod } from "./entry";

function widthOf(problem: Problem): number {
  const count = wantedCount(problem);
  return Math.min(totalCount(problem), Math.max(count, Number(problem.options.width ?? count + 2)));
}

/** Whether T can resemble A⁻¹ without a shift: the smallest are wanted, and A may be definite. */
function suitsApproximateInverse({ a, which }: Problem): boolean {
  return which === "smallest" && a.structure.positiveDiagonal;
}

export const lobpcgMethod = subspaceMethod({
  id: "lobpcg",
  title: "LOBPCG",
  when: "For a few values at an end when they repeat, or memory is too tight for a full factorization.",
  source: "Knyazev, 2001; Bosner, 2006",
  advice: "Raise the option steps or width, or set preconditioner to cholesky.",
  options: [
    toleranceOption,
    {
      name: "preconditioner",
      type: "choice",
      default: "auto",
      choices: ["auto", "none", "diagonal", "incomplete-cholesky", "cholesky"],
      description:
        "auto is incomplete Cholesky for the smallest values under a positive diagonal, else none.",
    },
    {
      name: "width",
      type: "integer",
      minimum: 1,
      description: "Columns of the block, at least k; by default k + 2.",
    },
    {
      name: "steepest",
      type: "boolean",
      default: false,
      description:
        "Leave out the previous directions, which gives steepest descent, for comparison.",
    },
    stepsOption("The most iterations.", 2000),
    seedOption,
  ],
  refuses(problem) {
    const kind = problem.options.preconditioner;
    const unfit =
      (kind === "diagonal" || kind === "incomplete-cholesky") && !suitsApproximateInverse(problem);
    const objection = `the ${kind} preconditioner serves only the smallest values of a matrix with a positive diagonal`;
    return refuseNear(problem) ?? (unfit ? objection : undefined);
  },
  storage(problem) {
    const width = widthOf(problem);
    return { columns: 12 * width, projected: 5 * width };
  },
  find(posed) {
    const { problem, quest, observer } = posed;
    const width = widthOf(problem);
    const small = isTooSmallForLobpcg(totalCount(problem), width);
    const precondition = small ? undefined : preconditionerOf(posed);
    const plan = { width, precondition, steepest: problem.options.steepest as boolean };
    return { ...lobpcg(quest, plan, observer), warnings: denseWarnings(small) };
  },
});

function preconditionerOf(posed: Posed): ((x: Dense) => void) | undefined {
  const { problem, scaled, observer } = posed;
  const automatic = suitsApproximateInverse(problem) ? "incomplete-cholesky" : "none";
  const kind =
    problem.options.preconditioner === "auto" ? automatic : problem.options.preconditioner;
  if (kind === "none") return undefined;
  if (kind === "cholesky") return posed.invert().solve;
  const { matrix, factor } = scaled;
  if (kind === "diagonal") {
    const weights = absoluteSums(matrix, factor).rows.diagonal.map(
      (entry) => 1 / Math.max(entry, EPSILON),
    );
    return (x) => scaleLines(x, weights);
  }
  observer.stage("incomplete-cholesky");
  try {
    return incompleteCholesky(matrix, factor).apply;
  } catch (error) {
    // A positive diagonal does not make the matrix definite.
    if (error instanceof Unsuitable && kind !== problem.options.preconditioner) return undefined;
    throw error;
  }
}

export const jacobiDavidsonMethod = subspaceMethod({
  id: "jacobi-davidson",
  title: "Jacobi–Davidson",
  when: "For a few values at an end, one after another, in few outer steps and with no factorization.",
  source: "Sleijpen and van der Vorst, 1996; Bosner, 2006",
  advice: "Raise the option inner or steps, or try the method lanczos.",
  options: [
    toleranceOption,
    {
      name: "inner",
      type: "integer",
      minimum: 1,
      description:
        "MINRES steps on each correction; by default 10, doubled up to 160 while pairs are slow.",
    },
    {
      name: "basis",
      type: "integer",
      default: 25,
      minimum: 3,
      description: "Vectors in the search space before a restart, which keeps two fifths of them.",
    },
    {
      name: "confirm",
      type: "boolean",
      default: true,
      description:
        "Finish with a Lanczos search for copies of a repeated value that were passed over.",
    },
    stepsOption("The most outer steps; by default 100k."),
    seedOption,
  ],
  refuses: refuseNear,
  steps: (count) => 100 * count,
  storage(problem) {
    const count = wantedCount(problem);
    const projected = Math.min(
      totalCount(problem),
      Math.max(Number(problem.options.basis), basisCapacity(count)),
    );
    return { columns: 3 * count + 2 * projected + 8, projected };
  },
  find({ problem, quest, observer, bounds }) {
    const { inner, basis, confirm } = problem.options;
    const plan = {
      innerSteps: inner as number | undefined,
      capacity: Number(basis),
      floor: bounds.lowest,
    };
    const found = jacobiDavidson(quest, plan, observer);
    if (!confirm) {
      return {
        ...found,
        warnings: ["Copies of a repeated value may be missing, since confirm is off."],
      };
    }
    if (found.outcome !== "converged") return found;
    const complete = withMissedCopies(quest, found, settingsOf(problem).mostProducts, observer);
    const value = complete.values.filter((each) => !found.values.includes(each)).length;
    return {
      ...complete,
      facts: [{ name: "recovered", label: "Values added by the Lanczos search", value }],
    };
  },
});
