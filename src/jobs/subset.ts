import { type Matrix, type Numbers, zeroMatrix } from "../engine/matrix/matrix";
import { toFull } from "../engine/matrix/sparse";
import type { Answer } from "./catalogue/types";
import type { Subset } from "./request";

/**
 * Keeps the values that were asked for, in the order that they had, with their columns of the
 * named factors. Values are ranked by `size`, unless they are wanted near a target.
 */
export function keepSubset(
  answer: Answer,
  { k, which, near }: Subset,
  size: (index: number) => number,
  factorNames: readonly string[],
): Answer {
  const { re, im } = answer.values;
  if (k === undefined || k >= re.length) return answer;
  const distance = (i: number): number =>
    near
      ? Math.hypot(re[i] - near.re, (im?.[i] ?? 0) - near.im)
      : size(i) * (which === "smallest" ? 1 : -1);
  const kept = Array.from(re.keys())
    .sort((a, b) => distance(a) - distance(b))
    .slice(0, k)
    .sort((a, b) => a - b);
  return keepValues(answer, kept, factorNames);
}

/** Keeps the values at the given indices, with all that belongs to them. */
export function keepValues(
  answer: Answer,
  kept: readonly number[],
  factorNames: readonly string[],
): Answer {
  const { re, im } = answer.values;
  if (kept.length === re.length) return answer;
  const pick = (list: Float64Array): Float64Array => Float64Array.from(kept, (i) => list[i]);
  const values: Numbers = im ? { re: pick(re), im: pick(im) } : { re: pick(re) };
  const factors = Object.entries(answer.factors ?? {}).map(([name, factor]) => [
    name,
    factorNames.includes(name) ? pickColumns(factor, kept) : factor,
  ]);
  return {
    ...answer,
    values,
    totalValues: answer.totalValues ?? re.length,
    factors: answer.factors && Object.fromEntries(factors),
    errorBounds: answer.errorBounds && pick(answer.errorBounds),
    residuals: answer.residuals && pick(answer.residuals),
    conditionNumbers: answer.conditionNumbers && pick(answer.conditionNumbers),
  };
}

function pickColumns(matrix: Matrix, columns: readonly number[]): Matrix {
  const { rows, re, im } = toFull(matrix);
  const picked = zeroMatrix(rows, columns.length, im ? "complex" : "real");
  columns.forEach((col, place) => {
    picked.re.set(re.subarray(col * rows, (col + 1) * rows), place * rows);
    if (im) picked.im?.set(im.subarray(col * rows, (col + 1) * rows), place * rows);
  });
  return picked;
}
