import type { Observer } from "../../../../engine/observer";
import { adoptBidiagonal, type Bidiagonal } from "../../../../engine/reduce/bidiagonal";
import { bidiagonalQr } from "../../../../engine/svd/bidiagonal-qr";
import type { BidiagonalSolver } from "../../../../engine/svd/bidiagonal-solver";
import {
  bidiagonalScale,
  decompose,
  isBidiagonal,
  prefersQrFirst,
} from "../../../../engine/svd/decompose";
import { divideAndConquer } from "../../../../engine/svd/divide-conquer";
import { dqds, fitsWhenSquared } from "../../../../engine/svd/dqds";
import { zeroShiftQr } from "../../../../engine/svd/zero-shift-qr";
import type { Answer, Family, Method, Operand, Problem } from "../../types";
import { svdAnswer, svdMemory } from "./answer";
import { verifyRelativeSvd, verifySvd } from "./checks";
import { svdTask } from "./task";

/** Past this order, accumulating QR's rotations is much slower than divide and conquer. */
const LARGEST_FOR_ROTATIONS = 1000;

const shared = { task: "svd", accepts: "any real or complex matrix", memory: svdMemory };

function runWith(solver: BidiagonalSolver, { a, vectors }: Problem, observer: Observer): Answer {
  return svdAnswer(decompose(a.matrix, a.structure, { vectors, solver }, observer));
}

/** Whether the input is a bidiagonal matrix with values too far apart for dqds to keep them all. */
function outrangesDqds({ matrix, structure }: Operand): boolean {
  if (!isBidiagonal(structure)) return false;
  const factor = bidiagonalScale(structure.largest);
  return !fitsWhenSquared(adoptBidiagonal(matrix, structure.lowerBandwidth > 0, factor));
}

function afterQr({ structure }: Operand): string {
  if (!prefersQrFirst(structure) || isBidiagonal(structure)) return "";
  const shape = structure.rows > structure.cols ? "tall" : "wide";
  return ` The matrix is ${shape}, so a QR factorization shrinks it first.`;
}

const divideConquer: Method = {
  ...shared,
  id: "divide-conquer",
  title: "Divide and conquer",
  when: "The fastest way to all the singular vectors.",
  source: "Gu and Eisenstat, 1995",
  suits: ({ a, vectors }) => ({
    merit: vectors ? "general" : "fallback",
    reason: vectors
      ? `Vectors are wanted, and divide and conquer finds them fastest.${afterQr(a)}`
      : "Divide and conquer is independent of the method that failed.",
  }),
  run: (problem, observer) => runWith(divideAndConquer, problem, observer),
};

const qr: Method = {
  ...shared,
  id: "bidiagonal-qr",
  title: "Bidiagonal QR",
  when: "The dependable classic; it keeps every digit of a bidiagonal matrix's values, with vectors.",
  source: "Demmel and Kahan, 1990",
  suits({ a, vectors }) {
    const small = Math.min(a.matrix.rows, a.matrix.cols) <= LARGEST_FOR_ROTATIONS;
    if (outrangesDqds(a) || (isBidiagonal(a.structure) && vectors && small)) {
      const reason =
        "The matrix is bidiagonal, and QR keeps every digit of even its smallest values.";
      return { merit: "exact", reason };
    }
    return { merit: "fallback", reason: "QR iteration is the most robust of the methods." };
  },
  run(problem, observer) {
    const warnings: string[] = [];
    const solver: BidiagonalSolver = (matrix, vectors) => {
      if (!vectors && fitsWhenSquared(matrix)) {
        warnings.push("With no vectors to update, bidiagonal QR leaves the values to dqds.");
      }
      return bidiagonalQr(matrix, vectors, observer);
    };
    return { ...runWith(solver, problem, observer), warnings };
  },
  verify: verifyRelativeSvd,
};

