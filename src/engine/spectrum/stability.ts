/** A step h of a one-step method multiplies the mode λ of y′ = Ay by R(hλ). It is stable if |R| ≤ 1. */
import type { Numbers } from "../matrix/matrix";
import { type Complex, divide, hypot, minus, modulus, plus, times } from "../scalar";

export type Integrator = "euler" | "rk4" | "trapezoid";

/** R is the exponential series up to this degree. The trapezoid rule has (1 + z/2) / (1 − z/2). */
const DEGREES = { euler: 1, rk4: 4 };
const POINTS_PER_TURN = 256;

/**
 * The step up to which each mode is stable: 0 for one that grows in truth, Infinity if there is
 * no limit. Real parts, and moduli, up to `rounding` count as zero.
 */
export function stableSteps(
  { re, im }: Numbers,
  integrator: Integrator,
  rounding: number,
): Float64Array {
  const alongNegativeAxis = reach(integrator, { re: -1, im: 0 });
  return re.map((part, at) => {
    if (part > rounding) return 0;
    const size = hypot(part, im?.[at] ?? 0);
    if (size <= rounding) return Infinity;
    if (!im?.[at]) return alongNegativeAxis / size;
    const direction = { re: part < -rounding ? part / size : 0, im: im[at] / size };
    return reach(integrator, direction) / size;
  });
}

/** The closed curve |R(z)| = 1 around the stable region: R(z) = e^(iθ), followed from z = 0 by Newton's method. */
export function stabilityBoundary(integrator: "euler" | "rk4"): Required<Numbers> {
  const degree = DEGREES[integrator];
  const [re, im] = [0, 1].map(() => new Float64Array(degree * POINTS_PER_TURN));
  let z: Complex = { re: 0, im: 0 };
  for (let at = 1; at < re.length; at++) {
    const angle = (2 * Math.PI * at) / POINTS_PER_TURN;
    const target = { re: Math.cos(angle), im: Math.sin(angle) };
    for (let iteration = 0; iteration < 5; iteration++) {
      z = minus(z, divide(minus(series(degree, z), target), series(degree - 1, z)));
    }
    [re[at], im[at]] = [z.re, z.im];
  }
  return { re, im };
}

/** How far the region extends from 0 along a unit direction in the closed left half-plane. */
function reach(integrator: Integrator, direction: Complex): number {
  if (integrator === "trapezoid") return Infinity;
  if (integrator === "euler") return 2 * Math.abs(direction.re);
  // Each such ray leaves the region of RK4 once, between these two radii.
  let [inside, outside] = [2.5, 3];
  for (let halving = 0; halving < 50; halving++) {
    const middle = (inside + outside) / 2;
    if (modulus(series(DEGREES.rk4, times(direction, middle))) <= 1) inside = middle;
    else outside = middle;
  }
  return inside;
}

/** 1 + z + … + zᵈ/d! */
function series(degree: number, z: Complex): Complex {
  let sum: Complex = { re: 1, im: 0 };
  for (let term = degree; term >= 1; term--) sum = plus(1, times(sum, times(z, 1 / term)));
  return sum;
}
