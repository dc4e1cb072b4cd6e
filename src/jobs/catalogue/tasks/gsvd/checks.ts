/** Checks of a generalized SVD. Norms are Frobenius norms, taken after scaling both matrices. */
import { QuotientPair } from "../../../../engine/band/quotient";
import { addScaled, fill, norm } from "../../../../engine/kernels/entrywise";
import { scoped } from "../../../../engine/kernels/heap";
import { productOf } from "../../../../engine/kernels/product";
import { Dense } from "../../../../engine/matrix/dense";
import type { Matrix } from "../../../../engine/matrix/matrix";
import { toOperator } from "../../../../engine/matrix/operator";
import { toDense } from "../../../../engine/matrix/transfer";
import { EPSILON } from "../../../../engine/scalar";
import { frobeniusNorm } from "../../../../engine/structure/analyse";
import { imageOf, probes, weighRows } from "../../../../engine/verify/norms";
import { check, orthogonalityRatio, ratio } from "../../../checks";
import type { Check } from "../../../result";
import { secondOperand } from "../../common/operands";
import type { Answer, Problem } from "../../types";
import { countCheck } from "../eig/evidence";
import { verifyPencil } from "../geig/checks";

const STRIP = 16;

export function isPencil({ options }: Problem): boolean {
  return options.input === "pencil";
}

export function verifyQuotient(problem: Problem, answer: Answer): Check[] {
  const { values, factors } = answer;
  if (factors && isPencil(problem)) {
    const squares = { re: values.re.map((value) => value * value) };
    return verifyPencil(problem, { ...answer, values: squares, factors: { V: factors.X } });
  }
  const pair = new QuotientPair(problem.a, secondOperand(problem), isPencil(problem));
  const scaled = values.re.map((value) => value * pair.factor);
  const checks = factors ? vectorChecks(pair, scaled, factors) : [normCheck(pair, scaled)];
  return [...checks, countCheck(answer, pair.order)];
}

function vectorChecks(
  { a, b, factors, order }: QuotientPair,
  values: Float64Array,
  { U, V, X }: Readonly<Record<string, Matrix>>,
): Check[] {
  const [u, v, x] = [toDense(U), toDense(V), toDense(X, 1 / factors[1])];
  const sample = probes(order, order);
  const combination = productOf(x, sample);
  const [left, right] = [a, b].map(({ matrix }, i) =>
    imageOf(toOperator(matrix, factors[i]), combination),
  );
  addScaled(left, productOf(u, weighRows(sample, values)), -1);
  addScaled(right, productOf(v, sample), -1);
  const [aSize, bSize] = [a, b].map(({ matrix }, i) => frobeniusNorm(matrix, factors[i]));
  const unit = norm(x) * order * EPSILON;
  return [
    check(
      "residual",
      "‖AX − UΣ‖ / ((‖A‖ + σ₁ ‖B‖) ‖X‖ n ε)",
      ratio(norm(left), (aSize + values[0] * bSize) * unit),
    ),
    check("residual-b", "‖BX − V‖ / (‖B‖ ‖X‖ n ε)", ratio(norm(right), bSize * unit)),
    check("orthogonality-u", "‖UᴴU − I‖ / (n ε)", orthogonalityRatio(u)),
    check("orthogonality-v", "‖VᴴV − I‖ / (n ε)", orthogonalityRatio(v)),
  ];
}

/** Σσ² is ‖AB⁻¹‖², or tr AB⁻¹ for a pencil. The quotient is formed a few columns at a time. */
function normCheck(pair: QuotientPair, values: Float64Array): Check {
  const { a, order, field, definite } = pair;
  const [operator, inverse] = [toOperator(a.matrix, pair.factors[0]), pair.inverse()];
  const strip = Dense.allocate(order, STRIP, field);
  let [sum, inverseSquares] = [0, 0];
  for (let first = 0; first < order; first += STRIP) {
    const columns = strip.columnRange(0, Math.min(STRIP, order - first));
    fill(columns, 0);
    fill(columns.block(first, 0).diagonal(), 1);
    inverse.apply(columns);
    inverseSquares += norm(columns) ** 2;
    scoped(() => {
      const image = imageOf(operator, columns);
      if (!definite) sum += norm(image) ** 2;
      else for (let j = 0; j < columns.cols; j++) sum += image.re(first + j, j);
    });
  }
  const [aSize, bSize] = [a, pair.b].map(({ matrix }, i) => frobeniusNorm(matrix, pair.factors[i]));
  const size = frobeniusNorm({ re: values }, 1);
  const [claimed, measured] = definite ? [size * size, sum] : [size, Math.sqrt(sum)];
  const unit = (aSize + measured * bSize) * Math.sqrt(inverseSquares) * order * EPSILON;
  const measures = definite
    ? "|Σσ² − t| / ((‖A‖ + t ‖B‖) ‖B⁻¹‖ n ε), for t = tr AB⁻¹"
    : "|√Σσ² − t| / ((‖A‖ + t ‖B‖) ‖B⁻¹‖ n ε), for t = ‖AB⁻¹‖";
  return check("frobenius-norm", measures, ratio(Math.abs(claimed - measured), unit));
}
