const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : nouns}`;
}

export function outOf(part: number, whole: number): string {
  return `${formatCount(part)} of ${formatCount(whole)}`;
}

export function powerOfTen(exponent: number): string {
  const digits = [...String(Math.abs(exponent))].map((digit) => SUPERSCRIPTS[Number(digit)]);
  return `10${exponent < 0 ? "⁻" : ""}${digits.join("")}`;
}

/** To `digits` significant digits, without trailing zeros: 1,234 or 0.25 or 1.5e−12. */
export function formatNumber(value: number, digits = 4): string {
  if (Number.isNaN(value)) return "NaN";
  if (value < 0) return `−${formatNumber(-value, digits)}`;
  if (value === Infinity) return "∞";
  if (value === 0) return "0";
  if (value >= 1e-3 && value < 1e6) {
    const whole = value >= 10 ** digits ? { maximumFractionDigits: 0 } : undefined;
    return value.toLocaleString("en-US", whole ?? { maximumSignificantDigits: digits });
  }
  return value
    .toExponential(digits - 1)
    .replace(/\.?0*e\+?/, "e")
    .replace("-", "−");
}

export function formatComplex(re: number, im: number, digits = 4): string {
  const real = formatNumber(re, digits);
  return im === 0 ? real : `${real} ${im < 0 ? "−" : "+"} ${formatNumber(Math.abs(im), digits)}i`;
}

/** The shortest text that reads back as the same number, real or complex. */
export function formatExact(re: number, im = 0): string {
  const part = (value: number): string =>
    value !== 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e7)
      ? value.toExponential()
      : String(value);
  return im === 0 ? part(re) : `${part(re)}${im < 0 ? "-" : "+"}${part(Math.abs(im))}i`;
}

export function formatSeconds(seconds: number): string {
  if (seconds < 0.001) return "< 1 ms";
  return seconds < 0.9995 ? `${Math.round(seconds * 1000)} ms` : `${formatNumber(seconds, 3)} s`;
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A kebab-case id as a label. A lone letter names a matrix: "orthogonality-u" is "Orthogonality U". */
export function labelOf(id: string): string {
  return capitalize(id.replaceAll("-", " ")).replace(/ [a-z]$/, (letter) => letter.toUpperCase());
}
