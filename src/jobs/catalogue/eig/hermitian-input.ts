/** Which matrices the Hermitian methods take: those that are Hermitian to rounding error. */
import { EPSILON } from "../../../engine/scalar";
import type { Structure } from "../../../engine/structure/analyse";
import { symmetryScores } from "../../../engine/structure/symmetry";
import type { Operand } from "../types";

/** Ignoring a skew part of this relative size moves the values less than a solver's rounding. */
const LARGEST_SKEW_SHARE = 4 * EPSILON;

const skewShares = new WeakMap<Structure, number>();

/** ‖A − Aᴴ‖ / 2‖A‖ */
function skewShare({ matrix, structure }: Operand): number {
  if (structure.hermitian) return 0;
  if (matrix.rows !== matrix.cols) return 1;
  const share = skewShares.get(structure) ?? symmetryScores(matrix, structure).skewShare;
  skewShares.set(structure, share);
  return share;
}

export function isHermitian(operand: Operand): boolean {
  return skewShare(operand) <= LARGEST_SKEW_SHARE;
}

export function isTridiagonal({ lowerBandwidth, upperBandwidth }: Structure): boolean {
  return lowerBandwidth <= 1 && upperBandwidth <= 1;
}

/** "symmetric" or "Hermitian", as suits the field. */
export function symmetryWord({ structure }: Operand): string {
  return structure.field === "real" ? "symmetric" : "Hermitian";
}

/** A method's clause of refusal, if the matrix is not Hermitian. */
export function refuseNonHermitian(operand: Operand, name = "the matrix"): string | undefined {
  if (isHermitian(operand)) return undefined;
  const share = skewShare(operand).toExponential(0);
  return `${name} is not ${symmetryWord(operand)} (its skew part is ${share} of its norm)`;
}

/** For a method that reads one triangle, or averages the two. */
export function hermitianWarnings(operand: Operand, name = "The matrix"): string[] {
  if (operand.structure.hermitian) return [];
  const share = skewShare(operand).toExponential(0);
  return [
    `${name} is ${symmetryWord(operand)} only to rounding error. ` +
      `Its skew part, ${share} of its norm, was ignored.`,
  ];
}
