import { bisection } from "../../../../engine/eigen/hermitian/bisection";
import { divideAndConquer } from "../../../../engine/eigen/hermitian/divide-conquer";
import {
  decomposePencil,
  ILL_CONDITIONED,
  type PencilEigen,
  type PencilPlan,
} from "../../../../engine/eigen/pencil/decompose";
import type { Obstacle } from "../../../../engine/eigen/pencil/standard-form";
import { toMatrix } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { Refusal } from "../../../failure";
import { figure } from "../../../wording";
import {
  hermitianPairWarnings,
  refuseNonHermitianPair,
  symmetryWord,
} from "../../common/hermitian-input";
import { entriesMemory } from "../../common/memory";
import { secondOperand } from "../../common/operands";
import type { Answer, Family, Method, Problem } from "../../types";
import { eigAnswer } from "../eig/answer";
import { floorOption, isFewValues, selectionOf } from "../eig/selection";
import { CONDITION_FACT } from "./checks";
import { geigTask } from "./task";

const OBSTACLES: Record<Obstacle, string> = {
  indefinite:
    "B is indefinite and A is not definite, so the eigenvalues may be complex, and no method " +
    "takes this pencil. If some A − σB is definite, solve with that for A, and add σ to the values.",
  singular:
    "The pencil is singular to working precision: A − λB is singular for every λ, as when A and B " +
    "share a null vector, so its eigenvalues are not determined. Remove the redundant unknowns.",
};

const shared = {
  task: "geig",
  accepts: "two Hermitian matrices, with B semidefinite or A definite",
  refuses: refuseNonHermitianPair,
  /** A, B, the factor and the working copy; then the vectors before and after they are expanded. */
  memory(problem: Problem): number {
    const order = problem.a.matrix.rows;
    return entriesMemory(problem, order * ((problem.vectors ? 7 : 4) * order + 200));
  },
};

function runWith(
  problem: Problem,
  solvers: Omit<PencilPlan, "vectors">,
  observer: Observer,
): Answer {
  const [a, b] = [problem.a, secondOperand(problem)];
  const found = decomposePencil(a, b, { ...solvers, vectors: problem.vectors }, observer);
  if (typeof found === "string") throw new Refusal(OBSTACLES[found]);
  const { infinite, witnesses, factored, condition } = found;
  const answer = eigAnswer({ ...found, totalValues: a.matrix.rows - infinite }, false);
  const subject = factored === "A" ? "A" : factored === "B" ? "B" : "A or B";
  const part = factored === "B" && infinite > 0 ? "'s definite part" : "";
  return {
    ...answer,
    witnesses: witnesses && toMatrix(witnesses),
    facts: [
      { name: "infinite", label: "Infinite eigenvalues", value: infinite },
      { name: CONDITION_FACT, label: `Condition estimate of ${subject}${part}`, value: condition },
    ],
    extra: { infinite },
    warnings: [...hermitianPairWarnings(problem), ...routeWarnings(found)],
  };
}

function routeWarnings({ factored, condition }: PencilEigen): string[] {
  if (factored === "both") {
    return ["B is ill-conditioned, so the small values are reciprocals of those of Bx = μAx."];
  }
  const warnings: string[] = [];
  if (factored === "A") {
    warnings.push("B is indefinite, so the values are reciprocals of those of Bx = μAx.");
  }
  if (condition >= ILL_CONDITIONED) {
    const affected = factored === "A" ? "large" : "small";
    warnings.push(
      `The reduction by ${factored}'s factor has a condition number of about ` +
        `${figure(condition, 1)}, which may cost the ${affected} values as many digits.`,
    );
  }
  return warnings;
}

const cholesky: Method = {
  ...shared,
  id: "cholesky",
  title: "Cholesky reduction",
  when: "For all the values of a dense Hermitian pencil; the mass matrix may be singular.",
  source: "Martin and Wilkinson, 1968; Fix and Heiberger, 1972",
  suits: ({ a }) => ({
    merit: "general",
    reason: `Both matrices are ${symmetryWord(a)}, so a Cholesky factor reduces them to one.`,
  }),
  run: (problem, observer) =>
    runWith(problem, { solver: divideAndConquer, wholeSolver: divideAndConquer }, observer),
};

const bisect: Method = {
  ...shared,
  id: "bisection",
  title: "Cholesky reduction and bisection",
  when: "For some of a dense Hermitian pencil's values, such as its lowest modes.",
  source: "Rutishauser, 1990",
  options: [floorOption],
  advice: "Inverse iteration can fail within a large cluster: use cholesky.",
  suits(problem) {
    const reason = `Both matrices are ${symmetryWord(problem.a)}, and bisection finds just the values that are wanted.`;
    return isFewValues(problem) ? { merit: "faster", reason } : undefined;
  },
  run(problem, observer) {
    const selection = selectionOf(problem);
    const wholeSolver = bisection({ floor: selection.floor });
    return runWith(problem, { solver: bisection(selection), wholeSolver }, observer);
  },
};

export const geigFamily: Family = {
  tasks: [geigTask],
  methods: [cholesky, bisect],
  labels: { "pencil-reduction": "Reduction to standard form" },
};
