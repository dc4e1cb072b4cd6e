/** The Schur form of any square matrix: balance, reduce to Hessenberg form, iterate. */
import { norm, permuteColumns, scale } from "../../kernels/entrywise";
import { scoped } from "../../kernels/heap";
import type { Reflectors } from "../../kernels/reflectors";
import { Dense } from "../../matrix/dense";
import { bandSilhouette, type Observer, unobserved } from "../../observer";
import { balancingExponents, blockTriangularOrder } from "../../reduce/balance";
import {
  applyHessenbergBasis,
  formHessenbergBasis,
  reduceToHessenberg,
} from "../../reduce/hessenberg";
import { powerOfTwo, scaleToward } from "../../scalar";
import { diagonalBlock, type Range, type SchurForm, surroundings } from "./form";
import { hessenbergQr } from "./iteration";

/** How A became the block upper triangular D⁻¹PᵀAPD. */
export interface Balanced {
  /** Row i of the matrix is row order[i] of A. */
  readonly order: Int32Array;
  /** D's diagonal, unless it is the identity. */
  readonly scales?: Float64Array;
  /** The irreducible diagonal blocks. */
  readonly blocks: readonly Range[];
}

/** The part of the Hessenberg reduction's Q that acts on one diagonal block. */
export interface BlockReduction extends Range {
  readonly q: Reflectors;
}

const LARGEST_NORM = 1e300;

/** Overwrites A, whose norm is finite, with its balanced form. Without `scaling`, D = I. */
export function balance(a: Dense, scaling: boolean): Balanced {
  const { order, boundaries } = blockTriangularOrder(a);
  permuteColumns(a, order);
  permuteColumns(a.transpose(), order);
  const blocks = boundaries.slice(1).map((end, i) => ({ start: boundaries[i], end }));
  const scales = scaling ? scaleBlocks(a, blocks) : undefined;
  return { order, scales, blocks };
}

/** Brings A's norm near 1, and returns the power of two that did so. */
export function normalize(a: Dense): number {
  const factor = scaleToward(norm(a));
  scale(a, factor);
  return factor;
}

/**
 * Brings a block triangular T to Hessenberg form, and allocates the reflectors that did so.
 * Z, if there is one, starts as the identity.
 */
export function reduceBlocks(
  form: SchurForm,
  blocks: readonly Range[],
  observer: Observer = unobserved,
): BlockReduction[] {
  const { t, z } = form;
  observer.stage("hessenberg-reduction");
  const reductions: BlockReduction[] = [];
  for (const block of blocks.filter(({ start, end }) => end - start > 2)) {
    const q = reduceToHessenberg(diagonalBlock(t, block), observer);
    const { beside, above } = surroundings(form, block);
    applyHessenbergBasis(beside, q, true);
    applyHessenbergBasis(above.adjoint(), q, true);
    if (z) formHessenbergBasis(diagonalBlock(z, block), q);
    reductions.push({ ...block, q });
  }
  observer.form("hessenberg", bandSilhouette(t, 1, t.cols));
  return reductions;
}

/** A = Z·T·Zᴴ. T overwrites A, whose norm is finite, and Z is allocated. */
export function schur(a: Dense, observer: Observer = unobserved): Required<SchurForm> {
  const form = { t: a, z: Dense.identity(a.rows, a.rows, a.field) };
  observer.stage("balancing");
  const { order, blocks } = balance(a, false);
  const factor = blocks.length === a.rows ? 1 : normalize(a);
  scoped(() => reduceBlocks(form, blocks, observer));
  observer.stage("qr-iteration");
  hessenbergQr(form, { observer });
  scale(a, 1 / factor);
  restoreRows(form.z, order);
  return form;
}

/** Overwrites X with P·D·X for right vectors, or P·D⁻¹·X for left ones. */
export function undoBalancing(
  x: Dense,
  side: "left" | "right",
  { scales, order }: Balanced,
): Dense {
  scales?.forEach((size, i) => scale(x.row(i), side === "right" ? size : 1 / size));
  restoreRows(x, order);
  return x;
}

/** Moves row i to place order[i], a column at a time. */
function restoreRows(x: Dense, order: Int32Array): void {
  if (order.every((row, i) => row === i)) return;
  const { data } = x;
  for (const plane of x.planes()) {
    for (let col = 0; col < x.cols; col++) {
      const top = plane.index(0, col);
      const held = data.slice(top, top + x.rows);
      for (let i = 0; i < x.rows; i++) data[top + order[i]] = held[i];
    }
  }
}

/** Balances each diagonal block, unless the blocks off the diagonal might then overflow. */
function scaleBlocks(a: Dense, blocks: readonly Range[]): Float64Array | undefined {
  const exponents = new Int32Array(a.rows);
  for (const block of blocks.filter(({ start, end }) => end - start > 1)) {
    exponents.set(balancingExponents(diagonalBlock(a, block)), block.start);
  }
  if (exponents.every((exponent) => exponent === 0)) return undefined;
  const scales = Float64Array.from(exponents, powerOfTwo);
  const spread = Math.max(...scales) / Math.min(...scales);
  if (blocks.length > 1 && spread * norm(a) > LARGEST_NORM) return undefined;
  for (const plane of a.planes()) {
    for (let col = 0; col < a.cols; col++) {
      for (let row = 0; row < a.rows; row++) {
        plane.data[plane.index(row, col)] *= scales[col] / scales[row];
      }
    }
  }
  return scales;
}
