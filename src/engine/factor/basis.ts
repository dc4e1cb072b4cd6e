import { fill } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { applyReflectors } from "../kernels/reflectors";
import type { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import { householderQr } from "./qr";

/** Overwrites all but the first `known` columns, which are orthonormal, so that all are. */
export function extendBasis(basis: Dense, known: number): void {
  if (known === basis.cols) return;
  scoped(() => {
    const rest = basis.columnRange(known, basis.cols);
    fill(rest, 0);
    fill(rest.block(known, 0).diagonal(), 1);
    applyReflectors(rest, householderQr(clone(basis.columnRange(0, known))));
  });
}
