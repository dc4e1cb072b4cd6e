/** The methods that bring a real matrix to a narrow Hessenberg form: BHESS, BR and QRT. */
import {
  brEigenvalues,
  type BrPlan,
  brRoom,
  DEFAULT_BR_TOLERANCE,
} from "../../../../engine/eigen/nonunitary/br";
import { type HessenbergRows, toSquare } from "../../../../engine/eigen/nonunitary/hessenberg-rows";
import { refine } from "../../../../engine/eigen/nonunitary/refine";
import { schurValues } from "../../../../engine/eigen/schur/form";
import { hessenbergQr } from "../../../../engine/eigen/schur/iteration";
import { scoped } from "../../../../engine/kernels/heap";
import type { Observer } from "../../../../engine/observer";
import { isHermitian, isTridiagonal } from "../../common/hermitian-input";
import type { Method, Operand, Option, Problem } from "../../types";
import {
  adoptBand,
  assessedAnswer,
  condense,
  condensedMemory,
  type Found,
  loadBalanced,
} from "./answer";
import { digitsOption, verifyWithinBounds } from "./checks";
import {
  bhessEntry,
  bhessTolerance,
  qrtEntry,
  qrtOptions,
  reduceByBhess,
  reduceByQrt,
  refuseComplex,
} from "./forms";

const SAFER = "hessenberg-qr is stable for any matrix.";
/** The BHESS tolerance that favours accuracy. */
const CAREFUL = 1;
const LARGEST_DEFAULT = 300;
/** From this order on, Hessenberg QR takes a minute, which is worth a few digits. */
const BR_BID = { leastOrder: 5800, digits: 8, secondsPerEntry: 2e-7 };

export const refineOption: Option = {
  name: "refine",
  type: "boolean",
  default: true,
  description: "Correct the values by Newton steps on the condensed form.",
};

const iterationOption: Option = {
  name: "iteration",
  type: "choice",
  choices: ["qr", "br"],
  default: "qr",
  description: "What finds the values of the condensed form: Hessenberg QR, or the quicker BR.",
};

export const brMethod: Method = {
  task: "eig",
  id: "br",
  title: "BR algorithm",
  when: "A large tridiagonal or narrow Hessenberg matrix: about n² time, and memory for the band only.",
  source: "Geist, Howell and Watkins, 1997",
  accepts: "a real square matrix; BHESS first reduces one that is not narrow Hessenberg",
  options: [
    {
      name: "tolerance",
      type: "number",
      minimum: 0,
      description:
        "The multipliers to accept. More narrows the band and loses digits. By default 15, rising to 300 for a large band whose values are refined.",
    },
    {
      name: "band",
      type: "integer",
      minimum: 3,
      description: "Superdiagonals to store: by default 46, or twice the form's if that is more.",
    },
    refineOption,
    digitsOption,
  ],
  advice: `Its band overflowed or its sweeps stalled. A larger band or tolerance may do; ${SAFER}`,
  refuses: refuseComplex,
  suits({ a, vectors }) {
    const { rows } = a.matrix;
    const long = isTridiagonal(a.structure) && rows >= BR_BID.leastOrder;
    if (!long || vectors || isHermitian(a)) return undefined;
    return {
      merit: "fastest",
      reason: "The matrix is a long tridiagonal one, and BR finds its values within a band.",
      options: { digits: BR_BID.digits },
      seconds: BR_BID.secondsPerEntry * rows ** 2,
    };
  },
  memory(problem) {
    const { rows, upperBandwidth } = problem.a.structure;
    const room = Math.min(rows, Number(problem.options.band ?? brRoom(upperBandwidth)));
    if (!isNarrowHessenberg(problem.a)) return condensedMemory(problem, 10);
    return 8 * rows * (room + 8 * upperBandwidth + 200 + (problem.vectors ? 8 * rows : 0));
  },
  run(problem, observer) {
    const { a, options } = problem;
    const plan = {
      tolerance: Number(options.tolerance ?? defaultTolerance(problem)),
      room: options.band as number | undefined,
    };
    const prepared = isNarrowHessenberg(a)
      ? adoptBand(a)
      : condense(loadBalanced(a), (matrix) => reduceByBhess(matrix, plan.tolerance, observer));
    const found = byBr(prepared.h, plan, options.refine === true, observer);
    return assessedAnswer(problem, prepared, found, observer);
  },
  verify: verifyWithinBounds,
};

