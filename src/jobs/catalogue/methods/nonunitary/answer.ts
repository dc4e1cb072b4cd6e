/** From a matrix to its condensed form, and from that form's values to an answer with error bounds. */
import { assess, type Condensed, MOST_MEASURED } from "../../../../engine/eigen/nonunitary/assess";
import type { VectorPairs } from "../../../../engine/eigen/nonunitary/band-vectors";
import { conditionsOf } from "../../../../engine/eigen/nonunitary/error-bounds";
import { hessenbergRows } from "../../../../engine/eigen/nonunitary/hessenberg-rows";
import { balance, type Balanced, undoBalancing } from "../../../../engine/eigen/schur/decompose";
import { Unsuitable } from "../../../../engine/errors";
import { norm } from "../../../../engine/kernels/entrywise";
import { scoped } from "../../../../engine/kernels/heap";
import { Band } from "../../../../engine/matrix/band";
import type { Dense } from "../../../../engine/matrix/dense";
import { largestModulus, type Numbers } from "../../../../engine/matrix/matrix";
import { denseOperator } from "../../../../engine/matrix/operator";
import { clone, toMatrix } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { scaleToward } from "../../../../engine/scalar";
import type { Fact } from "../../../result";
import { loadScaled } from "../../common/operands";
import { eigAnswer } from "../../tasks/eig/answer";
import { survivingDigits } from "../../tasks/eig/trust";
import type { Answer, Operand, Problem } from "../../types";
import type { Reduced } from "./forms";

/** factor·A in the heap, perhaps balanced. */
interface Loaded {
  readonly a: Dense;
  readonly factor: number;
  readonly balanced?: Balanced;
}

/** The condensed form of a loaded matrix. */
type Prepared = Condensed & Omit<Loaded, "a"> & Pick<Reduced, "facts" | "warnings">;

/** The values of factor·A, and what their solver has to tell. */
export interface Found extends Partial<Pick<Reduced, "facts" | "warnings">> {
  readonly values: Required<Numbers>;
}

/** A matrix that is Hessenberg already stays in a band, and never becomes a square array. */
export function adoptBand({ matrix, structure }: Operand): Prepared {
  const factor = scaleToward(structure.largest);
  const upper = structure.upperBandwidth;
  const h = scoped(() => hessenbergRows(Band.from(matrix, 1, upper, factor).entries, upper));
  return { h, factor, facts: [] };
}

export function loadBalanced(operand: Operand): Loaded {
  const { a, factor } = loadScaled(operand);
  return { a, factor, balanced: balance(a, true) };
}

/** Reduces a copy, and keeps the matrix to measure against. */
export function condense({ a, factor, balanced }: Loaded, reduce: (a: Dense) => Reduced): Prepared {
  const { h, similarity, facts, warnings, brokenAt } = reduce(clone(a));
  if (brokenAt !== undefined) throw new Unsuitable("breakdown", brokenAt - 1);
  const origin = similarity && { a: denseOperator(a), size: norm(a), similarity };
  return { h, origin, factor, balanced, warnings, facts: [...facts, ...scalingFacts(balanced)] };
}

function scalingFacts(balanced?: Balanced): Fact[] {
  if (!balanced?.scales) return [];
  const value = Math.max(...balanced.scales) / Math.min(...balanced.scales);
  return [{ name: "scaling-spread", label: "Spread of the balancing scales", value }];
}

/** Bytes for `copies` matrices like A, and for the vectors that come with error bounds. */
export function condensedMemory({ a, vectors }: Problem, copies: number): number {
  const { rows } = a.matrix;
  const columns = vectors || rows <= MOST_MEASURED ? rows : 2 * Math.sqrt(rows);
  return 8 * rows * (copies * rows + 10 * columns + 400);
}

export function assessedAnswer(
  problem: Problem,
  prepared: Prepared,
  found: Found,
  observer: Observer,
): Answer {
  const { balanced, origin, factor } = prepared;
  const { errorBounds, pairs } = assess(prepared, found.values, problem.vectors, observer);
  if (balanced) {
    undoBalancing(pairs.right, "right", balanced);
    undoBalancing(pairs.left, "left", balanced);
  }
  const facts = [...prepared.facts, ...(found.facts ?? [])];
  const warnings = [...(prepared.warnings ?? []), ...(found.warnings ?? [])];
  const measured = origin ? pairs.right.cols : errorBounds.length;
  facts.push({ name: "measured", label: "Values measured against the matrix", value: measured });
  const conditions = origin !== undefined && measured === errorBounds.length;
  return boundedAnswer(
    problem,
    { ...found, facts, warnings },
    { errorBounds, pairs, factor, conditions },
  );
}

interface Evidence {
  readonly errorBounds: Float64Array;
  /** Vectors of A: of every value in order, or else of a sample. */
  readonly pairs: VectorPairs;
  readonly factor: number;
  /** Whether the pairs are complete and accurate enough to give condition numbers. */
  readonly conditions: boolean;
}

export function boundedAnswer(
  { a, vectors }: Problem,
  { values, facts = [], warnings }: Found,
  { errorBounds, pairs, factor, conditions }: Evidence,
): Answer {
  const restore = (list: Float64Array): Float64Array => list.map((x) => x / factor + 0);
  const isReal = a.structure.field === "real" && values.im.every((part) => part === 0);
  const answer = eigAnswer({
    values: { re: restore(values.re), im: restore(values.im) },
    errorBounds: restore(errorBounds),
    conditionNumbers: conditions ? conditionsOf(pairs) : undefined,
    vectors: vectors ? (isReal ? pairs.right.realPlane() : pairs.right) : undefined,
    totalValues: a.matrix.rows,
  });
  const worst = errorBounds.reduce((most, bound) => Math.max(most, bound), 0);
  const digits = survivingDigits(worst, largestModulus(values));
  return {
    ...answer,
    facts: [{ name: "digits", label: "Digits that survived", value: digits }, ...facts],
    warnings,
    witnesses: vectors ? undefined : toMatrix(pairs.right),
  };
}
