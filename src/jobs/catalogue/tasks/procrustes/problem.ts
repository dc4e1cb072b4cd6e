import type { Dense } from "../../../../engine/matrix/dense";
import { toDense } from "../../../../engine/matrix/transfer";
import type { Classes } from "../../../../engine/procrustes/flip-flop";
import type { MatrixClass } from "../../../../engine/procrustes/one-sided";
import { scaleToward } from "../../../../engine/scalar";
import { commonField, secondOperand } from "../../common/operands";
import type { Problem } from "../../types";

export const FACTOR_NAMES = { left: "X", right: "Y" } as const;

export function classesOf({ options }: Problem): Classes {
  return { left: options.left as MatrixClass, right: options.right as MatrixClass };
}

/** A and B in the heap, in one field, both scaled by `factor`, which leaves X and Y as they are. */
export function loadPair(problem: Problem): { a: Dense; b: Dense; factor: number } {
  const operands = [problem.a, secondOperand(problem)];
  const factor = scaleToward(Math.max(...operands.map(({ structure }) => structure.largest)));
  const [a, b] = operands.map(({ matrix }) => toDense(matrix, factor, commonField(problem)));
  return { a, b, factor };
}
