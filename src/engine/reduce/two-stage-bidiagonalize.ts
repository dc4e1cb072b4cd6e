/**
 * Bidiagonalization by way of a band (Großer and Lang, 1999). The first stage does nearly all of
 * the 4mn² − 4n³/3 flops, and does them in matrix products.
 */
import { copy } from "../kernels/entrywise";
import type { Dense } from "../matrix/dense";
import { bandSilhouette, type Observer, unobserved } from "../observer";
import type { BidiagonalReduction } from "./bidiagonal";
import { bandForChase, chaseToBidiagonal } from "./bidiagonal-chase";
import { type BandReducer, reduceToUpperBand } from "./upper-band";

export interface TwoStagePlan {
  readonly width: number;
  /** Whether the reduction must be able to transform back. */
  readonly vectors: boolean;
  readonly firstStage?: BandReducer;
}

/** Takes what `bidiagonalize` takes, and likewise leaves its reflectors in A. */
export function bidiagonalizeInTwoStages(
  a: Dense,
  plan: TwoStagePlan,
  observer: Observer = unobserved,
): BidiagonalReduction {
  const order = a.cols;
  const clipped = (width: number): number => Math.max(1, Math.min(width, order - 1));
  observer.stage("band-reduction");
  const first = (plan.firstStage ?? reduceToUpperBand)(a, clipped(plan.width), observer);
  const width = clipped(first.width);
  observer.form("band", bandSilhouette(a, 0, width));
  const band = bandForChase(order, width, a.field);
  for (let j = 0; j < order; j++) {
    const top = Math.max(0, j - width);
    copy(band.entries.block(top, j, j + 1 - top, 1), first.band.block(top, j, j + 1 - top, 1));
  }
  const second = chaseToBidiagonal(band, plan.vectors, observer);
  return {
    ...second,
    applyLeft(target, onProgress) {
      second.applyLeft(target, onProgress);
      first.applyLeft(target);
    },
    applyRight(target, onProgress) {
      second.applyRight(target, onProgress);
      first.applyRight(target);
    },
  };
}
