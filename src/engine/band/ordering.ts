/** Brings sparse matrices into the narrowest band that is cheap to find. */
import type { Action } from "../factor/norm-estimate";
import type { Dense } from "../matrix/dense";
import { forEachNonzero, type Matrix } from "../matrix/matrix";
import { toSparse, Triplets } from "../matrix/sparse";
import { entriesOf } from "../matrix/transfer";
import type { Structure } from "../structure/analyse";
import { type Reordering, reverseCuthillMcKee } from "../structure/cuthill-mckee";
import { envelopeOf, outlineOf } from "../structure/outline";
import { permute } from "../structure/permute";

export interface Analysed {
  readonly matrix: Matrix;
  readonly structure: Structure;
}

export interface Widths {
  readonly lower: number;
  readonly upper: number;
}

export interface BandOrdering {
  /** Unknown i of the band is the user's unknown order[i]. Absent if the user's order is kept. */
  readonly order?: Int32Array;
  /** Each matrix's bandwidths in that order. */
  readonly widths: readonly Widths[];
}

/** No ordering makes a narrow band of a matrix with more than this share of nonzeros. */
const DENSEST = 0.25;

const singles = new WeakMap<Structure, BandOrdering>();
const reorderings = new WeakMap<Structure, Reordering>();
const pairs = new WeakMap<Structure, WeakMap<Structure, BandOrdering>>();

/**
 * One ordering for a square matrix, or for two of one order: reverse Cuthill-McKee if that narrows
 * the band. It is remembered, and takes nothing from the heap, so a method can first count its cost.
 */
export function orderForBand(a: Analysed, b?: Analysed): BandOrdering {
  const known = b ? (pairs.get(b.structure) ?? new WeakMap()) : singles;
  if (b) pairs.set(b.structure, known);
  const ordering = known.get(a.structure) ?? findOrdering(b ? [a, b] : [a]);
  known.set(a.structure, ordering);
  return ordering;
}

/** A matrix's reverse Cuthill-McKee ordering, which is found only once. */
export function reorderingOf({ matrix, structure }: Analysed): Reordering {
  const known = reorderings.get(structure) ?? reverseCuthillMcKee(matrix);
  reorderings.set(structure, known);
  return known;
}

/** The largest bandwidth on either side of any of the matrices. */
export function widest(widths: readonly Widths[]): number {
  return Math.max(...widths.flatMap(({ lower, upper }) => [lower, upper]));
}

/** The matrix in the band's order, ready for `Band.from`. */
export function inBandOrder(matrix: Matrix, { order }: BandOrdering): Matrix {
  return order ? permute(toSparse(matrix), { rows: order, cols: order }) : matrix;
}

/** Moves the rows of column-major vectors from the band's order to the user's. */
export function toUserOrder(vectors: Dense, { order }: BandOrdering): void {
  if (order)
    rewriteColumns(vectors, (column, old) => order.forEach((to, i) => (column[to] = old[i])));
}

/** The same matrix as it acts on vectors in the user's order. */
export function actingInUserOrder(action: Action, ordering: BandOrdering): Action {
  const { order } = ordering;
  if (!order) return action;
  const around =
    (act: Action["apply"]) =>
    (x: Dense): void => {
      rewriteColumns(x, (column, old) => order.forEach((from, i) => (column[i] = old[from])));
      act(x);
      toUserOrder(x, ordering);
    };
  return { ...action, apply: around(action.apply), applyAdjoint: around(action.applyAdjoint) };
}

function rewriteColumns(
  vectors: Dense,
  rewrite: (column: Float64Array, old: Float64Array) => void,
): void {
  for (const plane of vectors.planes()) {
    for (let j = 0; j < plane.cols; j++) {
      const column = entriesOf(plane.column(j));
      rewrite(column, column.slice());
    }
  }
}

function findOrdering(operands: readonly Analysed[]): BandOrdering {
  const given = operands.map(({ structure }) => widthsOf(structure));
  const dense = operands.some(
    ({ structure }) => structure.nonzeros > DENSEST * structure.rows ** 2,
  );
  // A column of c nonzeros spans c diagonals in any order.
  const fullest = Math.max(...operands.map(({ structure }) => structure.nonzeros / structure.rows));
  if (dense || !(span(given) > Math.ceil(fullest) - 1)) return { widths: given };
  const lone = operands.length === 1;
  const ordering = lone ? reorderingOf(operands[0]) : reverseCuthillMcKee(jointPattern(operands));
  const widths = operands.map(({ matrix }) =>
    widthsOf(lone ? ordering.after : envelopeOf(outlineOf(matrix, ordering))),
  );
  return span(widths) < span(given) ? { order: ordering.rows, widths } : { widths: given };
}

function widthsOf(envelope: Pick<Structure, "lowerBandwidth" | "upperBandwidth">): Widths {
  return { lower: envelope.lowerBandwidth, upper: envelope.upperBandwidth };
}

function span(widths: readonly Widths[]): number {
  return Math.max(...widths.map(({ lower, upper }) => lower + upper));
}

function jointPattern(operands: readonly Analysed[]): Matrix {
  const [{ matrix }] = operands;
  const pattern = new Triplets(matrix.rows, matrix.cols, "real");
  for (const each of operands)
    forEachNonzero(each.matrix, (row, col) => pattern.add(row, col, 1, 0));
  return pattern.toSparse();
}
