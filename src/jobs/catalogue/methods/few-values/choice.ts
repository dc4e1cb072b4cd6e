/** When `auto` settles for a few values: they were asked for, or all would take too long. */
import { isBidiagonal } from "../../../../engine/svd/decompose";
import { isHermitian } from "../../common/hermitian-input";
import { type Bid, MERITS, type Method, type Problem } from "../../types";
import { eigBand, geigCrawford } from "../band/eigen";
import { svdBand } from "../band/svd";
import { qd } from "../lr-qd-qr/qd";
import { brMethod } from "../nonunitary/banded";
import { complexSymmetricMethod } from "../nonunitary/complex-symmetric";
import { totalCount, wantedCount } from "./problem";

/** Whoever asks for the values of a dense matrix, and names no count, expects them all. */
const PATIENCE = {
  usual: { seconds: 60, words: "a minute" },
  dense: { seconds: 600, words: "ten minutes" },
};
/** Below this order a full decomposition is quick, and exact to rounding. */
const SMALLEST_ORDER = 1000;
/** The share of the values, and of the entries, up to which iterating beats decomposing. */
const FEW_VALUES = 0.05;
const FEW_ENTRIES = 0.1;

/** Rough seconds on two cores for each unit of m·n², m ≥ n: for values alone, and with vectors. */
const CUBIC_SECONDS = {
  hermitian: [4e-11, 1e-10],
  svd: [1e-10, 3e-10],
  general: [3e-10, 6e-10],
  pencil: [1e-10, 2e-10],
};
/** The same for each unit of n², for the values of a tridiagonal or bidiagonal matrix. */
const QUADRATIC_SECONDS = 2e-8;

/** The share of the time with vectors that is left once the matrix is tridiagonal or bidiagonal. */
const REDUCED_SHARE = 0.3;

type Decomposition = keyof typeof CUBIC_SECONDS;

/** The methods that find every value within a band, and say in their bids how long that takes. */
const WITHIN_BAND: Record<Decomposition, readonly Method[]> = {
  hermitian: [eigBand],
  svd: [svdBand],
  general: [qd, brMethod, complexSymmetricMethod],
  pencil: [geigCrawford],
};

export function fewValuesBid(problem: Problem, kind: Decomposition, name: string): Bid | undefined {
  const [count, total] = [wantedCount(problem), totalCount(problem)];
  if (total < SMALLEST_ORDER || count > total / 4) return undefined;
  const finds = `${name} finds ${count} of the ${total.toLocaleString("en-US")} values`;
  const { rows, cols, nonzeros } = problem.a.structure;
  const sparse = nonzeros <= FEW_ENTRIES * rows * cols;
  const { seconds, words } = sparse || problem.k !== undefined ? PATIENCE.usual : PATIENCE.dense;
  const slow = denseSeconds(problem, kind) > seconds;
  if (slow && bandSeconds(problem, kind) > seconds) {
    const reason = `A full decomposition would take more than ${words}, so ${finds}.`;
    return { merit: "necessary", reason };
  }
  const few = problem.k !== undefined && count <= FEW_VALUES * total;
  if (few && sparse && !isReduced(problem, kind)) {
    return { merit: "few-values", reason: `The matrix is large and sparse, so ${finds} directly.` };
  }
  if (slow) {
    // The band methods bid as much and come earlier, so this stands between them and the dense ones.
    const reason = `A dense decomposition would take more than ${words}, so ${finds}.`;
    return { merit: "fastest", reason };
  }
  return { merit: "last-resort", reason: `No full decomposition fits in memory, so ${finds}.` };
}

function bandSeconds(problem: Problem, kind: Decomposition): number {
  const bids = WITHIN_BAND[kind].map((method) =>
    method.refuses?.(problem) ? undefined : method.suits?.(problem),
  );
  return Math.min(
    ...bids.map((bid) => (bid && outbidsDense(bid) ? (bid.seconds ?? Infinity) : Infinity)),
  );
}

function outbidsDense({ merit }: Bid): boolean {
  return MERITS.indexOf(merit) >= MERITS.indexOf("fastest");
}

function denseSeconds(problem: Problem, kind: Decomposition): number {
  const { rows, cols, field, lowerBandwidth, upperBandwidth } = problem.a.structure;
  const [short, long] = [Math.min(rows, cols), Math.max(rows, cols)];
  const reduced = isReduced(problem, kind);
  if (reduced) {
    const bisects = kind === "hermitian" && problem.k !== undefined;
    const diagonal = lowerBandwidth + upperBandwidth === 0;
    if (bisects || (diagonal && !problem.vectors)) return 0;
    if (!problem.vectors) return QUADRATIC_SECONDS * short * short;
  }
  const unit = CUBIC_SECONDS[kind][Number(problem.vectors)] * (field === "real" ? 1 : 4);
  return (reduced ? REDUCED_SHARE : 1) * unit * long * short * short;
}

/** Whether the matrix has the form already that a full method would first reduce it to. */
function isReduced({ a }: Problem, kind: Decomposition): boolean {
  if (kind === "svd") return isBidiagonal(a.structure);
  return kind === "hermitian" && isHermitian(a) && a.structure.lowerBandwidth <= 1;
}
