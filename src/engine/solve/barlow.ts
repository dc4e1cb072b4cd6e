/**
 * Least squares by Barlow's bidiagonalization (Bosner, 2006). Its U is not orthogonal, but it is
 * the lower part of a product of reflectors that is (Björck and Paige, 1992). Applying the columns
 * one after another applies that product, and so is backward stable where Uᴴb is not.
 */
import { scoped } from "../kernels/heap";
import { multiplyAdd } from "../kernels/product";
import { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import type { Observer } from "../observer";
import { barlow } from "../reduce/barlow";
import { divideAndConquer } from "../svd/divide-conquer";
import { formBySvd, nestedBasis, type OrthogonalForm, sweptCoordinates } from "./orthogonal";

/** Overwrites a tall A of norm near 1. Values up to `tolerance` times the largest count as zero. */
export function formByBarlow(a: Dense, tolerance: number, observer: Observer): OrthogonalForm {
  const reduction = barlow(a, observer);
  const [left, right] = [0, 1].map(() => Dense.identity(a.cols, a.cols, a.field));
  const inner = { left: left.realPlane(), right: right.realPlane() };
  const values = divideAndConquer(reduction, inner, observer);
  reduction.applyRight(right);
  const rank = values.filter((value) => value > tolerance * values[0]).length;
  const form = formBySvd(values.subarray(0, rank), { left, right });
  const u = reduction.basis;
  const swept = { coordinates: sweptCoordinates(u), combine: (y: Dense) => sweepBack(u, y) };
  return {
    ...form,
    left: nestedBasis(swept, form.left),
    pivots: values,
    threshold: values[rank] ?? 0,
  };
}

/** Allocates U·Y, last column first, taking out what the later ones have put along each. */
function sweepBack(u: Dense, y: Dense): Dense {
  const x = Dense.zeros(u.rows, y.cols, y.field);
  for (let k = u.cols - 1; k >= 0; k--) {
    scoped(() => {
      const weights = clone(y.row(k));
      multiplyAdd(weights, u.column(k).adjoint(), x, -1);
      multiplyAdd(x, u.column(k), weights);
    });
  }
  return x;
}
