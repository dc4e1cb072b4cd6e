import { addScaled, copy, norm } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiplyAdd, productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import { fieldOf, type Numbers } from "../matrix/matrix";
import type { Operator } from "../matrix/operator";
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
