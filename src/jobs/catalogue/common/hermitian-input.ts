/** Which matrices the Hermitian methods take: those that are Hermitian to rounding error. */
import { EPSILON } from "../../../engine/scalar";
import type { Structure } from "../../../engine/structure/analyse";
import { findAsymmetry, symmetryScores } from "../../../engine/structure/symmetry";
import { figure } from "../../wording";
import type { Operand, Problem } from "../types";
import { secondOperand } from "./operands";

/** Ignoring a skew part of this relative size moves the values less than a solver's rounding. */
const LARGEST_SKEW_SHARE = 4 * EPSILON;
/** One entry may be off by more, as the last of a long sum is. */
const LARGEST_LOCAL_SKEW = 64 * EPSILON;

interface Skew {
  /** Why the matrix is not Hermitian, as a clause. */
  readonly obstacle?: string;
  /** ‖A − Aᴴ‖ / 2‖A‖, where it was measured. */
  readonly share?: string;
}

const skews = new WeakMap<Structure, Skew>();

function skewOf(operand: Operand): Skew {
  const skew = skews.get(operand.structure) ?? measureSkew(operand);
  skews.set(operand.structure, skew);
  return skew;
}

function measureSkew({ matrix, structure }: Operand): Skew {
  if (structure.hermitian) return {};
  if (matrix.rows !== matrix.cols) return { obstacle: "it is not square" };
  const entry = findAsymmetry(matrix, LARGEST_LOCAL_SKEW);
  if (entry) {
    const [row, col] = entry.map((index) => index + 1);
    const fault = row === col ? "is not real" : `does not mirror entry (${col}, ${row})`;
    return { obstacle: `entry (${row}, ${col}) ${fault}` };
  }
  const { skewShare } = symmetryScores(matrix, structure);
  const share = figure(skewShare, 1);
  if (skewShare <= LARGEST_SKEW_SHARE) return { share };
  return { obstacle: `its skew part is ${share} of its norm` };
}

export function isHermitian(operand: Operand): boolean {
  return skewOf(operand).obstacle === undefined;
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
  const { obstacle } = skewOf(operand);
  return obstacle && `${name} is not ${symmetryWord(operand)} (${obstacle})`;
}

/** For a method that reads one triangle, or averages the two. */
export function hermitianWarnings(operand: Operand, name = "The matrix"): string[] {
  const { share } = skewOf(operand);
  if (share === undefined) return [];
  return [
    `${name} is ${symmetryWord(operand)} only to rounding error. ` +
      `Its skew part, ${share} of its norm, was ignored.`,
  ];
}

/** The same two for a pencil. */
export function refuseNonHermitianPair(problem: Problem): string | undefined {
  return refuseNonHermitian(problem.a, "A") ?? refuseNonHermitian(secondOperand(problem), "B");
}

export function hermitianPairWarnings(problem: Problem): string[] {
  return [...hermitianWarnings(problem.a, "A"), ...hermitianWarnings(secondOperand(problem), "B")];
}
