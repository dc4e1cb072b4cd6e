import { NumeratorNotDefinite, QuotientPair } from "../../../../engine/band/quotient";
import { Unsuitable } from "../../../../engine/errors";
import { bandBytes } from "../../../../engine/matrix/band";
import { toMatrix } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { EPSILON } from "../../../../engine/scalar";
import { Refusal } from "../../../failure";
import { figure } from "../../../wording";
import { refuseNonHermitianPair } from "../../common/hermitian-input";
import { commonField, secondOperand } from "../../common/operands";
import { CONDITION_FACT } from "../../tasks/geig/checks";
import { isPencil } from "../../tasks/gsvd/checks";
import type { Answer, Method, Problem } from "../../types";
import { bandFacts, blockOption, halfBandwidth, twistOf, twistOption, userRow } from "./banding";

function decompose(problem: Problem, pair: QuotientPair, observer: Observer): Answer {
  const { condition, quotientSize } = pair.sensitivity();
  if (!(condition < 1 / EPSILON ** (pair.definite ? 2 : 1))) {
    throw new Refusal(
      `B is singular to working precision: its condition number is ${figure(condition)}. If A is invertible, exchange the two and take reciprocals.`,
    );
  }
  const plan = {
    vectors: problem.vectors,
    twist: twistOf(problem),
    block: problem.options.block as number | undefined,
  };
  const { values, vectors, x } = pair.decompose(plan, observer);
  const [size, growth] = [quotientSize, condition].map((part) =>
    pair.definite ? Math.sqrt(part) : part,
  );
  const bases = vectors &&
    !pair.definite && { U: toMatrix(vectors.left), V: toMatrix(vectors.right) };
  return {
    values: { re: values },
    factors: x && { ...bases, X: toMatrix(x) },
    errorBounds: values.map(
      (value) => pair.order * EPSILON * (size / pair.factor + value * growth),
    ),
    facts: [
      { name: CONDITION_FACT, label: "Condition estimate of B", value: condition },
      ...bandFacts(pair.ordering),
    ],
  };
}

export const gsvdCrawford: Method = {
  task: "gsvd",
  id: "crawford",
  title: "Crawford's reduction",
  when: "For two band matrices; small values lose digits with the condition number, not its square.",
  source: "Rippl, 2020",
  accepts: "two square real or complex matrices, with B invertible",
  options: [twistOption, blockOption],
  refuses: (problem) => (isPencil(problem) ? refuseNonHermitianPair(problem) : undefined),
  suits: () => ({
    merit: "general",
    reason: "Crawford's reduction divides by B within the band, without forming its inverse.",
  }),
  memory(problem) {
    const order = problem.a.matrix.rows;
    const diagonals =
      38 * halfBandwidth(problem.a, problem.b) + 4 * Number(problem.options.block ?? 0);
    return bandBytes(
      order,
      diagonals + 40 + (problem.vectors ? 9 * order : 0),
      commonField(problem),
    );
  },
  run(problem, observer) {
    const pair = new QuotientPair(problem.a, secondOperand(problem), isPencil(problem));
    try {
      return decompose(problem, pair, observer);
    } catch (error) {
      if (!(error instanceof Unsuitable)) throw error;
      const row = userRow(pair.ordering, error.index);
      if (error.defect === "singular")
        throw new Refusal(`B is singular: the pivot of column ${row} is zero.`);
      const name = error instanceof NumeratorNotDefinite ? "A" : "B";
      throw new Refusal(
        `${name} is not positive definite, as input=pencil needs: the pivot of row ${row} is not positive.`,
      );
    }
  },
};
