/** Real polynomials, as their coefficients from the highest power down. */
import { Unsuitable } from "../errors";
import {
  type Complex,
  EPSILON,
  hypot,
  modulus,
  powerOfTwo,
  productError,
  scaleToward,
} from "../scalar";

/** Running sums and products are rescaled beyond this, so that no degree overflows. */
const LARGE = 1e20;
/** An end coefficient any smaller, beside the largest, leaves no room for that. */
const LEAST_END = 1e-270;

/** p(z) = constant · z^atOrigin · q(z / 2^exponent) */
export interface Balanced {
  /** q: its largest coefficient is near 1, and its zeros have a geometric mean near 1. */
  readonly coefficients: Float64Array;
  readonly exponent: number;
  readonly atOrigin: number;
}

/** Each of these is to be multiplied by 2^exponent. */
export interface Evaluation {
  readonly value: Complex;
  readonly slope: Complex;
  /** Σ|aₖ||z|ⁿ⁻ᵏ, against which p(z) is small or not. */
  readonly size: number;
  /** A bound on the value's error, beyond its own rounding. */
  readonly noise: number;
  readonly exponent: number;
}

/** Rounds nothing. Some coefficient must be nonzero. */
export function balance(given: Float64Array): Balanced {
  const last = given.findLastIndex((coefficient) => coefficient !== 0);
  const core = given.subarray(given.findIndex(Boolean), last + 1);
  const degree = core.length - 1;
  const logs = core.map((coefficient) => Math.log2(Math.abs(coefficient)));
  const exponent = degree && Math.round((logs[degree] - logs[0]) / degree);
  const top = Math.round(logs.reduce((most, log, k) => Math.max(most, log - exponent * k)));
  const coefficients = core.map((value, k) => timesPowerOfTwo(value, -exponent * k - top));
  if (Math.min(Math.abs(coefficients[0]), Math.abs(coefficients[degree])) < LEAST_END) {
    throw new Unsuitable("out-of-range", 0);
  }
  return { coefficients, exponent, atOrigin: given.length - 1 - last };
}

/** For a whole exponent of any size. */
export function timesPowerOfTwo(x: number, exponent: number): number {
  const third = Math.max(-1000, Math.min(1000, Math.trunc(exponent / 3)));
  return x * powerOfTwo(third) * powerOfTwo(third) * powerOfTwo(third + (exponent % 3));
}

/** Horner's scheme, compensated to twice the working precision. */
export function evaluate(coefficients: Float64Array, z: Complex): Evaluation {
  const [value, slope] = [new Accumulator(), new Accumulator()];
  const radius = modulus(z);
  let [size, unit, exponent] = [0, 1, 0];
  for (const coefficient of coefficients) {
    slope.advance(z, value.re, value.im);
    slope.lowRe += value.lowRe;
    slope.lowIm += value.lowIm;
    value.advance(z, unit * coefficient, 0);
    size = size * radius + unit * Math.abs(coefficient);
    if (!(size > LARGE)) continue;
    const factor = scaleToward(size);
    value.scale(factor);
    slope.scale(factor);
    [size, unit, exponent] = [size * factor, unit * factor, exponent - exponentOf(factor)];
  }
  const noise = (4 * coefficients.length * EPSILON) ** 2 * size;
  return { value: value.total(), slope: slope.total(), size, noise, exponent };
}

/** The least relative change in the coefficients that makes z a zero. */
export function backwardError(coefficients: Float64Array, z: Complex): number {
  const { value, size } = evaluate(coefficients, z);
  return modulus(value) / size;
}

/** lead·Π(x − zⱼ) over the zeros that `counts`, as value·2^exponent. */
export function productOfFactors(
  lead: number,
  zeros: readonly Complex[],
  x: Complex,
  counts: (index: number) => boolean = () => true,
): Pick<Evaluation, "value" | "exponent"> {
  let re = lead;
  let im = 0;
  let exponent = 0;
  for (let j = 0; j <= zeros.length; j++) {
    const size = hypot(re, im);
    if (size > LARGE || size < 1 / LARGE) {
      const factor = scaleToward(size);
      [re, im, exponent] = [re * factor, im * factor, exponent - exponentOf(factor)];
    }
    if (j === zeros.length || !counts(j)) continue;
    const across = x.re - zeros[j].re;
    const up = x.im - zeros[j].im;
    const before = re;
    re = re * across - im * up;
    im = before * up + im * across;
  }
  return { value: { re, im }, exponent };
}

function exponentOf(power: number): number {
  return Math.round(Math.log2(power));
}

/** A complex number, and what rounding has dropped from it. */
class Accumulator {
  re = 0;
  im = 0;
  lowRe = 0;
  lowIm = 0;

  /** this ← this·z + the addend */
  advance(z: Complex, addRe: number, addIm: number): void {
    const { re, im, lowRe, lowIm } = this;
    this.re = re * z.re - im * z.im + addRe;
    this.im = re * z.im + im * z.re + addIm;
    this.lowRe = lowRe * z.re - lowIm * z.im + roundingOf(re, z.re, -im, z.im, addRe);
    this.lowIm = lowRe * z.im + lowIm * z.re + roundingOf(re, z.im, im, z.re, addIm);
  }

  scale(factor: number): void {
    this.re *= factor;
    this.im *= factor;
    this.lowRe *= factor;
    this.lowIm *= factor;
  }

  total(): Complex {
    return { re: this.re + this.lowRe, im: this.im + this.lowIm };
  }
}

/** What is lost in computing a·b + c·d + e. */
function roundingOf(a: number, b: number, c: number, d: number, e: number): number {
  const products = productError(a, b) + productError(c, d);
  return products + sumError(a * b, c * d) + sumError(a * b + c * d, e);
}

function sumError(a: number, b: number): number {
  const sum = a + b;
  const taken = sum - a;
  return a - (sum - taken) + (b - taken);
}
