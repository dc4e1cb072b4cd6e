/**
 * How far each claimed value is from an eigenvalue of a Hessenberg matrix, by a Newton step on
 * det(H − λI). Hyman's recurrence (1957) gives that in O(n·band), and its rounding errors are
 * small entry by entry, so the answer does not depend on how H is scaled.
 */
import { allocateDoubles, allocateIntegers, scoped } from "../../kernels/heap";
import { kernels } from "../../kernels/instance";
import { defineTask, partsFor } from "../../kernels/pool";
import type { Numbers } from "../../matrix/matrix";
import {
  type Complex,
  divide,
  EPSILON,
  hypot,
  minus,
  modulus,
  plus,
  type Scalar,
  times,
} from "../../scalar";
import { type HessenbergRows, rowNorm, upperBandwidth } from "./hessenberg-rows";

type Addresses = [re: number, im: number, origins: number, ends: number, weights: number];
type Layout = [...Addresses, width: number];

interface Signatures {
  hymanBlock(
    ...values: [...Layout, high: number, re: number, im: number, x: number, result: number]
  ): number;
}

/** A smaller subdiagonal entry splits the matrix, and a larger one cannot cause overflow. */
const SPLIT = 1e-150;
/** Entries read that repay a thread. */
const GRAIN = 100_000;
const DIRECTIONS: readonly Complex[] = [
  { re: 0.6, im: 0.8 },
  { re: -0.8, im: 0.6 },
];

/** Where a step from λ + offset leads, for each λ. Conjugate neighbours stay conjugate. */
export function newtonSteps(
  h: HessenbergRows,
  values: Required<Numbers>,
  offset: Scalar = 0,
): Required<Numbers> {
  const [re, im] = [values.re.slice(), values.im.slice()];
  const isMirrored = (i: number): boolean =>
    !h.isComplex && values.re[i] === values.re[i - 1] && values.im[i] === -values.im[i - 1];
  const own = Array.from(re.keys()).filter((i) => !isMirrored(i));
  scoped(() => {
    const points = allocateDoubles(2 * own.length);
    own.forEach((i, j) => {
      const point = plus({ re: re[i], im: im[i] }, offset);
      points.set([point.re, point.im], 2 * j);
    });
    const parts = partsFor(own.length * h.re.length, GRAIN);
    sharedPoints.run(parts, points, allocateDoubles(4 * (h.order + 1) * parts), ...toHeap(h));
    own.forEach((i, j) => ([re[i], im[i]] = points.subarray(2 * j)));
  });
  for (let i = 1; i < re.length; i++) if (isMirrored(i)) [re[i], im[i]] = [re[i - 1], -im[i - 1]];
  return { re, im };
}

/**
 * The length of each value's step, which at a root of multiplicity m is 1/m of the distance. Two
 * steps from a rounding error away round differently, and their difference is added as the doubt.
 */
export function newtonErrors(h: HessenbergRows, values: Required<Numbers>): Float64Array {
  const rounding = EPSILON * rowNorm(h);
  const [first, second] = DIRECTIONS.map((way) => newtonSteps(h, values, times(way, rounding)));
  const fromFirst = ({ re, im }: Required<Numbers>, i: number): number =>
    hypot(re[i] - first.re[i], im[i] - first.im[i]);
  const floor = Math.sqrt(h.order) * rounding;
  return values.re.map((_, i) => fromFirst(values, i) + 2 * fromFirst(second, i) + floor);
}

function toHeap(h: HessenbergRows): Layout {
  const weights = new Float64Array(2 * h.order);
  h.origins.forEach((origin, i) => {
    const below = { re: h.re[origin + i - 1], im: h.im[origin + i - 1] };
    if (!(modulus(below) > SPLIT)) return;
    const weight = divide(-1, below);
    weights.set([weight.re, weight.im], 2 * i);
  });
  const place = (list: Float64Array | Int32Array): number => {
    const room = (list instanceof Int32Array ? allocateIntegers : allocateDoubles)(list.length);
    room.set(list);
    return room.byteOffset;
  };
  const imaginary = h.isComplex ? place(h.im) : 0;
  return [
    place(h.re),
    imaginary,
    place(h.origins),
    place(h.ends),
    place(weights),
    upperBandwidth(h),
  ];
}

/** Overwrites each point λ with λ − p/p′. The diagonal blocks' logarithmic derivatives add up. */
const sharedPoints = defineTask(
  "newton-steps",
  (part, parts, points: Float64Array, work: Float64Array, ...layout: Layout) => {
    const { hymanBlock } = kernels<Signatures>();
    const order = work.length / (4 * parts) - 1;
    const result = work.subarray(4 * (order + 1) * part);
    const x = result.byteOffset + 32;
    for (let at = 2 * part; at < points.length; at += 2 * parts) {
      const point = { re: points[at], im: points[at + 1] };
      let slope: Complex | undefined = { re: 0, im: 0 };
      for (let high = order - 1; slope && high >= 0; high--) {
        high = hymanBlock(...layout, high, point.re, point.im, x, result.byteOffset);
        const [remainder, rate] = [
          { re: result[0], im: result[1] },
          { re: result[2], im: result[3] },
        ];
        slope = modulus(remainder) === 0 ? undefined : plus(slope, divide(rate, remainder));
      }
      const target = slope ? minus(point, divide(1, slope)) : point;
      points.set([target.re, target.im], at);
    }
  },
);
