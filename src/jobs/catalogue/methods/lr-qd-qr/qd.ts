import {
  QD_SHIFTS,
  QD_STEPS,
  type QdPlan,
  type QdRow,
  qdValues,
  rowOfTridiagonal,
} from "../../../../engine/eigen/lr-qd-qr/qd";
import {
  firstOpposedPair,
  symmetricTwin,
  twinVectors,
} from "../../../../engine/eigen/lr-qd-qr/twin";
import { bandFrom, square, TRIDIAGONAL } from "../../../../engine/gallery/assemble";
import type { Observer } from "../../../../engine/observer";
import { tridiagonalNorm } from "../../../../engine/reduce/tridiagonal";
import { EPSILON, scaleToward } from "../../../../engine/scalar";
import { countSingularValuesAbove } from "../../../../engine/verify/bidiagonal-counts";
import { check } from "../../../checks";
import { toOperand } from "../../../problem";
import type { Check } from "../../../result";
import { figure } from "../../../wording";
import { isHermitian, isTridiagonal, refuseNonHermitian } from "../../common/hermitian-input";
import { choice } from "../../common/options";
import { accuracyFacts, relativeErrorOf } from "../../common/relative-accuracy";
import { eigAnswer } from "../../tasks/eig/answer";
import { verifyGeneralEig } from "../../tasks/eig/general-checks";
import { verifyHermitianEig } from "../../tasks/eig/hermitian-checks";
import { relativeTolerance } from "../../tasks/svd/checks";
import type { Answer, Method, Operand, Problem } from "../../types";
import { verifyReduced } from "./checks";
import {
  solveTridiagonally,
  startsFromTop,
  type TridiagonalIteration,
  tridiagonalMemory,
} from "./routes";

/** Below this order Hessenberg QR seldom loses much, and it adds condition numbers. */
const LEAST_TWIN_ORDER = 32;
const SECONDS_PER_ENTRY = 2.5e-7;
const MOST_COUNTED_VALUES = 100;

export const qd: Method = {
  task: "eig",
  id: "qd",
  title: "qd algorithm",
  when: "Every digit of a qd row's values, or the real spectrum of a nonsymmetric tridiagonal matrix.",
  source: "Rutishauser, 1990",
  accepts:
    "a positive qd row, a Hermitian matrix, or a real tridiagonal one whose opposite entries agree in sign",
  stoppable: true,
  options: [
    choice(
      "shift",
      "A lower bound on the least value, a share that provably holds, or repeated halving.",
      QD_SHIFTS,
    ),
    choice(
      "step",
      "How a shift is taken off. The progressive form loses small values' digits.",
      QD_STEPS,
    ),
  ],
  refuses: ({ a }) => obstacleOf(a),
  suits({ a, vectors }) {
    if (a.qdRow)
      return {
        merit: "exact",
        reason: "This is a qd row, and qd keeps the digits of every value.",
      };
    if (vectors || a.matrix.rows < LEAST_TWIN_ORDER || isHermitian(a) || obstacleOf(a))
      return undefined;
    const { lowerBandwidth, upperBandwidth } = a.structure;
    if (lowerBandwidth !== upperBandwidth) return undefined;
    const reason =
      "The matrix is tridiagonal and its opposite entries agree in sign. " +
      "Its values are real, and qd finds them from the products, however far it is from symmetric.";
    return { merit: "accurate", reason, seconds: SECONDS_PER_ENTRY * a.matrix.rows ** 2 };
  },
  memory: (problem) =>
    tridiagonalMemory(isHermitian(problem.a) ? problem : { ...problem, k: Infinity }),
  run: (problem, observer) => (isHermitian(problem.a) ? runHermitian : runTwin)(problem, observer),
  verify: (problem, answer) =>
    isHermitian(problem.a)
      ? [...verifyReduced(problem, answer), ...relativeChecks(problem, answer)]
      : verifyTwin(problem, answer),
};

