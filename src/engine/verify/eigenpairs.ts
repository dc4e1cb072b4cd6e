import { addScaled, copy, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { dot } from "../kernels/matrix-vector";
import { multiplyAdd, productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import { fieldOf, type Numbers } from "../matrix/matrix";
import type { Operator } from "../matrix/operator";
import { hypot } from "../scalar";
import { imageOf, probes } from "./norms";

/** ‖A·V − V·diag(values)‖, or with a second matrix, ‖A·V − B·V·diag(values)‖. */
export function eigenpairError(a: Operator, v: Dense, values: Numbers, b?: Operator): number {
  return scoped(() => {
    const x = probes(v.rows, v.cols);
    const weighted = Dense.allocate(x.rows, x.cols, fieldOf(values));
    for (let i = 0; i < x.rows; i++) {
      copy(weighted.row(i), x.row(i), { re: values.re[i], im: values.im?.[i] ?? 0 });
    }
    const field = values.im || b?.field === "complex" ? "complex" : v.field;
    const error = imageOf(a, productOf(v, x), field);
    if (b) addScaled(error, imageOf(b, productOf(v, weighted)), -1);
    else multiplyAdd(error, v, weighted, -1);
    return norm(error);
  });
}

/**
 * The largest ‖Ax − λx‖ / ‖x‖ over the columns of a complex X, each with the value that suits it
 * best, which is the one nearest its Rayleigh quotient. It overwrites X.
 */
export function largestResidual(a: Operator, x: Dense, { re, im }: Numbers): number {
  return scoped(() => {
    for (let j = 0; j < x.cols; j++) scale(x.column(j), 1 / norm(x.column(j)));
    const images = imageOf(a, x);
    let largest = 0;
    for (let j = 0; j < x.cols; j++) {
      const [vector, image] = [x.column(j), images.column(j)];
      const quotient = dot(vector, image);
      const gaps = re.map((part, i) => hypot(part - quotient.re, (im?.[i] ?? 0) - quotient.im));
      const nearest = gaps.reduce((best, gap, i) => (gap < gaps[best] ? i : best), 0);
      addScaled(image, vector, { re: -re[nearest], im: -(im?.[nearest] ?? 0) });
      largest = Math.max(largest, norm(image));
    }
    return largest;
  });
}
