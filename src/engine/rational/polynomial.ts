import type { Complex } from "../scalar";
import { approximate, bitLength, greatestCommonDivisor, Rational } from "./rational";

type Fraction = Pick<Rational, "numerator" | "denominator">;

/**
 * Rational coefficients by ascending power, over one positive denominator. Greatest common
 * divisors cost far more than products, so nothing cancels until `reduced` is called.
 */
export class Polynomial {
  static readonly ZERO = new Polynomial([], 1n);
  static readonly ONE = new Polynomial([1n], 1n);

  private constructor(
    private readonly numerators: bigint[],
    private readonly denominator: bigint,
  ) {
    while (numerators.at(-1) === 0n) numerators.pop();
  }

  static of(coefficients: readonly Fraction[]): Polynomial {
    const common = coefficients.reduce(
      (multiple, { denominator }) =>
        multiple * (denominator / greatestCommonDivisor(multiple, denominator)),
      1n,
    );
    const numerators = coefficients.map((c) => c.numerator * (common / c.denominator));
    return new Polynomial(numerators, common);
  }

  /** From what `toStrings` gave. */
  static fromStrings(coefficients: readonly string[]): Polynomial {
    const parts = coefficients.map((text) => text.split("/").map(BigInt));
    return Polynomial.of(
      parts.map(([numerator, denominator = 1n]) => ({ numerator, denominator })),
    );
  }

  /** z − zero */
  static vanishingAt(zero: Rational): Polynomial {
    return new Polynomial([-zero.numerator, zero.denominator], zero.denominator);
  }

  /** −∞ for the zero polynomial. */
  get degree(): number {
    return this.isZero ? -Infinity : this.numerators.length - 1;
  }

  /** The lowest power that is present; ∞ for the zero polynomial. */
  get order(): number {
    return this.isZero ? Infinity : this.numerators.findIndex((c) => c !== 0n);
  }

  get isZero(): boolean {
    return this.numerators.length === 0;
  }

  get leading(): Rational {
    return this.coefficient(this.degree);
  }

  /** The length of the longest integer in it. */
  get bits(): number {
    return Math.max(bitLength(this.denominator), ...this.numerators.map(bitLength));
  }

  coefficient(power: number): Rational {
    return Rational.of(this.numerators[power] ?? 0n, this.denominator);
  }

  /** Divided by the power of z that all its terms share. */
  withoutLowPowers(): Polynomial {
    return new Polynomial(this.numerators.slice(this.order), this.denominator);
  }

  reduced(): Polynomial {
    const common = this.numerators.reduce(greatestCommonDivisor, this.denominator);
    return new Polynomial(
      this.numerators.map((c) => c / common),
      this.denominator / common,
    );
  }

  plus(other: Polynomial): Polynomial {
    const [mine, theirs] = [this.numerators, other.numerators];
    const sum = Array.from(
      { length: Math.max(mine.length, theirs.length) },
      (_, i) => (mine[i] ?? 0n) * other.denominator + (theirs[i] ?? 0n) * this.denominator,
    );
    return new Polynomial(sum, this.denominator * other.denominator);
  }

  minus(other: Polynomial): Polynomial {
    return this.plus(other.scaled(Rational.ONE.negated()));
  }

  scaled({ numerator, denominator }: Rational): Polynomial {
    return new Polynomial(
      this.numerators.map((c) => c * numerator),
      this.denominator * denominator,
    );
  }

  times(other: Polynomial): Polynomial {
    const product = new Array<bigint>(this.numerators.length + other.numerators.length).fill(0n);
    this.numerators.forEach((a, i) =>
      other.numerators.forEach((b, j) => (product[i + j] += a * b)),
    );
    return new Polynomial(product, this.denominator * other.denominator);
  }

  /** The quotient of long division, for which only the highest powers are needed. */
  over(divisor: Polynomial): Polynomial {
    const { degree, leading } = divisor;
    const quotient: Rational[] = [];
    for (let power = this.degree; power >= degree; power--) {
      const rest = quotient.reduce(
        (sum, term, i) => sum.minus(term.times(divisor.coefficient(degree - 1 - i))),
        this.coefficient(power),
      );
      quotient.unshift(rest.over(leading));
    }
    return Polynomial.of(quotient);
  }

  /** The first `count` Taylor coefficients about u/v, by Horner's scheme on vᵈ·p(x/v) at x = u. */
  expandedAbout({ numerator: u, denominator: v }: Rational, count: number): Polynomial {
    const work = [...this.numerators];
    let scale = 1n;
    for (let i = work.length - 2; i >= 0; i--) work[i] *= scale *= v;
    for (let done = 0; done < count && u !== 0n; done++) {
      for (let i = work.length - 2; i >= done; i--) work[i] += u * work[i + 1];
    }
    const head = work.slice(0, count).map((c, power) => c * v ** BigInt(power));
    return new Polynomial(head, this.denominator * scale);
  }

  at(point: Rational): Rational {
    return this.expandedAbout(point, 1).coefficient(0);
  }

  /** The value over another's, rounded only at the end. It is NaN where the other vanishes. */
  ratioAt(other: Polynomial, point: Rational): number {
    const [above, below] = [this.expandedAbout(point, 1), other.expandedAbout(point, 1)];
    if (below.isZero) return NaN;
    const [top = 0n] = above.numerators;
    return approximate(top * below.denominator, below.numerators[0] * above.denominator);
  }

  /** Newton's step p(z)/p′(z), from exact values at the complex point z = (x + iy)/2ˢ. */
  newtonStep(x: bigint, y: bigint, s: bigint): Complex {
    let [re, im, slopeRe, slopeIm] = [0n, 0n, 0n, 0n];
    this.numerators.toReversed().forEach((c, k) => {
      [slopeRe, slopeIm] = [slopeRe * x - slopeIm * y + re, slopeRe * y + slopeIm * x + im];
      [re, im] = [re * x - im * y + (c << (s * BigInt(k))), re * y + im * x];
    });
    const size = (slopeRe ** 2n + slopeIm ** 2n) << s;
    if (size === 0n) return { re: 0, im: 0 };
    return {
      re: approximate(re * slopeRe + im * slopeIm, size),
      im: approximate(im * slopeRe - re * slopeIm, size),
    };
  }

  toNumbers(): number[] {
    return this.numerators.map((c) => approximate(c, this.denominator));
  }

  /** In lowest terms. The zero polynomial has the one coefficient 0. */
  toStrings(): string[] {
    return this.isZero ? ["0"] : this.numerators.map((_, i) => String(this.coefficient(i)));
  }
}

/** p/q, with common factors left in. */
export interface Pair {
  readonly p: Polynomial;
  readonly q: Polynomial;
}

/** It vanishes just when the two are one function. */
export function determinant(first: Pair, second: Pair): Polynomial {
  return first.p.times(second.q).minus(second.p.times(first.q));
}