function obstacleOf(a: Operand): string | undefined {
  if (isHermitian(a)) return undefined;
  if (!isTridiagonal(a.structure) || a.structure.field !== "real") return refuseNonHermitian(a);
  const k = firstOpposedPair(a.matrix) + 1;
  return k ? `entries (${k}, ${k + 1}) and (${k + 1}, ${k}) differ in sign` : undefined;
}

function runHermitian(problem: Problem, observer: Observer): Answer {
  const plan = problem.options as QdPlan;
  const fromTop = startsFromTop(problem);
  const given = fromTop ? undefined : problem.a.qdRow;
  const iterate: TridiagonalIteration = (t, factor, wanted) =>
    qdValues(given ? splitRow(given, factor) : rowOfTridiagonal(t), wanted, plan, observer);
  const answer = solveTridiagonally(problem, fromTop ? -1 : 1, iterate, observer);
  if (!given || plan.step === "progressive") return answer;
  // Below this, the e's that would settle a value underflow.
  const inRange = answer.values.re[0] > 1e-270 * problem.a.structure.largest;
  return { ...answer, facts: inRange ? accuracyFacts(answer.values.re.toReversed(), 1) : [] };
}

function splitRow(row: Float64Array, factor: number): QdRow {
  const [q, e] = [0, 1].map((parity) =>
    row.filter((_, i) => i % 2 === parity).map((x) => x * factor),
  );
  return { q, e };
}

/** The row's values are the squared singular values of the bidiagonal matrix of its roots. */
function relativeChecks({ a }: Problem, answer: Answer): Check[] {
  if (!a.qdRow || relativeErrorOf(answer) === undefined) return [];
  const factor = scaleToward(a.structure.largest);
  const chain = a.qdRow.map((entry) => Math.sqrt(entry * factor));
  const tolerance = relativeTolerance(a.matrix.rows) + Number.MIN_VALUE / answer.values.re[0];
  const above = (x: number): number => countSingularValuesAbove(chain, Math.sqrt(x));
  const spacing = Math.ceil(answer.values.re.length / MOST_COUNTED_VALUES);
  const missed = answer.values.re.filter(
    (value, i) =>
      i % spacing === 0 &&
      above(value * factor * (1 - tolerance)) <= above(value * factor * (1 + tolerance)),
  );
  const measures = `values that counts do not confirm to a relative ${figure(tolerance, 1)}`;
  return [check("relative-inertia", measures, missed.length, 0)];
}

/** A subset of a nonsymmetric matrix's values goes by modulus, so all are found. */
function runTwin({ a: { matrix }, vectors, options }: Problem, observer: Observer): Answer {
  const twin = symmetricTwin(matrix);
  const found = qdValues(rowOfTridiagonal(twin, twin.pair), {}, options as QdPlan, observer);
  const values = found.values.map((value) => value / twin.factor);
  const bound = (matrix.rows * EPSILON * tridiagonalNorm(twin)) / twin.factor;
  const pairs = {
    values,
    vectors: vectors ? twinVectors(matrix, values, observer) : undefined,
    errorBounds: values.map(() => bound),
    totalValues: matrix.rows,
  };
  return { ...eigAnswer(pairs), converged: found.converged };
}

/** The values are checked on the symmetric twin, where rounding cannot move them far. */
function verifyTwin(problem: Problem, answer: Answer): Check[] {
  const { name, matrix } = problem.a;
  const { diagonal, offDiagonal, factor } = symmetricTwin(matrix);
  const entry = (i: number, j: number): number =>
    (i === j ? diagonal[i] : offDiagonal[Math.min(i, j)]) / factor;
  const a = toOperand({ name, matrix: bandFrom(square(matrix.rows), TRIDIAGONAL, entry) });
  const checks = verifyHermitianEig({ ...problem, a }, { ...answer, factors: undefined });
  if (!answer.factors) return checks;
  return [...verifyGeneralEig(problem, answer).filter((own) => own.name === "residual"), ...checks];
}
