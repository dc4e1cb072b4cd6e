import type { Dense } from "../../../engine/matrix/dense";
import { entryBytes, type Field } from "../../../engine/matrix/matrix";
import { toDense } from "../../../engine/matrix/transfer";
import { scaleToward } from "../../../engine/scalar";
import { frobeniusNorm } from "../../../engine/structure/analyse";
import { check, orthogonalityRatio, roundingUnit } from "../../checks";
import type { Check } from "../../result";
import { factValue } from "../factor/shared";
import type { Answer, Operand, Problem } from "../types";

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

export function scaled({ matrix, structure }: Operand, field = structure.field): Scaled {
  const factor = scaleToward(structure.largest);
  const size = frobeniusNorm(matrix, factor);
  const unit = roundingUnit(matrix, size, factor);
  return { dense: toDense(matrix, factor, field), factor, size, unit };
}

/** A factor of the answer, back in the heap. */
export function loadFactor({ factors }: Answer, name: string, factor = 1): Dense {
  if (!factors?.[name]) throw new Error(`the answer has no factor ${name}`);
  return toDense(factors[name], factor);
}

export function factOf(answer: Answer, name: string): number {
  return Number(factValue(answer, name));
}

export function checkOrthonormal(name: string, q: Dense): Check {
  return check(
    `orthogonality-${name.toLowerCase()}`,
    `‖${name}ᴴ${name} − I‖ / (rows · ε)`,
    orthogonalityRatio(q),
  );
}

export function secondOperand({ b }: Problem): Operand {
  if (!b) throw new Error("the problem has no second matrix");
  return b;
}

export function commonField({ a, b }: Problem): Field {
  return b?.structure.field === "complex" ? "complex" : a.structure.field;
}

/** The memory of so many entries, with room for panels and single columns. */
export function bytesFor(problem: Problem, entries: number): number {
  const { rows, cols } = problem.a.matrix;
  return entryBytes(commonField(problem)) * (entries + 200 * (rows + cols));
}
