import { addScaled, copy, norm } from "../../../../engine/kernels/entrywise";
import { multiplyAdd, productOf } from "../../../../engine/kernels/product";
import type { Shape } from "../../../../engine/matrix/matrix";
import { denseOperator } from "../../../../engine/matrix/operator";
import { clone, toMatrix } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { hypot } from "../../../../engine/scalar";
import { partOutside } from "../../../../engine/svd/angles";
import {
  significantTriplets,
  sliceTriplets,
  sumTriplets,
  tripletsOf,
} from "../../../../engine/svd/subspaces";
import { reconstructionError } from "../../../../engine/verify/norms";
import { check, checkOrthonormal, ratio } from "../../../checks";
import { Refusal } from "../../../failure";
import type { Check } from "../../../result";
import { factNumber, loadFactor } from "../../common/answers";
import { entriesMemory } from "../../common/memory";
import { scaled } from "../../common/operands";
import type { Answer, Method, Problem, Task } from "../../types";

export const lowRankTask: Task = {
  id: "lowrank",
  title: "Low-rank Approximation",
  summary: "The nearest matrix Ak of rank k, with its error and the storage that it saves.",
  inputs: ["matrix A"],
  values: { label: "Singular values", scale: "log" },
  subsets: true,
  options: [
    { name: "rank", type: "integer", minimum: 0, description: "The rank; the same as k." },
    {
      name: "tolerance",
      type: "number",
      default: 0.01,
      minimum: 0,
      maximum: 1,
      description:
        "Without a rank, takes the lowest whose relative Frobenius error is at most this.",
    },
    {
      name: "keep",
      type: "integer",
      default: 0,
      minimum: 0,
      description: "Leaves this many leading columns unchanged.",
    },
  ],

  refuses({ a, k, which, near, options }) {
    if (which === "smallest" || near) {
      return "The best approximation keeps the largest singular values: give only its rank, k.";
    }
    if (k !== undefined && options.rank !== undefined && k !== options.rank) {
      return `k is ${k} but the option rank is ${options.rank}. Give only one of them.`;
    }
    if (Number(options.keep) <= a.matrix.cols) return undefined;
    return `The option keep is ${options.keep}, but the matrix has only ${a.matrix.cols} columns.`;
  },

  verify: verifyLowRank,

  /** The checks needed all the singular vectors; the user needs those of the approximation. */
  present({ options }, answer) {
    const { Ak, Q } = answer.factors ?? {};
    const terms = (answer.rank ?? 0) - Q.cols;
    const [U, V] = ["U", "V"].map((name) =>
      toMatrix(loadFactor(answer, name).columnRange(0, terms)),
    );
    return { ...answer, factors: { Ak, U, V, ...(options.keep ? { Q } : undefined) } };
  },

  trust({ options }, answer) {
    const share = Number((100 * factNumber(answer, "relative-error")).toPrecision(2));
    const rivals = options.keep ? " that keeps those columns" : "";
    return `Verified: no matrix of rank ${answer.rank}${rivals} is nearer; the error is ${share}% of the matrix's norm.`;
  },
};

export const lowRankBySvd: Method = {
  task: "lowrank",
  id: "svd",
  title: "Truncated SVD",
  when: "The best approximation in both the 2-norm and the Frobenius norm.",
  source: "Bosner, 2006",
  accepts: "any real or complex matrix",
  suits: () => ({ merit: "general", reason: "Truncating the SVD gives the least possible error." }),
  memory(problem) {
    const { rows, cols } = problem.a.matrix;
    return entriesMemory(problem, 7 * rows * cols + 3 * Math.min(rows, cols) ** 2);
  },
  run: approximate,
};

