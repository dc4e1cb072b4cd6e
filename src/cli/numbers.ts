import type { Numbers } from "../engine/matrix/matrix";

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Rounded to so many digits, in the shorter of plain and scientific notation. */
export function formatFigure(value: number, digits = 6): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e6) return String(value);
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size >= 1e-3 && size < 1e6 ? String(rounded) : rounded.toExponential();
}

/** A share short of the whole never rounds up to it. */
export function formatShare(share: number): string {
  return share > 0.999 && share < 1 ? "over 99.9%" : `${formatFigure(100 * share, 3)}%`;
}

export function formatSeconds(seconds: number): string {
  return seconds < 1 ? `${Number((1000 * seconds).toPrecision(2))} ms` : `${seconds.toFixed(2)} s`;
}

/** In scientific notation of a fixed width, so that entries line up. */
export function formatEntry({ re, im }: Numbers, at: number, digits: number): string {
  const size = (value: number): string =>
    Math.abs(value)
      .toExponential(digits - 1)
      .replace(/e([+-])(\d)$/, "e$10$2");
  const real = (re[at] < 0 ? "-" : " ") + size(re[at]);
  return im ? `${real} ${im[at] < 0 ? "-" : "+"} ${size(im[at])}i` : real;
}
