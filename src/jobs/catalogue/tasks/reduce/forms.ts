/** Each reduction as an answer: the form and its transformation, under their usual names. */
import { upperBandwidth } from "../../../../engine/eigen/nonunitary/hessenberg-rows";
import { fill } from "../../../../engine/kernels/entrywise";
import { mirrorLower } from "../../../../engine/kernels/hermitian";
import { applyReflectors } from "../../../../engine/kernels/reflectors";
import { Dense } from "../../../../engine/matrix/dense";
import type { Matrix } from "../../../../engine/matrix/matrix";
import { toSparse } from "../../../../engine/matrix/sparse";
import { clone, toMatrix } from "../../../../engine/matrix/transfer";
import { bandSilhouette, type Observer } from "../../../../engine/observer";
import type { Bidiagonal } from "../../../../engine/reduce/bidiagonal";
import { bidiagonalize } from "../../../../engine/reduce/bidiagonalize";
import { formHessenbergBasis, reduceToHessenberg } from "../../../../engine/reduce/hessenberg";
import { formAction } from "../../../../engine/reduce/similarity";
import { tridiagonalize } from "../../../../engine/reduce/tridiagonalize";
import { reduceToBand } from "../../../../engine/reduce/two-stage-tridiagonalize";
import { reduceToUpperBand } from "../../../../engine/reduce/upper-band";
import { loadTall } from "../../../../engine/svd/decompose";
import type { Fact } from "../../../result";
import { hermitianWarnings } from "../../common/hermitian-input";
import { loadScaled } from "../../common/operands";
import type { Reduced } from "../../methods/nonunitary/forms";
import type { Answer, Operand } from "../../types";
import { unscaled } from "../factor/factors";

/** The form of factor·A, which has zeros outside its bandwidths. */
interface Form {
  readonly name: string;
  readonly entries: Dense;
  readonly factor: number;
  readonly lower: number;
  readonly upper: number;
}

/** A = U·B·Vᴴ with `width` superdiagonals in B, or as many subdiagonals if A is wide. */
export function twoSidedForm(operand: Operand, width: number, observer: Observer): Answer {
  const { tall, flipped, factor } = loadTall(operand.matrix, operand.structure.largest);
  const upper = Math.max(1, Math.min(width, tall.cols - 1));
  observer.stage(upper === 1 ? "bidiagonalization" : "band-reduction");
  const reduction =
    upper === 1 ? bidiagonalize(tall, observer) : reduceToUpperBand(tall, upper, observer);
  const b =
    "band" in reduction
      ? cutToBand(clone(reduction.band.rowRange(0, tall.cols)), 0, upper)
      : upperBidiagonal(reduction);
  observer.stage("back-transformation");
  const [left, right] = [tall.rows, tall.cols].map((rows) =>
    Dense.identity(rows, tall.cols, tall.field),
  );
  reduction.applyLeft(left);
  reduction.applyRight(right);
  const form = flipped
    ? { entries: b.adjoint(), lower: upper, upper: 0 }
    : { entries: b, lower: 0, upper };
  if ("band" in reduction) observer.form("band", bandSilhouette(b, form.lower, form.upper));
  const [U, V] = flipped ? [right, left] : [left, right];
  return answerOf({ ...form, name: "B", factor }, { U }, { V });
}

/** A = Q·T·Qᴴ for a Hermitian A, with `width` diagonals on each side of T's. */
export function hermitianForm(operand: Operand, width: number, observer: Observer): Answer {
  const { a, factor } = loadScaled(operand);
  const Q = Dense.identity(a.rows, a.rows, a.field);
  const upper = Math.max(1, Math.min(width, a.rows - 1));
  let entries = a;
  if (upper === 1) {
    const reduction = tridiagonalize(a, observer);
    observer.stage("back-transformation");
    if (a.rows > 0) reduction.transformBack(Q);
    entries = upperBidiagonal(reduction).transpose();
  } else {
    const reflectors = reduceToBand(a, { width: upper, vectors: true }, observer);
    observer.stage("back-transformation");
    applyReflectors(Q.block(upper, 0), reflectors);
  }
  mirrorLower(cutToBand(entries, upper, 0));
  const form = { name: width === 1 ? "T" : "B", entries, factor, lower: upper, upper };
  return { ...answerOf(form, { Q }), warnings: hermitianWarnings(operand) };
}

export function hessenbergForm(operand: Operand, observer: Observer): Answer {
  const { a, factor } = loadScaled(operand);
  observer.stage("hessenberg-reduction");
  const reflectors = reduceToHessenberg(a, observer);
  observer.form("hessenberg", bandSilhouette(a, 1, a.cols));
  const Q = Dense.allocate(a.rows, a.rows, a.field);
  formHessenbergBasis(Q, reflectors);
  return answerOf(
    { name: "H", entries: a, factor, lower: 1, upper: Math.max(0, a.cols - 1) },
    { Q },
  );
}

/** @param names those of the three factors of A, in order. */
export function similarForm(
  operand: Operand,
  [left, name, right]: readonly string[],
  reduce: (a: Dense) => Reduced,
  observer: Observer,
): Answer {
  const { a, factor } = loadScaled(operand);
  const { h, similarity, facts, warnings, brokenAt } = reduce(a);
  observer.stage("back-transformation");
  const [forward, inverse] = [similarity?.forward, similarity?.inverse].map((action) =>
    action ? formAction(action) : Dense.identity(a.rows),
  );
  const form = { name, entries: a, factor, lower: 1, upper: upperBandwidth(h) };
  const answer = answerOf(form, { [left]: forward }, { [right]: inverse });
  const own = facts.filter((fact) => fact.name !== "bandwidth");
  if (brokenAt !== undefined) return { ...answer, facts: own, warnings, converged: false };
  return { ...answer, facts: [...(answer.facts ?? []), ...own], warnings };
}

function upperBidiagonal({ diagonal, offDiagonal }: Bidiagonal): Dense {
  const b = Dense.zeros(diagonal.length, diagonal.length);
  diagonal.forEach((entry, i) => b.set(i, i, entry));
  for (let i = 1; i < b.rows; i++) b.set(i - 1, i, offDiagonal[i - 1]);
  return b;
}

function cutToBand(a: Dense, lower: number, upper: number): Dense {
  for (let j = 0; j < a.cols; j++) {
    fill(a.block(0, j, Math.max(0, j - upper), 1), 0);
    fill(a.column(j, Math.min(a.rows, j + lower + 1)), 0);
  }
  return a;
}

function answerOf(
  form: Form,
  before: Record<string, Dense>,
  after: Record<string, Dense> = {},
): Answer {
  const { name, entries, factor, lower, upper } = form;
  const plain = (named: Record<string, Dense>): Record<string, Matrix> =>
    Object.fromEntries(Object.entries(named).map(([id, matrix]) => [id, toMatrix(matrix)]));
  const full = unscaled(entries, factor);
  const { re, im } = toMatrix(entries.diagonal(), 1 / factor);
  const facts: Fact[] = [
    { name: "lower-bandwidth", label: "Lower bandwidth of the form", value: lower },
    { name: "bandwidth", label: "Upper bandwidth of the form", value: upper },
  ];
  const matrix = 4 * (lower + upper) < full.cols ? toSparse(full) : full;
  const factors = { ...plain(before), [name]: matrix, ...plain(after) };
  return { values: im?.some((part) => part !== 0) ? { re, im } : { re }, factors, facts };
}
