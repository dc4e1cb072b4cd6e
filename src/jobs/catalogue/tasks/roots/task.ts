import type { Matrix } from "../../../../engine/matrix/matrix";
import { toFull } from "../../../../engine/matrix/sparse";
import { largestBackwardError, reconstructionError } from "../../../../engine/roots/evidence";
import { type Balanced, balance, timesPowerOfTwo } from "../../../../engine/roots/polynomial";
import { EPSILON, hypot } from "../../../../engine/scalar";
import { check, ratio } from "../../../checks";
import { Refusal } from "../../../failure";
import type { Check } from "../../../result";
import { countCheck } from "../eig/evidence";
import type { Answer, Operand, Problem, Task } from "../../types";

export function polynomialOf({ matrix }: Operand): Balanced {
  return balance(toFull(matrix).re);
}

export const rootsTask: Task = {
  id: "roots",
  title: "Polynomial Zeros",
  summary: "The zeros of a real polynomial, from its coefficients, highest power first.",
  inputs: ["coefficients"],
  values: { label: "Zeros", scale: "linear", meaning: "zeros" },
  interpret,

  refuses({ a: { matrix, structure } }) {
    if (Math.min(matrix.rows, matrix.cols) > 1) {
      const shape = `${matrix.rows} × ${matrix.cols}`;
      return `A polynomial is one row or column of coefficients, and this matrix is ${shape}.`;
    }
    if (matrix.im?.some(Boolean)) return "The coefficients must be real, and some are complex.";
    if (structure.nonzeros > 0) return undefined;
    return "The polynomial has no nonzero coefficient, so every number is a zero of it.";
  },

  verify,
  trust,
};

/** `{"coefficients": [a₀, …, aₙ]}`. Anything else is read as a matrix. */
function interpret(document: unknown): Matrix | undefined {
  const { type, coefficients: list } = Object(document) as Record<string, unknown>;
  if (list === undefined && type !== "polynomial") return undefined;
  if (!Array.isArray(list)) {
    throw new Refusal('A polynomial needs "coefficients": a list of numbers, highest power first.');
  }
  const bad = list.findIndex((entry) => typeof entry !== "number");
  if (bad >= 0) throw new Refusal(`Coefficient ${bad + 1} of the polynomial is not a real number.`);
  return { storage: "full", rows: list.length, cols: 1, re: Float64Array.from(list) };
}

function verify({ a }: Problem, answer: Answer): Check[] {
  const { coefficients, exponent, atOrigin } = polynomialOf(a);
  const { re, im } = answer.values;
  const degree = coefficients.length - 1;
  const zeros = Array.from(re, (part, i) => ({
    re: timesPowerOfTwo(part, -exponent),
    im: timesPowerOfTwo(im?.[i] ?? 0, -exponent),
  })).filter((z) => z.re !== 0 || z.im !== 0);
  const unit = degree * EPSILON;
  const residual = ratio(largestBackwardError(coefficients, zeros), unit);
  const misfit = zeros.length === degree ? reconstructionError(coefficients, zeros) : Infinity;
  return [
    check("backward-error", "|p(z)| / (n ε Σ|aₖ||z|ⁿ⁻ᵏ), for each zero z", residual),
    check(
      "reconstruction",
      "|a₀Π(x − z) − p(x)| / (n ε Σ|aₖ||x|ⁿ⁻ᵏ), at n points x",
      ratio(misfit, unit),
    ),
    countCheck(answer, degree + atOrigin),
  ];
}

function trust(_: Problem, { values: { re, im }, errorBounds }: Answer): string {
  if (re.length === 0) return "A nonzero constant has no zeros.";
  const evidence = "Verified: the linear factors multiply back to the polynomial";
  const worst = re.reduce(
    (most, part, i) =>
      Math.max(most, ratio(errorBounds?.[i] ?? Infinity, hypot(part, im?.[i] ?? 0))),
    EPSILON,
  );
  const digits = Math.floor(-Math.log10(worst));
  return digits >= 2
    ? `${evidence}, and every zero is enclosed to ${digits} digits or more.`
    : `${evidence}, but some zeros lie too close together to be enclosed tightly: see their bounds.`;
}
