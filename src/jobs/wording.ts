import type { Structure } from "../engine/structure/analyse";

/** Rows or columns whose sizes span this many decades count as graded. */
export const GRADED_DECADES = 4;

export function formatBytes(bytes: number): string {
  const units = ["bytes", "kB", "MB", "GB", "TB", "PB", "EB"];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`;
}

/** A number for a sentence, to so many significant digits. */
export function figure(value: number, digits = 2): string {
  if (!Number.isFinite(value)) return "infinite";
  const plain = value === 0 || (Math.abs(value) >= 0.01 && Math.abs(value) < 1e4);
  if (plain) return String(Number(value.toPrecision(digits)));
  return value.toExponential(digits - 1).replace("e+", "e");
}

/** The same for an upper bound, which rounding must not lower. */
export function upperFigure(bound: number, digits = 2): string {
  const nearest = Number(bound.toPrecision(digits));
  if (!(nearest < bound)) return figure(bound, digits);
  const exponent = Number(nearest.toExponential().split("e")[1]);
  return figure(nearest + Number(`1e${exponent + 1 - digits}`), digits);
}

/** The structure as a few phrases, the most telling first. */
export function describeStructure(structure: Structure): string[] {
  if (structure.nonzeros === 0) return [structure.field, "zero"];
  if ((structure.rows === 1) !== (structure.cols === 1)) return [structure.field, "vector"];
  return [structure.field, symmetry(structure), shape(structure), grading(structure)].filter(
    (phrase) => phrase !== undefined,
  );
}

function symmetry(structure: Structure): string | undefined {
  const { rows, cols, field } = structure;
  if (rows !== cols) return rows > cols ? "tall" : "wide";
  if (structure.hermitian) return field === "real" ? "symmetric" : "Hermitian";
  if (structure.symmetric) return "symmetric, not Hermitian";
  if (structure.skewHermitian) return field === "real" ? "skew-symmetric" : "skew-Hermitian";
  return field === "real" ? "nonsymmetric" : "non-Hermitian";
}

function shape(structure: Structure): string | undefined {
  const { rows, cols, lowerBandwidth: lower, upperBandwidth: upper } = structure;
  const side = lower < upper ? "upper" : "lower";
  if (lower + upper === 0) return "diagonal";
  if (lower + upper === 1) return `${side} bidiagonal`;
  if (lower === 1 && upper === 1) return rows > 2 ? "tridiagonal" : undefined;
  if (4 * (lower + upper) <= Math.min(rows, cols)) return `banded (${lower} below, ${upper} above)`;
  if (Math.min(lower, upper) === 0) return `${side} triangular`;
  if (Math.min(lower, upper) === 1 && rows === cols) return `${side} Hessenberg`;
  return undefined;
}

function grading({ rowGrading, columnGrading }: Structure): string | undefined {
  const decades = Math.max(rowGrading, columnGrading);
  if (decades < GRADED_DECADES) return undefined;
  if (Math.min(rowGrading, columnGrading) >= GRADED_DECADES) {
    return `graded over ${Math.round(decades)} decades`;
  }
  const lines = rowGrading > columnGrading ? "rows" : "columns";
  return `${lines} graded over ${Math.round(decades)} decades`;
}

export function listIds(entries: readonly { id: string }[]): string {
  return entries.map((entry) => entry.id).join(", ");
}
