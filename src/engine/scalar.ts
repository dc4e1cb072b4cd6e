/** The spacing of doubles at 1, 2⁻⁵². Error ratios are measured in it, as LAPACK's tests do. */
export const EPSILON = Number.EPSILON;

/** The largest relative error of one rounding, 2⁻⁵³. */
export const ROUNDOFF = Number.EPSILON / 2;

/** The smallest double with full precision, 2⁻¹⁰²². */
export const SMALLEST_NORMAL = 2.2250738585072014e-308;

export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** Coefficients may be given as plain numbers when they are real. */
export type Scalar = number | Complex;

export function realPart(z: Scalar): number {
  return typeof z === "number" ? z : z.re;
}

export function imaginaryPart(z: Scalar): number {
  return typeof z === "number" ? 0 : z.im;
}

export function conjugate(z: Scalar): Complex {
  return { re: realPart(z), im: -imaginaryPart(z) };
}

export function negate(z: Scalar): Complex {
  return { re: -realPart(z), im: -imaginaryPart(z) };
}

export function plus(a: Scalar, b: Scalar): Complex {
  return { re: realPart(a) + realPart(b), im: imaginaryPart(a) + imaginaryPart(b) };
}

export function minus(a: Scalar, b: Scalar): Complex {
  return { re: realPart(a) - realPart(b), im: imaginaryPart(a) - imaginaryPart(b) };
}

export function times(a: Scalar, b: Scalar): Complex {
  return {
    re: realPart(a) * realPart(b) - imaginaryPart(a) * imaginaryPart(b),
    im: realPart(a) * imaginaryPart(b) + imaginaryPart(a) * realPart(b),
  };
}

/** a / b by Smith's rule, which squares nothing. */
export function divide(a: Scalar, b: Scalar): Complex {
  const [p, q, r, s] = [realPart(a), imaginaryPart(a), realPart(b), imaginaryPart(b)];
  if (Math.abs(s) <= Math.abs(r)) {
    const ratio = s / r;
    const denominator = r + s * ratio;
    return { re: (p + q * ratio) / denominator, im: (q - p * ratio) / denominator };
  }
  const ratio = r / s;
  const denominator = s + r * ratio;
  return { re: (p * ratio + q) / denominator, im: (q * ratio - p) / denominator };
}

/** √(x² + y²) without overflow or underflow; several times quicker than Math.hypot. */
export function hypot(x: number, y: number): number {
  const squares = x * x + y * y;
  return squares > 1e-290 && squares < 1e290 ? Math.sqrt(squares) : Math.hypot(x, y);
}

export function modulus(z: Scalar): number {
  return typeof z === "number" ? Math.abs(z) : hypot(z.re, z.im);
}

/** The root in the right half-plane. Its larger part comes first, so nothing cancels. */
export function squareRoot(z: Scalar): Complex {
  const [re, im] = [realPart(z), imaginaryPart(z)];
  const larger = Math.sqrt(modulus(z) / 2 + Math.abs(re) / 2);
  if (larger === 0) return { re: 0, im: 0 };
  if (re >= 0) return { re: larger, im: im / (2 * larger) };
  return { re: Math.abs(im) / (2 * larger), im: im < 0 ? -larger : larger };
}

const SPLITTER = (1 << 27) + 1;

/** a·b minus its rounded value, exactly, from halves of 26 bits (Dekker, 1971). */
export function productError(a: number, b: number): number {
  const upperA = upperHalf(a);
  const upperB = upperHalf(b);
  const lowerA = a - upperA;
  const lowerB = b - upperB;
  return upperA * upperB - a * b + upperA * lowerB + lowerA * upperB + lowerA * lowerB;
}

/** A number so large that spreading it would overflow is scaled down first. */
function upperHalf(x: number): number {
  const shrink = Math.abs(x) > 1e299 ? 1 / (1 << 30) : 1;
  const spread = SPLITTER * (x * shrink);
  return (spread - (spread - x * shrink)) / shrink;
}

const bits = new DataView(new ArrayBuffer(8));

/** 2^exponent, exactly, for an integer from −1022 to 1023. Math.pow does not promise that. */
export function powerOfTwo(exponent: number): number {
  bits.setUint32(0, (exponent + 1023) * 0x100000);
  return bits.getFloat64(0);
}

/**
 * The power of two that brings `magnitude` near 2^target. Multiplying by it rounds nothing
 * but what underflows. Both it and its reciprocal are normal numbers; zero gets 1.
 */
export function scaleToward(magnitude: number, target = 0): number {
  if (magnitude === 0) return 1;
  const exponent = target - Math.round(Math.log2(magnitude));
  return powerOfTwo(Math.max(-1022, Math.min(1022, exponent)));
}

/** The power of four that brings `magnitude` near 1, so that its square root rounds nothing either. */
export function squareScale(magnitude: number): number {
  const root = Math.min(2 ** 511, scaleToward(Math.sqrt(magnitude)));
  return root * root;
}