export const bhessMethod: Method = {
  ...bhessEntry,
  task: "eig",
  when: "To see what Gaussian reduction to a narrow band costs in digits; it never breaks down.",
  options: [
    {
      ...bhessTolerance,
      description: `${bhessTolerance.description} By default 1, or 15 before BR.`,
    },
    iterationOption,
    digitsOption,
  ],
  advice: SAFER,
  memory: (problem) => condensedMemory(problem, 12),
  run(problem, observer) {
    const { tolerance, iteration } = problem.options;
    const chosen = Number(tolerance ?? (iteration === "br" ? DEFAULT_BR_TOLERANCE : CAREFUL));
    const prepared = condense(loadBalanced(problem.a), (matrix) =>
      reduceByBhess(matrix, chosen, observer),
    );
    return assessedAnswer(problem, prepared, iterate(problem, prepared.h, observer), observer);
  },
  verify: verifyWithinBounds,
};

export const qrtMethod: Method = {
  ...qrtEntry,
  task: "eig",
  when: "To reach a strictly tridiagonal form by reflectors and 2 × 2 steps, whose condition is watched.",
  options: [...qrtOptions, iterationOption, digitsOption],
  advice: `Another seed, or variant=breakdown-free, may get through; ${SAFER}`,
  memory: (problem) => condensedMemory(problem, 8),
  run(problem, observer) {
    const prepared = condense(loadBalanced(problem.a), (a) =>
      reduceByQrt(a, problem.options, observer),
    );
    return assessedAnswer(problem, prepared, iterate(problem, prepared.h, observer), observer);
  },
  verify: verifyWithinBounds,
};

function isNarrowHessenberg({ structure }: Operand): boolean {
  return structure.lowerBandwidth <= 1 && structure.upperBandwidth <= brRoom(0);
}

/**
 * Every pivot widens the band, and over thousands of sweeps that makes the time nearly cubic. A
 * long band therefore pivots less, and leaves it to the Newton steps to win the digits back.
 */
function defaultTolerance({ a, options }: Problem): number {
  if (!options.refine || !isNarrowHessenberg(a)) return DEFAULT_BR_TOLERANCE;
  const rising = Math.round(20 * (a.matrix.rows / 1000) ** 2);
  return Math.max(DEFAULT_BR_TOLERANCE, Math.min(LARGEST_DEFAULT, rising));
}

function iterate({ options }: Problem, h: HessenbergRows, observer: Observer): Found {
  if (options.iteration === "br") return byBr(h, {}, true, observer);
  observer.stage("qr-iteration");
  return scoped(() => {
    const t = toSquare(h);
    hessenbergQr({ t }, { valuesOnly: true, observer });
    return { values: schurValues(t) };
  });
}

function byBr(h: HessenbergRows, plan: BrPlan, refined: boolean, observer: Observer): Found {
  const { values, tolerance, bandwidth } = brEigenvalues(h, plan, observer);
  const facts = [
    { name: "sweep-bandwidth", label: "Largest bandwidth in a sweep", value: bandwidth },
  ];
  const overflowed = tolerance !== (plan.tolerance ?? DEFAULT_BR_TOLERANCE);
  const warning = `The band overflowed, so BR started again with the tolerance ${tolerance}.`;
  if (refined) observer.stage("newton-refinement");
  return {
    values: refined ? refine(h, values) : values,
    facts,
    warnings: overflowed ? [warning] : [],
  };
}
