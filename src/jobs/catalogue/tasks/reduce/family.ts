import { isHermitian, refuseNonHermitian, symmetryWord } from "../../common/hermitian-input";
import { denseMemory } from "../../common/memory";
import {
  bhessEntry,
  bhessTolerance,
  isotropyOption,
  qrtEntry,
  qrtOptions,
  reduceByBhess,
  reduceByQrt,
  reduceComplexSymmetric,
  refuseComplex,
} from "../../methods/nonunitary/forms";
import type { Family, Method, Problem } from "../../types";
import { hermitianForm, hessenbergForm, similarForm, twoSidedForm } from "./forms";
import { reduceTask } from "./task";

const task = "reduce";

function refuseOblong({ a: { matrix } }: Problem): string | undefined {
  return matrix.rows === matrix.cols ? undefined : "the matrix is not square";
}

const bidiagonal: Method = {
  task,
  id: "bidiagonal",
  title: "Bidiagonal form",
  when: "A = UBVᴴ with B real and bidiagonal, which keeps the singular values.",
  source: "Golub and Kahan, 1965",
  accepts: "any real or complex matrix",
  suits: () => ({ merit: "fallback", reason: "A matrix of any shape has a bidiagonal form." }),
  memory: ({ a }) => denseMemory(a, 7),
  run: ({ a }, observer) => twoSidedForm(a, 1, observer),
};

const tridiagonal: Method = {
  task,
  id: "tridiagonal",
  title: "Tridiagonal form",
  when: "A = QTQᴴ with T real, or A = VTVᵀ for a complex symmetric matrix, which keeps the eigenvalues.",
  source: "Householder, 1958; Bar-On and Paprzycki, 1998",
  accepts: "a Hermitian or complex symmetric matrix",
  options: [isotropyOption],
  refuses: ({ a }) => (a.structure.symmetric ? undefined : refuseNonHermitian(a)),
  suits: ({ a }) =>
    isHermitian(a)
      ? {
          merit: "faster",
          reason: `The matrix is ${symmetryWord(a)}, so it has a tridiagonal form.`,
        }
      : undefined,
  memory: ({ a }) => denseMemory(a, 9),
  run({ a, options }, observer) {
    if (isHermitian(a)) return hermitianForm(a, 1, observer);
    const names = ["V", "T", "Vinv"];
    return similarForm(
      a,
      names,
      (matrix) => reduceComplexSymmetric(matrix, options, observer),
      observer,
    );
  },
};

const band: Method = {
  task,
  id: "band",
  title: "Band form",
  when: "The first of two stages: A = QBQᴴ for a Hermitian matrix, and otherwise A = UBVᴴ with B triangular.",
  source: "Großer and Lang, 1999; Bischof, Lang and Sun, 2000",
  accepts: "any real or complex matrix",
  options: [
    {
      name: "width",
      type: "integer",
      default: 8,
      minimum: 2,
      decisive: true,
      description: "The diagonals to keep beside the main one.",
    },
  ],
  suits: () => ({ merit: "fallback", reason: "A matrix of any shape has a band form." }),
  memory: ({ a }) => denseMemory(a, 7),
  run: ({ a, options }, observer) =>
    (isHermitian(a) ? hermitianForm : twoSidedForm)(a, Number(options.width), observer),
};

const hessenberg: Method = {
  task,
  id: "hessenberg",
  title: "Hessenberg form",
  when: "A = QHQᴴ with H zero below its subdiagonal, which keeps the eigenvalues.",
  source: "Householder, 1958",
  accepts: "any real or complex square matrix",
  refuses: refuseOblong,
  suits: () => ({ merit: "general", reason: "Any square matrix has a Hessenberg form." }),
  memory: ({ a }) => denseMemory(a, 6),
  run: ({ a }, observer) => hessenbergForm(a, observer),
};

const bandedHessenberg: Method = {
  ...bhessEntry,
  task,
  when: "A = NHN⁻¹ with H Hessenberg and narrow, at the cost of a few digits.",
  options: [{ ...bhessTolerance, default: 1 }],
  refuses: (problem) => refuseOblong(problem) ?? refuseComplex(problem),
  memory: ({ a }) => denseMemory(a, 14),
  run: ({ a, options }, observer) =>
    similarForm(
      a,
      ["N", "H", "Ninv"],
      (matrix) => reduceByBhess(matrix, Number(options.tolerance), observer),
      observer,
    ),
};

const nonsymmetricTridiagonal: Method = {
  ...qrtEntry,
  task,
  when: "A = P⁻¹TP with T tridiagonal, for a matrix that is not symmetric, at the cost of some digits.",
  options: qrtOptions,
  refuses: bandedHessenberg.refuses,
  memory: ({ a }) => denseMemory(a, 11),
  run: ({ a, options }, observer) =>
    similarForm(
      a,
      ["Pinv", "T", "P"],
      (matrix) => reduceByQrt(matrix, options, observer),
      observer,
    ),
};

export const reduceFamily: Family = {
  tasks: [reduceTask],
  methods: [bidiagonal, tridiagonal, band, hessenberg, bandedHessenberg, nonsymmetricTridiagonal],
};
