import type { Numbers } from "../../../engine/matrix/matrix";
import { toFull } from "../../../engine/matrix/sparse";
import {
  eigenResidual,
  type Measured,
  singularResidual,
} from "../../../engine/spectrum/pair-residual";
import { findTask } from "../../catalogue";
import type { Operand } from "../../catalogue/types";
import type { Result } from "../../result";
import type { Pair, SampledVector } from "./spectrum-types";

const MOST_RUNS = 1024;

/** The vectors of one value, and their residual, measured afresh against the input. */
export function describePair(result: Result, inputs: readonly Operand[], index: number): Pair {
  const { meaning } = findTask(result.task).values;
  const [u, v, x] = ["U", "V", "X"].map((name) => columnOf(result, name, index));
  if (meaning === "quotient-singular-values") {
    const named = Object.entries({ x, u, v });
    return {
      index,
      vectors: named.flatMap(([name, vector]) => (vector ? sample(name, vector) : [])),
    };
  }
  if (!meaning || !v) return { index, vectors: [] };
  const [a, b]: (Measured | undefined)[] = inputs.map(({ matrix, structure }) => ({
    matrix,
    norm: structure.frobenius,
  }));
  const value = { re: result.values.re[index], im: result.values.im?.[index] ?? 0 };
  if (meaning === "singular-values") {
    const vectors = [sample("v", v), ...(u ? [sample("u", u)] : [])];
    if (!a || !u) return { index, vectors };
    const measures = "max(‖Av − σu‖, ‖Aᴴu − σv‖) / ‖A‖";
    return { index, vectors, residual: { measures, value: singularResidual(a, value.re, u, v) } };
  }
  const vectors = [sample("v", v)];
  const pencil = meaning === "pencil-eigenvalues";
  if (!a || (pencil && !b)) return { index, vectors };
  const residual = pencil
    ? { measures: "‖Av − λBv‖ / ((‖A‖ + |λ|‖B‖)‖v‖)", value: eigenResidual(a, value, v, b) }
    : { measures: "‖Av − λv‖ / (‖A‖‖v‖)", value: eigenResidual(a, value, v) };
  return { index, vectors, residual };
}

function columnOf({ factors }: Result, name: string, col: number): Numbers | undefined {
  const factor = factors?.[name];
  if (!factor || col >= factor.cols) return undefined;
  const { rows, re, im } = toFull(factor);
  const [start, end] = [col * rows, (col + 1) * rows];
  const imaginary = im?.subarray(start, end);
  return { re: re.subarray(start, end), im: imaginary?.some(Boolean) ? imaginary : undefined };
}

function sample(name: string, { re, im }: Numbers): SampledVector {
  const kept = new Set<number>();
  const run = Math.ceil(re.length / MOST_RUNS);
  for (const part of im ? [re, im] : [re]) {
    for (let start = 0; start < part.length; start += run) {
      let [low, high] = [start, start];
      for (let at = start; at < Math.min(part.length, start + run); at++) {
        if (part[at] < part[low]) low = at;
        if (part[at] > part[high]) high = at;
      }
      kept.add(low).add(high);
    }
  }
  const indices = Int32Array.from(kept).sort();
  const pick = (part: Float64Array): Float64Array => Float64Array.from(indices, (at) => part[at]);
  return { name, length: re.length, indices, re: pick(re), im: im && pick(im) };
}
