import { enclose } from "../../../../engine/roots/evidence";
import { timesPowerOfTwo } from "../../../../engine/roots/polynomial";
import { findZeros, ZERO_SCHEMES, type ZeroScheme } from "../../../../engine/roots/zeros";
import { modulus, SMALLEST_NORMAL } from "../../../../engine/scalar";
import { Refusal } from "../../../failure";
import { choice } from "../../common/options";
import type { Method } from "../../types";
import { eigAnswer } from "../eig/answer";
import { polynomialOf } from "./task";

const FAILURES: Record<Exclude<ZeroScheme, "newton">, string> = {
  qd: "The qd scheme stalled or broke down at each origin, as it does where many zeros have nearly one modulus",
  "positive-row":
    "The polynomial has no positive qd row that resolves its zeros, which must be positive and simple",
  "root-squaring": "Root squaring gives only real zeros of distinct moduli",
};

export const rootsQd: Method = {
  task: "roots",
  id: "qd",
  title: "Quotient-difference scheme",
  when: "All the zeros at once, with no starting guess, each with an enclosure.",
  source: "Rutishauser, 1990",
  accepts: "the real coefficients of a polynomial",
  options: [
    choice(
      "scheme",
      "What finds the zeros before they are polished. If it fails, Newton's method takes over.",
      ZERO_SCHEMES,
    ),
  ],
  suits: () => ({ merit: "general", reason: "The qd scheme finds all the zeros at once." }),
  memory: ({ a: { matrix } }) => 1000 * matrix.rows * matrix.cols,
  run({ a, options }, observer) {
    const { coefficients, exponent, atOrigin } = polynomialOf(a);
    const scheme = options.scheme as keyof typeof FAILURES;
    const { zeros, fellBack } = findZeros(coefficients, scheme, observer);
    const sizes = zeros.map((z) => timesPowerOfTwo(modulus(z), exponent));
    if (sizes.some((size) => size < SMALLEST_NORMAL || size === Infinity)) {
      throw new Refusal("A zero of this polynomial is too large or too small for a double.");
    }
    const restore = (list: ArrayLike<number>): Float64Array =>
      Float64Array.from({ length: list.length + atOrigin }, (_, i) =>
        timesPowerOfTwo(list[i] ?? 0, exponent),
      );
    const values = { re: restore(zeros.map((z) => z.re)), im: restore(zeros.map((z) => z.im)) };
    return {
      ...eigAnswer({ values, errorBounds: restore(enclose(coefficients, zeros).bounds) }),
      facts: [{ name: "degree", label: "Degree", value: values.re.length }],
      warnings: fellBack ? [`${FAILURES[scheme]}. Newton's method with deflation took over.`] : [],
    };
  },
};
