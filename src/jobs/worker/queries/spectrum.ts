import { largestModulus } from "../../../engine/matrix/matrix";
import { EPSILON } from "../../../engine/scalar";
import { findClusters } from "../../../engine/spectrum/clusters";
import { cumulativeEnergy } from "../../../engine/spectrum/energy";
import { gershgorinDiscs } from "../../../engine/spectrum/gershgorin";
import { stabilityBoundary, stableSteps } from "../../../engine/spectrum/stability";
import { findTask } from "../../catalogue";
import { doubtfulValues } from "../../catalogue/tasks/eig/trust";
import { doubtfulPencilValues } from "../../catalogue/tasks/geig/task";
import { Refusal } from "../../failure";
import type { Result } from "../../result";
import type { Handlers } from "../link/channel";
import type { Holdings } from "../keeper/holdings";
import { describePair } from "./pair";
import { PseudospectraClient } from "./pseudospectra";
import type { SpectrumQueries, Stability, StabilityRequest } from "./spectrum-types";

const MOST_DISCS = 600;

export function answerSpectrumQueries(holdings: Holdings): Handlers<SpectrumQueries> {
  const result = (): Result => {
    if (!holdings.result) throw new Refusal("That result is no longer held.");
    return holdings.result;
  };
  const fresh = (): Holdings => {
    holdings.refuseIfStale();
    return holdings;
  };
  const pseudospectra = new PseudospectraClient();
  return {
    doubtful: () => findDoubtful(result()),
    clusters: ({ digits }) => findClusters(result().values, 10 ** -digits, roundingOf(result())),
    energy: () => cumulativeEnergy(result().values, normOfAllValues(result())),
    pair: ({ index }) => describePair(result(), fresh().inputs, index),
    gershgorin: ({ by }) => gershgorinDiscs(fresh().matrix({ input: 0 }), by, MOST_DISCS),
    stability: (request) => judgeStability(result(), request),
    pseudospectra: (window) =>
      pseudospectra.refine(fresh().matrix({ input: 0 }), window, result().threads),
    stopPseudospectra: () => pseudospectra.stop(),
  };
}

/** Only eigenvalues can be ill-conditioned, and those of a Hermitian matrix never are. */
function findDoubtful({ task, matrix, secondMatrix, values, errorBounds }: Result): Int32Array {
  const { meaning } = findTask(task).values;
  if (meaning === "pencil-eigenvalues" && errorBounds && secondMatrix) {
    return doubtfulPencilValues(values, errorBounds, matrix.frobenius / secondMatrix.frobenius);
  }
  const sensitive = meaning === "eigenvalues" && !matrix.hermitian;
  return doubtfulValues(values, sensitive ? errorBounds : undefined);
}

/** How far rounding moves a well-conditioned value: √n·ε·‖A‖_F, or for a pencil as much of its values. */
function roundingOf({ task, matrix, values }: Result): number {
  const { meaning } = findTask(task).values;
  const ofMatrix = meaning !== "pencil-eigenvalues" && meaning !== "quotient-singular-values";
  const size = ofMatrix && matrix.frobenius < Infinity ? matrix.frobenius : largestModulus(values);
  return Math.sqrt(Math.max(matrix.rows, matrix.cols)) * EPSILON * size;
}

/** For a subset, ‖A‖_F stands for all the values. It bounds them where A is not normal. */
function normOfAllValues({ totalValues, matrix }: Result): number | undefined {
  return totalValues === undefined ? undefined : matrix.frobenius;
}

function judgeStability(result: Result, request: StabilityRequest): Stability {
  const { integrator } = request;
  const { re, im } = result.values;
  const rounding = roundingOf(result);
  const beyond = (side: number): number => re.filter((part) => side * part > rounding).length;
  const sign = request.sign ?? (beyond(1) <= beyond(-1) ? 1 : -1);
  // The regions are symmetric about the real axis, so only real parts need the sign.
  const steps = stableSteps({ re: re.map((part) => sign * part), im }, integrator, rounding);
  const decays = (at: number): boolean => sign * re[at] <= rounding;
  const largestStep = steps.reduce((h, own, at) => (decays(at) && own < h ? own : h), Infinity);
  const limiting = steps.findIndex((own, at) => decays(at) && own === largestStep);
  const size = largestModulus(result.values);
  // Where no step is the largest, the region is drawn about as large as the spectrum.
  const step =
    request.step ?? (largestStep > 0 && largestStep < Infinity ? largestStep : 1 / (size || 1));
  const edge = integrator === "trapezoid" ? undefined : stabilityBoundary(integrator);
  return {
    sign,
    largestStep,
    limiting: largestStep < Infinity ? limiting : undefined,
    growing: beyond(sign),
    step,
    unstable: Int32Array.from(steps.keys()).filter((at) => steps[at] < step),
    boundary: edge && {
      re: edge.re.map((part) => (sign * part) / step),
      im: edge.im.map((part) => part / step),
    },
  };
}
