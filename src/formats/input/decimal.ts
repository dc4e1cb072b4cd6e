import { productError } from "../../engine/scalar";

import { MINUS, PLUS, SPACE, ZERO } from "./ascii";

/** Between these powers of ten, no step of `scaled` overflows or underflows. */
const LEAST_EXPONENT = -280;
const GREATEST_EXPONENT = 260;

/** Powers of ten are exact doubles up to this one. */
const EXACT_EXPONENT = 22;

/** 10ᵉ ≈ POWER[i] + POWER_REST[i] to 106 bits, where i = e − LEAST_EXPONENT. */
const [POWER, POWER_REST] = tabulatePowers();

/** Bounds the relative error of `scaled`: 10⁻²⁹ from dropped digits, and a few 2⁻¹⁰⁶. */
const UNCERTAINTY = 2 ** -90;

/**
 * Reads a decimal such as -12.5e3 or 1.0D+03 into out[index], correctly rounded, and returns
 * where it ends; or −1 if none starts at `start`. Some other byte must follow the number.
 *
 * @param point The byte that marks decimals.
 */
export function scanDecimal(
  bytes: Buffer,
  start: number,
  point: number,
  out: Float64Array,
  index: number,
): number {
  const negative = bytes[start] === MINUS;
  const first = negative || bytes[start] === PLUS ? start + 1 : start;
  let at = first;
  // Indices and other short whole numbers need only integer arithmetic.
  let whole = 0;
  for (; (bytes[at] - ZERO) >>> 0 < 10 && whole < 1e8; at++) {
    whole = (10 * whole + bytes[at] - ZERO) | 0;
  }
  if (at > start && first === start && bytes[at] <= SPACE) {
    out[index] = whole;
    return at;
  }
  // The first fifteen significant digits, and up to fifteen more: each is an exact double.
  let high = whole;
  let low = 0;
  let lowDigits = 0;
  let exponent = 0;
  let inFraction = 0;
  for (; ; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 < 10) {
      exponent -= inFraction;
      if (high < 1e14) high = 10 * high + digit;
      else if (lowDigits < 15) {
        low = 10 * low + digit;
        lowDigits++;
      } else exponent++;
    } else if (bytes[at] === point && !inFraction) inFraction = 1;
    else break;
  }
  if (at - first === inFraction) return -1;

  const letter = bytes[at] | 0x20;
  if (letter === 0x65 || letter === 0x64) {
    const sign = bytes[at + 1];
    let next = sign === MINUS || sign === PLUS ? at + 2 : at + 1;
    let power = 0;
    for (; (bytes[next] - ZERO) >>> 0 < 10; at = ++next) {
      if (power < 1e8) power = 10 * power + bytes[next] - ZERO;
    }
    exponent += sign === MINUS ? 0 - power : power;
  }

  let value: number;
  if (lowDigits === 0 && Math.abs(exponent) <= EXACT_EXPONENT) {
    // Both operands are exact, so one operation rounds correctly (Clinger, 1990).
    const power = POWER[Math.abs(exponent) - LEAST_EXPONENT];
    value = exponent < 0 ? high / power : high * power;
  } else {
    value = scaled(high, low, lowDigits, exponent);
    if (value < 0) value = slowly(bytes, first, at);
  }
  out[index] = negative ? -value : value;
  return at;
}

/**
 * (high·10^lowDigits + low)·10^exponent in twice the working precision, rounded once.
 * Returns −1 when out of range, or too near halfway between two doubles to tell.
 */
function scaled(high: number, low: number, lowDigits: number, exponent: number): number {
  if (exponent < LEAST_EXPONENT || exponent > GREATEST_EXPONENT) return -1;
  const shift = POWER[lowDigits - LEAST_EXPONENT];
  const digits = high * shift + low;
  const digitsRest = productError(high, shift) + (low - (digits - high * shift));
  const power = POWER[exponent - LEAST_EXPONENT];
  const cross = digits * POWER_REST[exponent - LEAST_EXPONENT] + digitsRest * power;
  const product = digits * power;
  const rest = productError(digits, power) + cross;
  const above = product + (rest + product * UNCERTAINTY);
  return above === product + (rest - product * UNCERTAINTY) ? above : -1;
}

function slowly(bytes: Buffer, from: number, to: number): number {
  return Number(bytes.toString("latin1", from, to).replace(",", ".").replace(/d/i, "e"));
}

function tabulatePowers(): [Float64Array, Float64Array] {
  const leading = new Float64Array(GREATEST_EXPONENT - LEAST_EXPONENT + 1);
  const rest = new Float64Array(leading.length);
  for (let i = 0; i < leading.length; i++) {
    const exponent = i + LEAST_EXPONENT;
    const binary = Math.floor(exponent * Math.log2(10));
    // 10^exponent·2^(128 − binary), as an integer.
    const [ten, shift] = [10n ** BigInt(Math.abs(exponent)), BigInt(128 - binary)];
    const bits = exponent < 0 ? (1n << shift) / ten : ten << shift;
    const twos = Number(1n << BigInt(Math.abs(binary)));
    const unit = binary < 0 ? 1 / twos : twos;
    leading[i] = (Number(bits) / 2 ** 128) * unit;
    rest[i] = (Number(bits - BigInt(Number(bits))) / 2 ** 128) * unit;
  }
  return [leading, rest];
}