/** With Q a basis of the columns to keep, Ak is QQᴴA plus the leading terms of (I − QQᴴ)A. */
function approximate({ a, k, options }: Problem, observer: Observer): Answer {
  const { dense, factor, size } = scaled(a);
  const fixed = dense.columnRange(0, Number(options.keep));
  const q = significantTriplets(fixed).left;
  const svd = tripletsOf(partOutside(q, dense), observer);
  const errors = truncationErrors(svd.values);
  const lowest = errors.findIndex((error) => error <= Number(options.tolerance) * size);
  const wanted = Number(k ?? options.rank ?? q.cols + lowest);
  if (wanted < q.cols) {
    throw new Refusal(`The columns to keep have rank ${q.cols}, so the rank cannot be ${wanted}.`);
  }
  const rank = Math.min(wanted, svd.values.length);
  const terms = rank - q.cols;

  observer.stage("assembly");
  const approximation = sumTriplets(sliceTriplets(svd, 0, terms));
  multiplyAdd(approximation, q, productOf(q.adjoint(), dense));
  copy(approximation.columnRange(0, fixed.cols), fixed);
  svd.values.forEach((_, i) => {
    const at = Math.max(0, i + 1 - q.cols);
    const spectral = ratio(svd.values[at] ?? 0, svd.values[0]);
    const curves = [ratio(errors[at], size), spectral, storageShare(dense, i + 1)];
    observer.step("truncation", i + 1 < q.cols ? [NaN, NaN, NaN] : curves);
  });

  const values = svd.values.map((value) => value / factor);
  const relative = ratio(errors[terms], size);
  const warnings = [];
  if (wanted > rank) warnings.push(`A matrix of this shape has rank at most ${rank}.`);
  if (q.cols > 0) warnings.push("The values are those of what the kept columns do not explain.");
  return {
    values: { re: values },
    factors: {
      Ak: toMatrix(approximation, 1 / factor),
      U: toMatrix(svd.left),
      V: toMatrix(svd.right),
      Q: toMatrix(q),
    },
    rank,
    rankThreshold: q.cols === 0 ? values[terms] : undefined,
    facts: [
      { name: "spectral-error", label: "Error, 2-norm", value: values[terms] ?? 0 },
      { name: "frobenius-error", label: "Error, Frobenius", value: errors[terms] / factor },
      { name: "relative-error", label: "Relative error", value: relative },
      { name: "explained", label: "Share of ‖A‖² explained", value: 1 - relative ** 2 },
      { name: "storage", label: "Numbers to store", value: rank * (dense.rows + dense.cols + 1) },
      { name: "storage-share", label: "Share of full storage", value: storageShare(dense, rank) },
    ],
    warnings,
  };
}

/** Entry k is the Frobenius norm of all that follows the first k terms. */
function truncationErrors(values: Float64Array): Float64Array {
  const errors = new Float64Array(values.length + 1);
  for (let k = values.length - 1; k >= 0; k--) errors[k] = hypot(errors[k + 1], values[k]);
  return errors;
}

function storageShare({ rows, cols }: Shape, rank: number): number {
  return ratio(rank * (rows + cols + 1), rows * cols);
}

/** By Eckart and Young, Ak is the best if A − Ak is the tail of a true SVD. */
function verifyLowRank({ a, options }: Problem, answer: Answer): Check[] {
  const { dense, factor, unit } = scaled(a);
  const [left, right, q] = ["U", "V", "Q"].map((name) => loadFactor(answer, name));
  const values = answer.values.re.map((value) => value * factor);
  const residual = reconstructionError(denseOperator(partOutside(q, dense)), left, values, right);
  const error = clone(dense);
  addScaled(error, loadFactor(answer, "Ak", factor), -1);
  const tail = sliceTriplets({ values, left, right }, (answer.rank ?? 0) - q.cols);
  const stray = reconstructionError(denseOperator(error), tail.left, tail.values, tail.right);
  const misstated = Math.abs(norm(error) - factNumber(answer, "frobenius-error") * factor);
  const disorder = values.filter((value, i) => !(value >= (values[i + 1] ?? 0))).length;
  const per = "/ (‖A‖ max(m, n) ε)";
  const whole = options.keep ? "A − QQᴴA" : "A";
  return [
    check("error", `|‖A − Ak‖ − stated error| ${per}`, ratio(misstated, unit)),
    check("truncation", `‖A − Ak − dropped terms‖ ${per}`, ratio(stray, unit)),
    check("residual", `‖${whole} − UΣVᴴ‖ ${per}`, ratio(residual, unit)),
    checkOrthonormal("U", left),
    checkOrthonormal("V", right),
    ...(options.keep ? [checkOrthonormal("Q", q)] : []),
    check("order", "values that are negative or out of order", disorder, 0),
  ];
}
