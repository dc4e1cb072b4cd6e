/** A number read from text. It has `im` if it was written as a complex one, even with zero. */
export interface Entry {
  readonly re: number;
  readonly im?: number;
}

const UNSIGNED = String.raw`(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[edq][+-]?\d+)?|inf(?:inity)?|nan)`;
const REAL = new RegExp(`^[+-]?${UNSIGNED}$`, "i");
const UNIT = String.raw`\*?(?:im|i|j)`;
const IMAGINARY = new RegExp(`^([+-]?${UNSIGNED})${UNIT}$`, "i");
const COMPLEX = new RegExp(`^([+-]?${UNSIGNED}) *(\\+-|[+-]) *(${UNSIGNED})?${UNIT}$`, "i");
const FRACTION = /^([+-]?\d+)\/(\d+)$/;

/** A decimal with an E, D or Q exponent, an infinity or NaN. */
export function parseReal(text: string): number | undefined {
  return REAL.test(text) ? valueOf(text) : undefined;
}

/** A real number, a fraction such as 1/3, or a complex number such as 1+2j, (1+2j) or 2i. */
export function parseEntry(written: string): Entry | undefined {
  const text = written.trim().replace(/[−–]/g, "-");
  if (REAL.test(text)) return { re: valueOf(text) };
  const fraction = FRACTION.exec(text);
  if (fraction) return { re: Number(fraction[1]) / Number(fraction[2]) };
  const bare = text.startsWith("(") && text.endsWith(")") ? text.slice(1, -1) : text;
  const complex = COMPLEX.exec(bare);
  if (complex) {
    const [, re, sign, im = "1"] = complex;
    return { re: valueOf(re), im: sign === "+" ? valueOf(im) : -valueOf(im) };
  }
  const imaginary = IMAGINARY.exec(bare);
  return imaginary ? { re: 0, im: valueOf(imaginary[1]) } : undefined;
}

function valueOf(real: string): number {
  const value = Number(real);
  if (!Number.isNaN(value)) return value;
  return Number(real.replace(/[dq]/i, "e").replace(/inf.*/i, "Infinity"));
}
