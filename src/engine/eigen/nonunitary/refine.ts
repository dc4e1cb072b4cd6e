/** Corrects all the computed eigenvalues of a Hessenberg matrix, in O(n·band) a value and step. */
import type { Numbers } from "../../matrix/matrix";
import { divide, EPSILON, hypot, minus, modulus, plus, times } from "../../scalar";
import { gapsOf } from "./error-bounds";
import type { HessenbergRows } from "./hessenberg-rows";
import { newtonSteps } from "./newton";

type Values = Required<Numbers>;

/** A Newton step is safe if the nearest other value is this many steps away. */
const ISOLATION = 8;
const NEWTON_STEPS = 5;
const ABERTH_STEPS = 30;
/** A step below this, for a matrix of norm near 1, is mostly rounding error. */
const NEGLIGIBLE = 1e-12;

export function pick(list: Float64Array, indices: readonly number[]): Float64Array {
  return Float64Array.from(indices, (i) => list[i]);
}

/** A real matrix's values stay real or in exact pairs. */
export function refine(h: HessenbergRows, found: Values): Values {
  const values = { re: found.re.slice(), im: found.im.slice() };
  const { re, im } = values;
  const gaps = gapsOf(found);
  const crowded: number[] = [];
  let moving = Array.from(re.keys());
  for (let pass = 0; pass < NEWTON_STEPS && moving.length > 0; pass++) {
    const targets = newtonSteps(h, { re: pick(re, moving), im: pick(im, moving) });
    moving = moving.filter((i, j) => {
      const step = hypot(targets.re[j] - re[i], targets.im[j] - im[i]);
      if (!(ISOLATION * step < gaps[i])) {
        if (step > NEGLIGIBLE && step < Infinity) crowded.push(i);
        return false;
      }
      [re[i], im[i]] = [targets.re[j], targets.im[j]];
      // A step leaves an error of about its square over the gap.
      return step * step > EPSILON * gaps[i];
    });
  }
  if (crowded.length === 0) return values;
  const separated = { re: re.slice(), im: im.slice() };
  const settled = separate(h, separated, crowded, gaps);
  return settled && (h.isComplex || pairUp(separated, crowded)) ? separated : values;
}

/**
 * Aberth's iteration (1973) divides the other values out of the determinant, so that neighbours
 * cannot reach the same root. Returns whether it converged.
 */
function separate(
  h: HessenbergRows,
  { re, im }: Values,
  crowded: number[],
  gaps: Float64Array,
): boolean {
  // Off the real axis and its mirror symmetry, two real values can become a pair, or the reverse.
  crowded.forEach((i, rank) => {
    re[i] += (Math.cos(rank + 1) * (gaps[i] + NEGLIGIBLE)) / ISOLATION;
    im[i] += (Math.sin(rank + 1) * (gaps[i] + NEGLIGIBLE)) / ISOLATION;
  });
  let moving = crowded;
  for (let pass = 0; pass < ABERTH_STEPS && moving.length > 0; pass++) {
    const targets = newtonSteps(h, { re: pick(re, moving), im: pick(im, moving) });
    moving = moving.filter((i, j) => {
      const newton = { re: re[i] - targets.re[j], im: im[i] - targets.im[j] };
      let repulsion = { re: 0, im: 0 };
      for (let k = 0; k < re.length; k++) {
        if (k !== i)
          repulsion = plus(repulsion, divide(1, { re: re[i] - re[k], im: im[i] - im[k] }));
      }
      const step = divide(newton, minus(1, times(newton, repulsion)));
      re[i] -= step.re;
      im[i] -= step.im;
      return !(modulus(step) <= NEGLIGIBLE);
    });
  }
  return moving.length === 0;
}

/** Makes each value real, or the exact conjugate of its partner. Returns whether each had one. */
function pairUp({ re, im }: Values, indices: readonly number[]): boolean {
  const unpaired = new Set(indices);
  for (const i of unpaired) {
    const distance = (k: number): number => hypot(re[k] - re[i], im[k] + im[i]);
    const partner = [...unpaired].reduce((best, k) => (distance(k) < distance(best) ? k : best));
    if (distance(partner) > ISOLATION * NEGLIGIBLE) return false;
    [re[partner], im[partner]] = [re[i], partner === i ? 0 : -im[i]];
    unpaired.delete(i);
    unpaired.delete(partner);
  }
  return true;
}
