import { Rational } from "../../../../engine/rational/rational";

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** A fraction of more characters is harder to read than its decimal. */
const LONGEST_LEGIBLE = 13;

export function isLegible(numbers: readonly string[]): boolean {
  return numbers.every((text) => text.length <= LONGEST_LEGIBLE);
}

/** Six digits of a fraction, whatever its size. */
export function rounded(text: string): string {
  const [above, below = "1"] = text.split("/");
  const power = above.length - below.length;
  const tens = Rational.of(10n ** BigInt(Math.abs(power)));
  const exact = Rational.of(BigInt(above), BigInt(below));
  const near = (power > 0 ? exact.over(tens) : exact.times(tens)).toNumber();
  const [digits, own] = near.toExponential(5).split("e").map(Number);
  const exponent = own + power;
  return exponent >= -4 && exponent < 6
    ? String(Number(`${digits}e${exponent}`))
    : `${digits}e${exponent}`;
}

/** The terms of a polynomial by ascending power, with their signs: "1", "− 1/2 z²". */
export function termsOf(coefficients: readonly string[], exact: boolean): string[] {
  const present = [...coefficients.entries()].filter(([, text]) => text !== "0");
  if (present.length === 0) return ["0"];
  return present.map(([power, text], at) => {
    const negative = text.startsWith("-");
    const size = text.slice(Number(negative));
    const exponent = String(power).replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
    const factors = [
      size === "1" && power > 0 ? "" : exact ? size : rounded(size).replace("-", "−"),
      power === 0 ? "" : power === 1 ? "z" : `z${exponent}`,
    ];
    const sign = at === 0 ? (negative ? "−" : "") : negative ? "− " : "+ ";
    return sign + factors.join(" ").trim();
  });
}
