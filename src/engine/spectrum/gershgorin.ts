import { type Matrix, positionOf } from "../matrix/matrix";
import { hypot } from "../scalar";
import { absoluteSums } from "../structure/sums";

export interface Disc {
  readonly re: number;
  readonly im: number;
  readonly radius: number;
}

export interface Discs {
  /** Their union holds every eigenvalue. Equal discs appear once. */
  readonly discs: readonly Disc[];
  /** There were too many, so each of these encloses several. */
  readonly merged: boolean;
}

/** Gershgorin's discs of a square matrix, by its rows or its columns: at most `most` ≥ 4 of them. */
export function gershgorinDiscs(matrix: Matrix, by: "rows" | "cols", most: number): Discs {
  const radii = absoluteSums(matrix)[by].others;
  const discAt = (line: number): Disc => {
    const at = positionOf(matrix, line, line);
    return { re: matrix.re[at] ?? 0, im: matrix.im?.[at] ?? 0, radius: radii[line] };
  };
  const distinct = new Map<string, Disc>();
  for (let line = 0; line < radii.length && distinct.size <= most; line++) {
    const disc = discAt(line);
    distinct.set(`${disc.re} ${disc.im} ${disc.radius}`, disc);
  }
  if (distinct.size <= most) return { discs: [...distinct.values()], merged: false };
  const all = Array.from(radii.keys(), discAt);
  for (let cells = most; ; cells = Math.floor(cells / 2)) {
    const discs = mergeByCell(all, cells);
    if (discs.length <= most) return { discs, merged: true };
  }
}

/** Cuts the centres' bounding square into `cells` a side. The first disc in a cell grows to hold the rest. */
function mergeByCell(discs: readonly Disc[], cells: number): Disc[] {
  const least = (part: (disc: Disc) => number): number =>
    discs.reduce((low, disc) => Math.min(low, part(disc) / 2), Infinity);
  const [left, bottom] = [least(({ re }) => re), least(({ im }) => im)];
  const side = Math.max(-least(({ re }) => -re) - left, -least(({ im }) => -im) - bottom) || 1;
  const cellOf = (part: number, from: number): number =>
    Math.floor(((part / 2 - from) / side) * (cells - 1));
  const merged = new Map<number, Disc>();
  for (const disc of discs) {
    const cell = cellOf(disc.re, left) * cells + cellOf(disc.im, bottom);
    const first = merged.get(cell) ?? disc;
    const reach = hypot(disc.re - first.re, disc.im - first.im) + disc.radius;
    if (reach >= first.radius) merged.set(cell, { ...first, radius: reach });
  }
  return [...merged.values()];
}
