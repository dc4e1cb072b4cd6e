/**
 * The eigenvalues of a complex symmetric tridiagonal matrix, by implicit QL sweeps with complex
 * orthogonal rotations. Those are unbounded, so a sweep that meets a large one is taken back.
 */
import { NotConverged } from "../../errors";
import type { Numbers } from "../../matrix/matrix";
import { type Observer, unobserved } from "../../observer";
import { Random } from "../../random";
import {
  type Complex,
  divide,
  EPSILON,
  minus,
  modulus,
  plus,
  squareRoot,
  times,
} from "../../scalar";
import type { HessenbergRows } from "./hessenberg-rows";

type List = Required<Numbers>;

/** The least |f² + g²| / (|f|² + |g|²) of a pair that is rotated. */
const ISOTROPY = 1e-4;
/** Couplings below this are dropped whatever lies beside them, before their squares underflow. */
const FLOOR = 1e-60;
/** Sweeps for one value: between random shifts, and at most. */
const PATIENCE = 10;
const MOST_SWEEPS = 60;

/** T has entries of about 1 at most. The values come in no order. */
export function complexQl(t: HessenbergRows, observer: Observer = unobserved): List {
  observer.stage("ql-iteration");
  const { order } = t;
  const [d, e] = [0, 1].map((offset) => diagonalOf(t, offset));
  const lists = [d.re, d.im, e.re, e.im];
  const saved = lists.map((list) => list.slice());
  const random = new Random(order);
  for (let low = 0, sweeps = 0, stalled = 0, rejected = false; low < order;) {
    const high = windowEnd(d, e, low);
    if (high - low < 2) {
      if (high > low) solvePair(d, e, low);
      observer.event("deflation", high - low + 1);
      observer.progress(1 - (1 - high / order) ** 2);
      [low, stalled] = [high + 1, 0];
      continue;
    }
    sweeps++;
    if (++stalled > MOST_SWEEPS) throw new NotConverged(sweeps, order - low);
    let shift = nearerRoot(d, e, low);
    if (rejected || stalled % PATIENCE === 0) {
      const direction = { re: random.normal(), im: t.isComplex ? random.normal() : 0 };
      shift = plus(shift, times(direction, modulus(entry(e, low))));
    }
    lists.forEach((list, at) => saved[at].set(list.subarray(low, high + 1)));
    rejected = !sweep(d, e, low, high, shift);
    if (rejected) lists.forEach((list, at) => list.set(saved[at].subarray(0, high + 1 - low), low));
    observer.step("complex-ql-sweep", modulus(entry(e, low)));
    if (rejected) observer.event("rejection");
  }
  return d;
}

/** The diagonal, or the subdiagonal followed by a zero. */
function diagonalOf({ order, origins, re, im }: HessenbergRows, offset: number): List {
  const read = (part: Float64Array): Float64Array =>
    Float64Array.from(origins, (_, i) => (i + offset < order ? part[origins[i + offset] + i] : 0));
  return { re: read(re), im: read(im) };
}

function entry({ re, im }: List, i: number): Complex {
  return { re: re[i], im: im[i] };
}

function windowEnd(d: List, e: List, low: number): number {
  const size = ({ re, im }: List, i: number): number => Math.abs(re[i]) + Math.abs(im[i]);
  let high = low;
  const last = d.re.length - 1;
  while (high < last && size(e, high) > EPSILON * (size(d, high) + size(d, high + 1)) + FLOOR) {
    high++;
  }
  return high;
}

/** The eigenvalue of the 2 × 2 block at i that is nearer its first entry. */
function nearerRoot(d: List, e: List, i: number): Complex {
  const t = divide(minus(entry(d, i + 1), entry(d, i)), times(entry(e, i), 2));
  const root = squareRoot(plus(times(t, t), 1));
  const sum = t.re * root.re + t.im * root.im < 0 ? minus(t, root) : plus(t, root);
  return minus(entry(d, i), divide(entry(e, i), sum));
}

function solvePair(d: List, e: List, i: number): void {
  const near = nearerRoot(d, e, i);
  const far = plus(entry(d, i + 1), minus(entry(d, i), near));
  [d.re[i], d.im[i], d.re[i + 1], d.im[i + 1]] = [near.re, near.im, far.re, far.im];
}

/**
 * Chases the bulge f up from the bottom; g is the entry that absorbs it, and p what the last
 * rotation moved along the diagonal. Returns false, half done, at a pair that is nearly isotropic.
 */
function sweep(d: List, e: List, low: number, high: number, shift: Complex): boolean {
  let [gRe, gIm] = [d.re[high] - shift.re, d.im[high] - shift.im];
  let [cRe, cIm, sRe, sIm, pRe, pIm] = [1, 0, 1, 0, 0, 0];
  for (let i = high - 1; i >= low; i--) {
    const fRe = sRe * e.re[i] - sIm * e.im[i];
    const fIm = sRe * e.im[i] + sIm * e.re[i];
    const bRe = cRe * e.re[i] - cIm * e.im[i];
    const bIm = cRe * e.im[i] + cIm * e.re[i];
    const reals = fRe * fRe + gRe * gRe;
    const imaginaries = fIm * fIm + gIm * gIm;
    const r = squareRoot({ re: reals - imaginaries, im: 2 * (fRe * fIm + gRe * gIm) });
    const square = r.re * r.re + r.im * r.im;
    if (!(square > ISOTROPY * (reals + imaginaries))) return false;
    e.re[i + 1] = r.re;
    e.im[i + 1] = r.im;
    sRe = (fRe * r.re + fIm * r.im) / square;
    sIm = (fIm * r.re - fRe * r.im) / square;
    cRe = (gRe * r.re + gIm * r.im) / square;
    cIm = (gIm * r.re - gRe * r.im) / square;
    const lowerRe = d.re[i + 1] - pRe;
    const lowerIm = d.im[i + 1] - pIm;
    const gapRe = d.re[i] - lowerRe;
    const gapIm = d.im[i] - lowerIm;
    const tRe = gapRe * sRe - gapIm * sIm + 2 * (cRe * bRe - cIm * bIm);
    const tIm = gapRe * sIm + gapIm * sRe + 2 * (cRe * bIm + cIm * bRe);
    pRe = sRe * tRe - sIm * tIm;
    pIm = sRe * tIm + sIm * tRe;
    d.re[i + 1] = lowerRe + pRe;
    d.im[i + 1] = lowerIm + pIm;
    gRe = cRe * tRe - cIm * tIm - bRe;
    gIm = cRe * tIm + cIm * tRe - bIm;
  }
  d.re[low] -= pRe;
  d.im[low] -= pIm;
  [e.re[low], e.im[low], e.re[high], e.im[high]] = [gRe, gIm, 0, 0];
  return true;
}
