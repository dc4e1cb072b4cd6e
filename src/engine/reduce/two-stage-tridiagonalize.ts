/**
 * Tridiagonalization by way of a band (Bischof, Lang and Sun, 2000). The first stage does nearly all
 * of the 4n³/3 flops, and does them in matrix products.
 */
import { factorPanel as householderPanel } from "../factor/qr";
import { copy, norm } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiplyAddLower, multiplyHermitian } from "../kernels/hermitian";
import { multiply, multiplyAdd, productOf } from "../kernels/product";
import { applyReflectors, type BlockReflector, type Reflectors } from "../kernels/reflectors";
import { Band } from "../matrix/band";
import { Dense } from "../matrix/dense";
import { bandSilhouette, type Observer, unobserved } from "../observer";
import { chaseRoom, chaseToTridiagonal } from "./hermitian-chase";
import type { TridiagonalReduction } from "./tridiagonal";

export interface TwoStagePlan {
  /** The band's half-bandwidth. */
  readonly width: number;
  /** Whether the reduction must be able to transform back. */
  readonly vectors: boolean;
  /** The QR factorization of a panel, in place; by default, Householder's. */
  readonly factorPanel?: (panel: Dense) => BlockReflector;
}

/** Below this share of the norm, what lies outside the band is lost in cancellation. */
const SMALLEST_MEASURED = 1e-6;

/** Takes what `tridiagonalize` takes, and likewise leaves its reflectors in A. */
export function tridiagonalizeInTwoStages(
  a: Dense,
  plan: TwoStagePlan,
  observer: Observer = unobserved,
): TridiagonalReduction {
  const order = a.rows;
  const width = Math.max(1, Math.min(plan.width, order - 1));
  const q = reduceToBand(a, { ...plan, width }, observer);
  const band = Band.zeros(order, chaseRoom(width), 0, a.field);
  for (let j = 0; j < order; j++) {
    const length = Math.min(width + 1, order - j);
    copy(band.entries.block(j, j, length, 1), a.block(j, j, length, 1));
  }
  const chase = chaseToTridiagonal(band, width, plan.vectors, observer);
  return {
    ...chase,
    transformBack(target, onProgress) {
      chase.transformBack(target, (fraction) => onProgress?.(fraction / 2));
      const how = { onProgress: (fraction: number) => onProgress?.((1 + fraction) / 2) };
      applyReflectors(target.block(width, 0), q, how);
    },
  };
}

/** Each panel's R stays in the band, and its reflectors, which act on rows b and on, below it. */
export function reduceToBand(a: Dense, plan: TwoStagePlan, observer: Observer): Reflectors {
  const { width, factorPanel = householderPanel } = plan;
  const below = Math.max(0, a.rows - width);
  const tau = Dense.zeros(below, 1, a.field);
  observer.stage("band-reduction");
  const whole = squaresWithin(a, a.rows) || 1;
  let finished = 0;
  for (let start = 0; start + 1 < below; start += width) {
    scoped(() => {
      const block = factorPanel(a.block(start + width, start, below - start, width));
      copy(tau.rowRange(start, start + block.t.rows), block.t.diagonal());
      reflectBothSides(a.block(start + width, start + width), block);
    });
    finished += squaresWithin(a.block(start, start, a.rows - start, width), width);
    const inside = finished + squaresWithin(a.block(start + width, start + width), width);
    const outside = Math.sqrt(1 - inside / whole);
    observer.step("outside-band", outside > SMALLEST_MEASURED ? outside : NaN);
    observer.progress(1 - (1 - (start + width) / a.rows) ** 3);
  }
  observer.form("band", bandSilhouette(a, width, width));
  return { vectors: a.block(width, 0, below, below), tau };
}

/** M = QᴴMQ = M − ZVᴴ − VZᴴ, where X = M·V·T and Z = X − ½·V·TᴴVᴴX. */
function reflectBothSides(m: Dense, { v, t }: BlockReflector): void {
  const width = v.cols;
  // Side by side as V, Z, V, they give both factors of the update without a copy.
  const columns = Dense.allocate(v.rows, 3 * width, v.field);
  const z = columns.columnRange(width, 2 * width);
  const weighted = columns.columnRange(0, width);
  multiply(weighted, v, t);
  multiplyHermitian(z, m, weighted);
  multiplyAdd(z, v, productOf(weighted.adjoint(), z), -0.5);
  copy(columns.columnRange(0, width), v);
  copy(columns.block(0, 2 * width), v);
  multiplyAddLower(m, columns.columnRange(0, 2 * width), columns.block(0, width).adjoint(), -1);
}

/** The sum of the squares up to `width` places from the diagonal, with their mirror images. */
function squaresWithin(a: Dense, width: number): number {
  const { data, offset, colStride, imaginaryOffset } = a;
  const uncut = Math.max(0, Math.min(a.cols, a.rows - width));
  let sum = norm(new Dense(data, offset + 1, width, uncut, 1, colStride + 1, imaginaryOffset)) ** 2;
  for (let j = uncut; j < a.cols; j++) sum += norm(a.column(j, j + 1)) ** 2;
  return 2 * sum + norm(a.diagonal()) ** 2;
}