const zeroShift: Method = {
  ...shared,
  id: "zero-shift-qr",
  title: "Zero-shift QR",
  when: "For strongly graded matrices; it stalls on close values, which bidiagonal-qr handles.",
  source: "Demmel and Kahan, 1990",
  options: [
    {
      name: "sweeps",
      type: "integer",
      minimum: 1,
      description: "Give up after this many sweeps: by default 100 per value, and at least 10000.",
    },
  ],
  advice: "Unshifted sweeps stall on close values: use bidiagonal-qr.",
  run(problem, observer) {
    const mostSweeps = problem.options.sweeps as number | undefined;
    const reduced = !isBidiagonal(problem.a.structure);
    return runWith(zeroShiftQr({ mostSweeps, reduced }), problem, observer);
  },
  verify: verifyRelativeSvd,
};

/**
 * A method that iterates on the squares of the bidiagonal's entries. It has no vectors of its own;
 * those of divide and conquer fit its values to rounding error.
 */
export function qdMethod(
  entry: Omit<Method, keyof typeof shared | "run">,
  valuesOf: (matrix: Bidiagonal, observer: Observer, problem: Problem) => Float64Array,
): Method {
  return {
    ...shared,
    ...entry,
    run(problem, observer) {
      const warnings: string[] = [];
      if (problem.vectors)
        warnings.push(`${entry.id} gives the values; the vectors are by divide and conquer.`);
      if (outrangesDqds(problem.a)) {
        warnings.push("Values below 1e-280 of the largest may be lost; bidiagonal-qr keeps them.");
      }
      const solver: BidiagonalSolver = (matrix, vectors) => {
        if (vectors) divideAndConquer(matrix, vectors, observer);
        return valuesOf(matrix, observer, problem);
      };
      return { ...runWith(solver, problem, observer), warnings };
    },
    verify: (problem, answer) =>
      (outrangesDqds(problem.a) ? verifySvd : verifyRelativeSvd)(problem, answer),
  };
}

const qd = qdMethod(
  {
    id: "dqds",
    title: "Differential qd with shifts",
    when: "The fastest way to the values alone, with every digit of a bidiagonal matrix's.",
    source: "Fernando and Parlett, 1994",
    suits({ a, vectors }) {
      if (isBidiagonal(a.structure)) {
        const reason =
          "The matrix is bidiagonal, and dqds keeps every digit of even its smallest values.";
        return outrangesDqds(a) ? undefined : { merit: "exact", reason };
      }
      const reason = `Only the values are wanted, and dqds finds them fastest.${afterQr(a)}`;
      return vectors ? undefined : { merit: "general", reason };
    },
  },
  dqds,
);

export const svdFamily: Family = {
  tasks: [svdTask],
  methods: [divideConquer, qr, zeroShift, qd],
  labels: {
    analysis: "Analysis",
    verification: "Verification",
    "qr-factorization": "QR factorization",
    bidiagonalization: "Bidiagonalization",
    "divide-conquer": "Divide and conquer",
    "qr-iteration": "QR iteration",
    dqds: "dqds",
    "back-transformation": "Back-transformation",
    triangular: "Triangular",
    bidiagonal: "Bidiagonal",
  },
  series: {
    "bidiagonal-entries": {
      title: "Bidiagonalization",
      step: "Step",
      value: "Size relative to ‖A‖",
      scale: "log",
      legend: ["Diagonal", "Superdiagonal", "Still to reduce"],
    },
    "secular-residual": {
      title: "Secular equation of the last merge",
      step: "Iteration",
      value: "Relative residual",
      scale: "log",
      legend: ["Worst root", "Median root"],
    },
    "qr-sweep": {
      title: "QR sweeps",
      step: "Sweep",
      value: "Last off-diagonal, relative",
      scale: "log",
    },
    "zero-shift-sweep": {
      title: "Zero-shift sweeps",
      step: "Sweep",
      value: "Last off-diagonal, relative",
      scale: "log",
    },
    "dqds-transform": {
      title: "dqds transforms",
      step: "Transform",
      value: "Last off-diagonal², relative",
      scale: "log",
    },
  },
};
