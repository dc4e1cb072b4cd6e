import type { Dense } from "../../../engine/matrix/dense";
import type { Field } from "../../../engine/matrix/matrix";
import { toDense } from "../../../engine/matrix/transfer";
import { scaleToward } from "../../../engine/scalar";
import { frobeniusNorm, type Structure } from "../../../engine/structure/analyse";
import { roundingUnit } from "../../checks";
import { GRADED_DECADES } from "../../wording";
import type { Operand, Problem } from "../types";

/** An input in the heap, with what the checks measure errors against. */
export interface Scaled {
  /** factor·A, whose largest entry is near 1. */
  readonly dense: Dense;
  readonly factor: number;
  /** Its Frobenius norm. */
  readonly size: number;
  /** max(m, n)·ε·size, or the spacing of subnormal numbers where that is coarser. */
  readonly unit: number;
}

export function scaled(operand: Operand, field?: Field): Scaled {
  const { matrix } = operand;
  const { a: dense, factor } = loadScaled(operand, field);
  const size = frobeniusNorm(matrix, factor);
  const unit = roundingUnit(matrix, size, factor);
  return { dense, factor, size, unit };
}

export function secondOperand({ b }: Problem): Operand {
  if (!b) throw new Error("the problem has no second matrix");
  return b;
}

export function commonField({ a, b }: Problem): Field {
  return b?.structure.field === "complex" ? "complex" : a.structure.field;
}

export function isGraded({ rowGrading, columnGrading }: Structure): boolean {
  return Math.max(rowGrading, columnGrading) >= GRADED_DECADES;
}

/** A sentence for a task that takes only square matrices, if this one is not. */
export function requireSquare(
  { matrix }: Operand,
  subject: string,
  advice: string,
): string | undefined {
  if (matrix.rows === matrix.cols) return undefined;
  return `${subject} needs a square matrix, and this one is ${matrix.rows} × ${matrix.cols}. ${advice}`;
}

/** Allocates factor·A, whose largest entry is near 1. */
export function loadScaled(
  { matrix, structure }: Operand,
  field = structure.field,
): { a: Dense; factor: number } {
  const factor = scaleToward(structure.largest);
  return { a: toDense(matrix, factor, field), factor };
}
