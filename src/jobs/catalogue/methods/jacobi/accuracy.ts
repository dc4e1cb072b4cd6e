/** The digits that Jacobi's method keeps in small values (Demmel and Veselić, 1992). */
import { factorDefinite } from "../../../../engine/eigen/hermitian/definite";
import { householderQr, upperTriangle } from "../../../../engine/factor/qr";
import { scoped } from "../../../../engine/kernels/heap";
import { loadTall } from "../../../../engine/svd/decompose";
import { scaledCondition } from "../../../../engine/svd/precondition";
import type { Fact } from "../../../result";
import { accuracyFacts } from "../../common/relative-accuracy";
import type { Operand } from "../../types";

/** Values further below the largest than this are near where the sweeps take them for zero. */
const LEAST_SHARE = 1e-280;

function factsFor(descending: Float64Array, condition: () => number): Fact[] {
  const inRange = descending[descending.length - 1] / descending[0] > LEAST_SHARE;
  return inRange && descending[0] > 0 ? accuracyFacts(descending, scoped(condition)) : [];
}

/** From the condition of the matrix once its columns, or rows if it is wide, have unit length. */
export function singularValueAccuracy(
  { matrix, structure }: Operand,
  values: Float64Array,
): Fact[] {
  return factsFor(values, () => {
    const { tall } = loadTall(matrix, structure.largest);
    householderQr(tall);
    return scaledCondition(upperTriangle(tall), "upper");
  });
}

/** From the condition of a positive definite matrix once it has a unit diagonal. */
export function eigenvalueAccuracy(
  { matrix, structure }: Operand,
  ascending: Float64Array,
): Fact[] {
  return factsFor(
    ascending.toReversed(),
    () => factorDefinite(matrix, structure.largest).condition,
  );
}
