import type { Numbers } from "../../../engine/matrix/matrix";
import { findTask } from "../../catalogue";
import type { Result } from "../../result";
import type { Differences } from "./types";

type Valued = Pick<Result, "task" | "values" | "totalValues">;

const NONE = -1;

export function differences(own?: Valued, rival?: Valued): Differences {
  if (!own || !rival) return { relative: new Float64Array() };
  const [a, b] = [own.values, rival.values];
  const partners = orderMayDiffer(own, rival) ? pairNearest(a, b) : undefined;
  const relative = a.re.map((_, i) => {
    const j = partners?.[i] ?? i;
    if (j === NONE || j >= b.re.length) return NaN;
    const gap = distance(a, i, b, j);
    return gap === 0 ? 0 : gap / Math.max(modulus(a, i), modulus(b, j));
  });
  const largest = relative.reduce((most, each) => (each > most ? each : most), NONE);
  return { relative, largest: largest === NONE ? undefined : largest };
}

/** Rounding reorders complex eigenvalues, and two subsets need not begin at the same value. */
function orderMayDiffer(...results: Valued[]): boolean {
  const { meaning } = findTask(results[0].task).values;
  const [first, second] = results.map(({ values }) => values.re.length);
  if (first !== second && results.some(({ totalValues }) => totalValues)) return true;
  return meaning !== "solution" && results.some(({ values }) => values.im?.some(Boolean));
}

/** Those with the closest neighbours choose first, and no value is chosen twice. */
function pairNearest(a: Numbers, b: Numbers): Int32Array {
  const taken = new Uint8Array(b.re.length);
  const nearestFree = (i: number): { partner: number; gap: number } => {
    let [partner, gap] = [NONE, Infinity];
    for (let j = 0; j < taken.length; j++) {
      if (taken[j] || Math.abs(a.re[i] - b.re[j]) >= gap) continue;
      const apart = distance(a, i, b, j);
      if (apart < gap) [partner, gap] = [j, apart];
    }
    return { partner, gap };
  };
  const gaps = a.re.map((_, i) => nearestFree(i).gap);
  const partners = new Int32Array(gaps.length);
  for (const i of [...gaps.keys()].sort((one, other) => gaps[one] - gaps[other])) {
    partners[i] = nearestFree(i).partner;
    if (partners[i] !== NONE) taken[partners[i]] = 1;
  }
  return partners;
}

function distance(a: Numbers, i: number, b: Numbers, j: number): number {
  return Math.hypot(a.re[i] - b.re[j], (a.im?.[i] ?? 0) - (b.im?.[j] ?? 0));
}

function modulus({ re, im }: Numbers, i: number): number {
  return Math.hypot(re[i], im?.[i] ?? 0);
}
