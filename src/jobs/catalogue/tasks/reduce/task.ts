import { forEachNonzero, type Matrix, positionOf } from "../../../../engine/matrix/matrix";
import { toDense } from "../../../../engine/matrix/transfer";
import { EPSILON } from "../../../../engine/scalar";
import { orthogonalityError } from "../../../../engine/verify/norms";
import { productsDiffer } from "../../../../engine/verify/products";
import { check, ratio, RATIO_BOUND } from "../../../checks";
import type { Check } from "../../../result";
import { figure } from "../../../wording";
import { factValue } from "../../common/answers";
import { magnification } from "../../methods/nonunitary/checks";
import type { Answer, Problem, Task } from "../../types";
import { survivingDigits } from "../eig/trust";
import { residualCheck, termOf } from "../factor/factors";

/** The names that the condensed form has among the factors. */
const FORMS = ["B", "T", "H"];
/** Of the matrix's digits, at least three must survive. */
const LARGEST_ERROR = 1e-3;

export const reduceTask: Task = {
  id: "reduce",
  title: "Reduce",
  summary:
    "A condensed form of a matrix, such as bidiagonal or Hessenberg, with its transformation.",
  inputs: ["matrix A"],
  values: { label: "Diagonal of the form", scale: "linear" },
  verify: verifyReduction,
  trust({ a }, answer, [residual]) {
    const condition = factValue(answer, "transformation-condition");
    if (condition === undefined) {
      return "Verified: the transformation is unitary, and with the form it reproduces the matrix to rounding error.";
    }
    const digits = survivingDigits(residual.value * a.matrix.rows * EPSILON, 1);
    return (
      `Verified: the factors reproduce about ${digits} digits of the matrix. ` +
      `The transformation is not unitary, and its condition is ${figure(Number(condition))}.`
    );
  },
};

/** A = U·B·Vᴴ, Q·H·Qᴴ or N·H·N⁻¹, whichever the factors' names say. Norms are Frobenius norms. */
function verifyReduction({ a }: Problem, answer: Answer): Check[] {
  const factors = answer.factors ?? {};
  const name = FORMS.find((form) => form in factors);
  if (!name) throw new Error("a reduction is checked by its factors");
  const [left, right] = outerNames(answer);
  const unitary = !right.endsWith("inv") && !left.endsWith("inv");
  const written = (id: string): string => id.replace("inv", "⁻¹");
  const formula = `A − ${written(left)}${name}${written(right)}${unitary ? "ᴴ" : ""}`;
  const residual = residualCheck(a, formula, (scale) => [
    ...termOf(answer, left),
    ...termOf(answer, name, { scale }),
    ...termOf(answer, right, { adjoint: unitary }),
  ]);
  const unit = Math.max(a.matrix.rows, a.matrix.cols) * EPSILON;
  const shape = formChecks(factors[name], answer);
  if (unitary) {
    const losses = [...new Set([left, right])].map((id) =>
      orthogonalityError(toDense(factors[id])),
    );
    const measures = `‖${left}ᴴ${left} − I‖ / (max(m, n) ε)${left === right ? "" : `, and so for ${right}`}`;
    return [residual, check("orthogonality", measures, ratio(Math.max(...losses), unit)), ...shape];
  }
  const bound = Math.min(RATIO_BOUND * magnification(answer), LARGEST_ERROR / unit);
  const misfit = productsDiffer([...termOf(answer, left), ...termOf(answer, right)], []);
  const measures = `‖${written(left)}${written(right)} − I‖ / (‖I‖ n ε)`;
  const inverse = check("inverse", measures, ratio(misfit, Math.sqrt(a.matrix.rows) * unit), bound);
  return [check(residual.name, residual.measures, residual.value, bound), inverse, ...shape];
}

function outerNames({ factors = {} }: Answer): readonly string[] {
  const pairs = [
    ["U", "V"],
    ["N", "Ninv"],
    ["Pinv", "P"],
    ["V", "Vinv"],
  ];
  return pairs.find(([left]) => left in factors) ?? ["Q", "Q"];
}

/** The form keeps within the bandwidths that the method claims, and `values` is its diagonal. */
function formChecks(form: Matrix, answer: Answer): Check[] {
  const [lower, upper] = ["lower-bandwidth", "bandwidth"].map((id) =>
    Number(factValue(answer, id)),
  );
  let strays = 0;
  forEachNonzero(
    form,
    (row, col) => (strays += Number(!(row - col <= lower && col - row <= upper))),
  );
  const { re, im } = answer.values;
  const differing = re.filter((part, i) => {
    const at = positionOf(form, i, i);
    return part !== (form.re[at] ?? 0) || (im?.[i] ?? 0) !== (form.im?.[at] ?? 0);
  });
  return [
    check("form", "nonzeros outside the form's band", strays, 0),
    check("diagonal", "values that differ from the form's diagonal", differing.length, 0),
  ];
}
