/** Singular values of a square band, and of the quotient of two. Only vectors take n² memory. */
import { Unsuitable } from "../errors";
import { modulusAt } from "../factor/pivoting";
import { copy, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { productOf } from "../kernels/product";
import { Band, copyBand, reversed } from "../matrix/band";
import { Dense } from "../matrix/dense";
import { type Field, fieldOf, type Matrix } from "../matrix/matrix";
import { bandSilhouette, type Observer } from "../observer";
import { bandForChase, chaseToBidiagonal } from "../reduce/bidiagonal-chase";
import { scaleToward } from "../scalar";
import type { SingularVectors } from "../svd/bidiagonal-solver";
import { solveBidiagonalized, type Svd } from "../svd/decompose";
import type { Widths } from "./ordering";
import { BandReflector } from "./reflect";
import {
  type InversionStep,
  inversionStep,
  invertRows,
  reverseColumns,
  type TwistedFactor,
} from "./twisted";

/** The matrix Q·R, where R is an upper band whose unknowns may run backward. */
export interface UpperBand {
  readonly entries: Dense;
  readonly width: number;
  /** Q, if vectors are wanted. */
  readonly basis?: Dense;
}

/** factor·matrix = QR; or if `backward`, the same with the matrix's columns reversed. */
export function bandQr(
  matrix: Matrix,
  widths: Widths,
  factor: number,
  {
    vectors,
    backward = false,
    field = fieldOf(matrix),
  }: { vectors: boolean; backward?: boolean; field?: Field },
): UpperBand {
  const order = matrix.rows;
  const [lower, upper] = backward ? [widths.upper, widths.lower] : [widths.lower, widths.upper];
  const band = Band.zeros(order, lower, lower + upper, field);
  scoped(() => {
    const { entries } = Band.from(matrix, widths.lower, widths.upper, factor);
    copyBand(band.entries, backward ? reversed(entries) : entries, lower, upper);
  });
  const basis = vectors ? Dense.identity(order, order, field) : undefined;
  if (basis && backward) reverseColumns(basis);
  const reflector = new BandReflector(band, basis?.rows);
  for (let j = 0; j < order; j++) reflector.clearColumns(j, j, lower + 1, band.upper + 1, 1, basis);
  return { entries: band.entries, width: Math.max(0, Math.min(band.upper, order - 1)), basis };
}

/** The SVD of Q·R·Zᴴ, where Z is the identity unless it is given. */
export function upperBandSvd(
  { entries, width, basis }: UpperBand,
  observer: Observer,
  rightBasis?: Dense,
): Svd {
  const { field } = entries;
  const band = bandForChase(entries.rows, Math.max(1, width), field);
  copyBand(band.entries, entries, 0, width);
  const factor = scaleToward(norm(band.storage));
  scale(band.storage, factor);
  const plan = { vectors: basis !== undefined };
  const reduction = chaseToBidiagonal(band, plan.vectors, observer);
  const { values, vectors } = solveBidiagonalized(reduction, entries, field, plan, observer);
  if (vectors && basis) scoped(() => copy(vectors.left, productOf(basis, vectors.left)));
  if (vectors && rightBasis)
    scoped(() => copy(vectors.right, productOf(rightBasis, vectors.right)));
  return { values: values.map((value) => value / factor), vectors };
}

/** A backward R as the factor S with no twist. Throws `Unsuitable` if it is singular. */
export function untwisted({ entries, width }: UpperBand): TwistedFactor {
  const order = entries.rows;
  for (let j = 0; j < order; j++) {
    if (modulusAt(entries, j, j) === 0) throw new Unsuitable("singular", order - 1 - j);
  }
  const lowerHalf = Band.zeros(order, width, 0, entries.field);
  copyBand(lowerHalf.entries, entries.adjoint(), width, 0);
  return { twist: 0, lowerHalf, upperHalf: lowerHalf.part(0, 0) };
}

/**
 * The SVD of G·S⁻¹ for a backward G, without forming it (Rippl, 2020). Each block of S⁻¹ raises a
 * bulge, which QR and LQ factorizations in turn chase out through the nearer corner.
 *
 * @param right what the right vectors are multiplied by, with its columns running backward.
 */
export function quotientSvd(
  g: UpperBand,
  s: TwistedFactor,
  block: number | undefined,
  right: Dense | undefined,
  observer: Observer,
): Svd {
  const { rows: order, field } = g.entries;
  const width = Math.max(1, g.width, s.lowerHalf.lower);
  const rows = Math.min(block ?? width, Math.max(1, order));
  const room = width + rows + s.lowerHalf.lower;
  const bases = g.basis && right && { left: g.basis, right };
  observer.stage("crawford-reduction");
  let { entries } = g;
  // Each half is reduced with its corner last, so G is first a lower band and then an upper one.
  for (const lower of [width, 0]) {
    const band = Band.zeros(order, room, room, field);
    copyBand(band.entries, reversed(entries), lower && g.width, width - lower);
    if (bases) [bases.left, bases.right].forEach(reverseColumns);
    const [half, count] = lower ? [s.lowerHalf, order - s.twist] : [s.upperHalf, s.twist];
    const reflector = new BandReflector(band, bases && order);
    for (let index = 0; index * rows < count; index++) {
      const step = inversionStep(half, order, count, rows, index);
      scoped(() => invertColumns(band, half, step, lower, width - lower));
      const factorizations = chase(reflector, step, { lower, upper: width - lower }, bases);
      observer.step("crawford-factorizations", factorizations);
      observer.count("crawford-step", factorizations);
      observer.progress(((lower ? 0 : order - count) + index * rows) / order);
    }
    entries = band.entries;
  }
  observer.form("crawford-band", bandSilhouette(entries, width, 0));
  return upperBandSvd({ entries, width, basis: g.basis }, observer, right);
}

function invertColumns(
  band: Band,
  half: Band,
  step: InversionStep,
  lower: number,
  upper: number,
): void {
  const top = Math.max(0, step.first - upper);
  const height = Math.min(band.order, step.end + lower) - top;
  const place = band.entries.block(top, step.first, height, step.end - step.first);
  const rows = Dense.allocate(place.cols, place.rows, band.field);
  copy(rows, place.adjoint());
  invertRows(rows, half, band.order, step);
  copy(place, rows.adjoint());
}

/** Returns the number of factorizations. */
function chase(
  reflector: BandReflector,
  { first, end }: InversionStep,
  { lower, upper }: Widths,
  bases?: SingularVectors,
): number {
  const [size, width] = [end - first, lower + upper];
  for (let col = first, count = 0; ; col += width, count += 2) {
    const row = col + lower;
    if (!reflector.clearColumns(row, col, size, size + width, size, bases?.left)) return count;
    if (!reflector.clearRows(row, col + width, size + width, size, size, bases?.right))
      return count + 1;
  }
}
