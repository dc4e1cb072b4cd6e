/** Places in a Newton-Padé table. Row m bounds the numerator's degree, column n the denominator's. */
export type Place = readonly [m: number, n: number];

/** A block's first cell, and for each antidiagonal whether it widens (A) or narrows (U). */
export interface Block {
  readonly start: Place;
  readonly path: string;
}

/** Cells are listed by antidiagonal, each from column 0. */
export function indexOf([m, n]: Place): number {
  return ((m + n) * (m + n + 1)) / 2 + n;
}

export function antidiagonal(d: number): Place[] {
  return Array.from({ length: d + 1 }, (_, n) => [d - n, n]);
}

/** The descending staircase from the border to a cell, a step for each antidiagonal. */
export function staircase([m, n]: Place): Place[] {
  const steps = Math.min(m, n);
  return Array.from({ length: 2 * steps + 1 }, (_, step) => {
    const [first, second] = [Math.ceil(step / 2) - steps, Math.floor(step / 2) - steps];
    return m >= n ? [m + first, n + second] : [m + second, n + first];
  });
}

/** The start comes first. */
export function cellsOf({ start: [m, n], path }: Block): Place[] {
  let [lowest, width] = [m - 1, 0];
  return [...path].flatMap((letter, step) => {
    if (letter === "A") lowest++;
    width += letter === "A" ? 1 : -1;
    return Array.from({ length: width }, (_, i): Place => [lowest - i, m + n + step - lowest + i]);
  });
}
