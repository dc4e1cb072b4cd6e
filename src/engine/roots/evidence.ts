/** How well a set of points serves as the zeros of a polynomial, whatever found them. */
import { type Complex, EPSILON, minus, modulus, plus, times } from "../scalar";
import { backwardError, evaluate, productOfFactors, timesPowerOfTwo } from "./polynomial";

/** Successive multiples of this angle never crowd together. */
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

export interface Enclosures {
  /** The true zeros can be paired with the points so that each is within its bound. */
  readonly bounds: Float64Array;
  /** The indices of points whose discs overlap. Each group holds as many zeros as points. */
  readonly clusters: readonly (readonly number[])[];
}

export function largestBackwardError(
  coefficients: Float64Array,
  zeros: readonly Complex[],
): number {
  return zeros.reduce((worst, z) => Math.max(worst, backwardError(coefficients, z)), 0);
}

/**
 * How far the product of the linear factors is from p, relative to Σ|aₖ||x|ⁿ⁻ᵏ. Their values at n
 * points fix their coefficients. Taking one at each zero's modulus weighs the small zeros like
 * the large, and avoids the cancellation of multiplying the factors out.
 */
export function reconstructionError(coefficients: Float64Array, zeros: readonly Complex[]): number {
  return zeros.reduce((worst, z, i) => {
    const x = polar(modulus(z), 1 + i * GOLDEN_ANGLE);
    const { value, size, exponent } = evaluate(coefficients, x);
    const product = productOfFactors(coefficients[0], zeros, x);
    const rebuilt = times(product.value, timesPowerOfTwo(1, product.exponent - exponent));
    return Math.max(worst, modulus(minus(rebuilt, value)) / size);
  }, 0);
}

/**
 * For any distinct points, the discs of radius n·|p(zᵢ)| / |a₀·Π(zᵢ − zⱼ)| hold all the zeros, and
 * m discs that overlap hold m of them (Smith, 1970).
 */
export function enclose(coefficients: Float64Array, zeros: readonly Complex[]): Enclosures {
  const degree = zeros.length;
  const centres = zeros.map((_, i) => setApart(coefficients, zeros, i));
  const radii = centres.map((centre, i) => {
    const correction = 2 ** logQuotient(coefficients, centres, centre, (j) => j !== i);
    return degree * (1 + 8 * degree * EPSILON) * correction;
  });
  const clusters = overlapping(centres, radii);
  const bounds = new Float64Array(degree);
  for (const cluster of clusters) {
    for (const i of cluster) {
      const farthest = (j: number): number => modulus(minus(zeros[i], centres[j])) + radii[j];
      bounds[i] = cluster.reduce((most, j) => Math.max(most, farthest(j)), 0);
    }
  }
  return { bounds, clusters };
}

export function polar(radius: number, angle: number): Complex {
  return { re: radius * Math.cos(angle), im: radius * Math.sin(angle) };
}

/** m equal points go on the circle within which rounding hides a zero of multiplicity m. */
function setApart(coefficients: Float64Array, zeros: readonly Complex[], index: number): Complex {
  const z = zeros[index];
  const differs = (j: number): boolean => zeros[j].re !== z.re || zeros[j].im !== z.im;
  const equal = Array.from(zeros.keys()).filter((j) => !differs(j));
  if (equal.length <= 1) return z;
  const hidden = 2 ** (logQuotient(coefficients, zeros, z, differs) / equal.length);
  const radius = Math.max(hidden, 4 * equal.length * EPSILON * modulus(z));
  return plus(z, polar(radius, (2 * Math.PI * equal.indexOf(index)) / equal.length));
}

/** log₂ of a bound on |p(x)| over the modulus of some of its linear factors. */
function logQuotient(
  coefficients: Float64Array,
  zeros: readonly Complex[],
  x: Complex,
  counts: (index: number) => boolean,
): number {
  const { value, noise, exponent } = evaluate(coefficients, x);
  const product = productOfFactors(coefficients[0], zeros, x, counts);
  return Math.log2((modulus(value) + noise) / modulus(product.value)) + exponent - product.exponent;
}

function overlapping(centres: readonly Complex[], radii: readonly number[]): number[][] {
  const left = new Set(centres.keys());
  const clusters: number[][] = [];
  for (const seed of left) {
    const cluster = [seed];
    left.delete(seed);
    for (const i of cluster) {
      for (const j of left) {
        if (modulus(minus(centres[i], centres[j])) > radii[i] + radii[j]) continue;
        cluster.push(j);
        left.delete(j);
      }
    }
    clusters.push(cluster);
  }
  return clusters;
}
