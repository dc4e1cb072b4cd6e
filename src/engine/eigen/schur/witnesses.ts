/** Vectors for a sample of the eigenvalues, whose residuals prove those values' backward errors. */
import type { Dense } from "../../matrix/dense";
import type { Numbers } from "../../matrix/matrix";
import { applyHessenbergBasis } from "../../reduce/hessenberg";
import { modulus } from "../../scalar";
import type { BlockReduction } from "./decompose";
import { inverseIteration } from "./inverse-iteration";

const FEWEST_WITNESSES = 4;
/** Entries of H that all the witnesses together may read, where that allows more of them. */
const BUDGET = 1_000_000;

/** Allocates vectors of Q·H·Qᴴ for values spread evenly from the least modulus to the greatest. */
export function witnessesOf(
  h: Dense,
  reductions: readonly BlockReduction[],
  values: Numbers,
): Dense {
  const all = Array.from(values.re, (re, i) => ({ re, im: values.im?.[i] ?? 0 }));
  all.sort((a, b) => modulus(a) - modulus(b));
  const count = Math.min(all.length, Math.max(FEWEST_WITNESSES, Math.floor(BUDGET / h.rows ** 2)));
  const spacing = (all.length - 1) / Math.max(1, count - 1);
  const sample = Array.from({ length: count }, (_, i) => all[Math.round(i * spacing)]);
  const vectors = inverseIteration(h, sample);
  for (const { start, end, q } of reductions) applyHessenbergBasis(vectors.rowRange(start, end), q);
  return vectors;
}
