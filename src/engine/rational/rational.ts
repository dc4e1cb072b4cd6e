/** Leading bits that a double carries exactly through Lehmer's steps. */
const LEADING_BITS = 48;
const SMALL = 1n << 64n;

function magnitude(x: bigint): bigint {
  return x < 0n ? -x : x;
}

/** At most three too many. */
export function bitLength(x: bigint): number {
  return 4 * magnitude(x).toString(16).length;
}

/** Euclid's algorithm, which Lehmer (1938) runs on the leading bits while the quotients agree. */
export function greatestCommonDivisor(first: bigint, second: bigint): bigint {
  let [x, y] = [magnitude(first), magnitude(second)];
  if (x < y) [x, y] = [y, x];
  let shift = y > SMALL ? bitLength(x) - LEADING_BITS : 0;
  while (y > SMALL) {
    const head = Number(x >> BigInt(shift));
    const missing = LEADING_BITS - Math.ceil(Math.log2(head + 1));
    if (missing > 1) shift -= missing;
    const places = BigInt(shift);
    const [a, b, c, d] = leadingSteps(Number(x >> places), Number(y >> places));
    if (b === 0) [x, y] = [y, x % y];
    else [x, y] = [BigInt(a) * x + BigInt(b) * y, BigInt(c) * x + BigInt(d) * y];
  }
  while (y !== 0n) [x, y] = [y, x % y];
  return x;
}

/** The product of those of Euclid's steps that any numbers with these leading parts share. */
function leadingSteps(x: number, y: number): number[] {
  let [a, b, c, d] = [1, 0, 0, 1];
  while (y + c !== 0 && y + d !== 0) {
    const quotient = Math.floor((x + a) / (y + c));
    if (quotient !== Math.floor((x + b) / (y + d))) break;
    [a, b, c, d] = [c, d, a - quotient * c, b - quotient * d];
    [x, y] = [y, x - quotient * y];
  }
  return [a, b, c, d];
}

/** numerator / denominator as a double, though either may be far too large for one. */
export function approximate(numerator: bigint, denominator: bigint): number {
  if (numerator === 0n) return 0;
  const shift = 80 + bitLength(denominator) - bitLength(numerator);
  const half = Math.trunc(shift / 2);
  return Number((numerator << BigInt(shift)) / denominator) * 2 ** -half * 2 ** (half - shift);
}

const FRACTION = /^([+-]?\d+)\s*\/\s*(\d+)$/;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d{1,3}))?$/i;

/** A fraction in lowest terms, with a positive denominator. */
export class Rational {
  static readonly ZERO = new Rational(0n, 1n);
  static readonly ONE = new Rational(1n, 1n);

  private constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
  ) {}

  static of(numerator: bigint, denominator = 1n): Rational {
    if (denominator === 0n) throw new RangeError("division by zero");
    const common = greatestCommonDivisor(numerator, denominator) * (denominator < 0n ? -1n : 1n);
    return new Rational(numerator / common, denominator / common);
  }

  /** Reads "-3/4" or "1.25e-3" exactly. */
  static parse(text: string): Rational | undefined {
    const [, above, below] = FRACTION.exec(text) ?? [];
    if (above) return BigInt(below) === 0n ? undefined : Rational.of(BigInt(above), BigInt(below));
    const decimal = DECIMAL.exec(text);
    if (!decimal) return undefined;
    const [, sign, whole, part, exponent = "0"] = decimal;
    const digits = BigInt(sign + whole + part);
    const power = BigInt(Number(exponent) - part.length);
    return power < 0n ? Rational.of(digits, 10n ** -power) : Rational.of(digits * 10n ** power);
  }

  get isZero(): boolean {
    return this.numerator === 0n;
  }

  equals(other: Rational): boolean {
    return this.numerator === other.numerator && this.denominator === other.denominator;
  }

  negated(): Rational {
    return new Rational(-this.numerator, this.denominator);
  }

  plus({ numerator, denominator }: Rational): Rational {
    const above = this.numerator * denominator + numerator * this.denominator;
    return Rational.of(above, this.denominator * denominator);
  }

  minus(other: Rational): Rational {
    return this.plus(other.negated());
  }

  times({ numerator, denominator }: Rational): Rational {
    return Rational.of(this.numerator * numerator, this.denominator * denominator);
  }

  over({ numerator, denominator }: Rational): Rational {
    return Rational.of(this.numerator * denominator, this.denominator * numerator);
  }

  toNumber(): number {
    return approximate(this.numerator, this.denominator);
  }

  toString(): string {
    return this.denominator === 1n ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }
}
