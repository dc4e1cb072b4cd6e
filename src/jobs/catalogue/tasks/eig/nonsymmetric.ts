import { eigensystem } from "../../../../engine/eigen/schur/eigensystem";
import { scoped } from "../../../../engine/kernels/heap";
import { positionOf } from "../../../../engine/matrix/matrix";
import { toMatrix } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { isTriangular } from "../../../../engine/structure/analyse";
import type { Fact } from "../../../result";
import { isHermitian, symmetryWord } from "../../common/hermitian-input";
import { denseMemory } from "../../common/memory";
import type { Answer, Bid, Family, Method, Operand, Problem } from "../../types";
import { hessenbergQrEntry, loadSquare } from "../schur/hessenberg-qr";
import { eigAnswer } from "./answer";
import { LARGEST_SELF_CHECKED, verifyGeneralEig } from "./general-checks";

/** Up to this order, condition numbers add only a fraction of a second. */
const LARGEST_CHEAP_ORDER = 1000;

const hessenbergQr: Method = {
  ...hessenbergQrEntry,
  task: "eig",
  when: "The dependable choice for a nonsymmetric matrix, with each value's condition number.",
  options: [
    {
      name: "conditions",
      type: "choice",
      choices: ["auto", "always", "never"],
      default: "auto",
      description: `When to find condition numbers and error bounds: auto means with vectors, or up to order ${LARGEST_CHEAP_ORDER}.`,
    },
    {
      name: "balance",
      type: "choice",
      choices: ["auto", "permute"],
      default: "auto",
      description: "Balancing permutes the matrix; auto also scales it, where that does no harm.",
    },
  ],
  suits: bid,
  memory(problem) {
    if (needsOnlyDiagonal(problem)) return 64 * problem.a.matrix.rows;
    // T, Z, the reflectors and a copy of H, then up to four sets of vectors.
    return denseMemory(problem.a, problem.vectors || wantsSensitivity(problem) ? 8 : 3);
  },
  run(problem, observer) {
    if (needsOnlyDiagonal(problem)) return diagonalAnswer(problem.a);
    const scaling = problem.options.balance === "auto";
    const { answer, scaled } = scoped(() => solveBalanced(problem, scaling, observer));
    if (!scaled || scoped(() => isBackwardStable(problem, answer))) return answer;
    observer.event("restart");
    const warning = "Scaling the matrix spoiled the residuals, so it was solved again unscaled.";
    return { ...solveBalanced(problem, false, observer).answer, warnings: [warning] };
  },
  verify: verifyGeneralEig,
};

function bid({ a }: Problem): Bid {
  if (isTriangular(a.structure) && !a.structure.hermitian) {
    const reason = "The matrix is triangular, so its eigenvalues are its diagonal entries.";
    return { merit: "exact", reason };
  }
  if (isHermitian(a)) return { merit: "fallback", reason: "Hessenberg QR takes any matrix." };
  const reason = `The matrix is not ${symmetryWord(a)}, and Hessenberg QR is stable for any matrix.`;
  return { merit: "general", reason };
}

function needsOnlyDiagonal(problem: Problem): boolean {
  return isTriangular(problem.a.structure) && !problem.vectors && !wantsSensitivity(problem);
}

function diagonalAnswer({ matrix }: Operand): Answer {
  const { rows } = matrix;
  const read = (part?: Float64Array): Float64Array =>
    Float64Array.from({ length: rows }, (_, i) => part?.[positionOf(matrix, i, i)] ?? 0);
  const values = { re: read(matrix.re), im: read(matrix.im) };
  return eigAnswer({ values, errorBounds: new Float64Array(rows) });
}

function wantsSensitivity({ a, vectors, options }: Problem): boolean {
  if (options.conditions !== "auto") return options.conditions === "always";
  return vectors || a.matrix.rows <= LARGEST_CHEAP_ORDER;
}

/** Scaling is stable for the scaled matrix. Only a measurement shows whether it is for A. */
function isBackwardStable(problem: Problem, answer: Answer): boolean {
  return verifyGeneralEig(problem, answer).every((check) => check.passed);
}

function solveBalanced(
  problem: Problem,
  scaling: boolean,
  observer: Observer,
): { answer: Answer; scaled: boolean } {
  const { a, factor } = loadSquare(problem.a);
  const { vectors } = problem;
  const needsWitnesses = !vectors && a.rows > LARGEST_SELF_CHECKED;
  const plan = {
    vectors,
    sensitivity: wantsSensitivity(problem),
    witnesses: needsWitnesses,
    scaling,
  };
  const found = eigensystem(a, plan, observer);
  const { values, errorBounds, scaled, isolated, witnesses } = found;
  const restore = (list: Float64Array): Float64Array => list.map((x) => x / factor);
  const answer = eigAnswer({
    ...found,
    values: { re: restore(values.re), im: restore(values.im) },
    errorBounds: errorBounds && restore(errorBounds),
  });
  const facts: Fact[] = [];
  if (isolated > 0)
    facts.push({ name: "isolated", label: "Exact by permutation", value: isolated });
  if (scaled) facts.push({ name: "balancing", label: "Balancing", value: "scaled" });
  return { answer: { ...answer, facts, witnesses: witnesses && toMatrix(witnesses) }, scaled };
}

export const nonsymmetricFamily: Family = {
  methods: [hessenbergQr],
  labels: {
    balancing: "Balancing",
    "hessenberg-reduction": "Hessenberg reduction",
    hessenberg: "Hessenberg",
    "inverse-iteration": "Inverse iteration",
    eigenvectors: "Eigenvectors",
    "condition-numbers": "Condition numbers",
  },
  series: {
    "double-shift-sweep": {
      title: "Double-shift QR sweeps",
      step: "Sweep",
      value: "Trailing subdiagonal, relative to ‖A‖",
      scale: "log",
    },
    "multishift-step": {
      title: "Multishift QR with early deflation",
      step: "Deflation window",
      value: "Values still to find",
      scale: "linear",
    },
  },
};
