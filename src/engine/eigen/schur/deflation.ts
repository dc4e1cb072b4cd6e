/** The two ways in which eigenvalues leave the active block of a Hessenberg matrix. */
import { copy } from "../../kernels/entrywise";
import { scoped } from "../../kernels/heap";
import { productOf } from "../../kernels/product";
import { Dense } from "../../matrix/dense";
import { applyHessenbergBasis, reduceToHessenberg } from "../../reduce/hessenberg";
import { type Complex, EPSILON, minus, modulus, SMALLEST_NORMAL } from "../../scalar";
import {
  blockOrderBefore,
  diagonalBlock,
  eigenvalueAt,
  magnitude,
  type Range,
  type SchurForm,
  surroundings,
} from "./form";
import { raiseBlock } from "./reorder";

/** In a matrix of norm near 1, an entry below this is dropped whatever its neighbours are. */
export const VANISHING = SMALLEST_NORMAL / EPSILON ** 2;

/** Blocks in a row that fail the test of the spike before the rest go untested. */
const MOST_FAILURES = 6;

export interface EarlyDeflation {
  readonly deflated: number;
  /** The window's other eigenvalues, which make good shifts. The best come first. */
  readonly shifts: Complex[];
}

/**
 * Where the unreduced block that ends at `end` starts. The subdiagonal entry that sets it off
 * becomes zero: it was at most `floor`, or too small to move the eigenvalues next to it.
 */
export function splitBefore(h: Dense, end: number, floor: number): number {
  for (let k = end - 1; k > 0; k--) {
    if (magnitude(h, k, k - 1) <= floor || isNegligible(h, k)) {
      h.set(k, k - 1, 0);
      return k;
    }
  }
  return 0;
}

/** Dropping c from [a b; c d] moves d by about bc / (a − d) (Ahues and Tisseur, 1997). */
function isNegligible(h: Dense, k: number): boolean {
  const c = magnitude(h, k, k - 1);
  const d = magnitude(h, k, k);
  let nearby = magnitude(h, k - 1, k - 1) + d;
  if (nearby === 0 && k > 1) nearby = magnitude(h, k - 1, k - 2);
  if (c > EPSILON * nearby) return false;
  const gap = modulus(minus(h.get(k - 1, k - 1), h.get(k, k)));
  const b = magnitude(h, k - 1, k) / nearby;
  return c * b <= Math.max(VANISHING, EPSILON * d * (gap / nearby));
}

/**
 * Aggressive early deflation (Braman, Byers and Mathias, 2002). In the Schur basis of a window at
 * the foot of the active block, the one entry to the window's left spreads into a spike. Values
 * whose part of the spike is negligible have converged, long before any subdiagonal shows it.
 */
export function deflateEarly(
  form: SchurForm,
  window: Range,
  floor: number,
  solveWindow: (window: SchurForm) => void,
): EarlyDeflation {
  return scoped(() => {
    const { t: h } = form;
    const order = window.end - window.start;
    // The spike stands in a border column, so that one reduction restores Hessenberg form.
    const bordered = Dense.zeros(order + 1, order + 1, h.field);
    const borderedBasis = Dense.identity(order + 1, order + 1, h.field);
    const [t, z] = [bordered.block(1, 1), borderedBasis.block(1, 1)];
    copy(t, diagonalBlock(h, window));
    solveWindow({ t, z });

    const link = window.start > 0 ? h.get(window.start, window.start - 1) : 0;
    const { kept, failed } = sinkConverged({ t, z }, modulus(link), floor);
    const values = Array.from({ length: kept }, (_, i) => eigenvalueAt(t, i));
    const shifts = [...values.slice(0, failed), ...values.slice(failed).reverse()];
    if (kept === order) return { deflated: 0, shifts };

    if (kept > 0) {
      copy(bordered.block(1, 0, kept, 1), z.block(0, 0, 1, kept).adjoint(), link);
      const q = reduceToHessenberg(bordered.block(0, 0, kept + 1, kept + 1));
      applyHessenbergBasis(bordered.block(0, kept + 1, kept + 1), q, true);
      applyHessenbergBasis(borderedBasis.columnRange(0, kept + 1).adjoint(), q, true);
    }
    if (window.start > 0) h.set(window.start, window.start - 1, bordered.get(1, 0));
    copy(diagonalBlock(h, window), t);
    const { beside, above, basis } = surroundings(form, window);
    for (const target of [beside.adjoint(), above, basis]) {
      if (target) scoped(() => copy(target, productOf(target, z)));
    }
    return { deflated: order - kept, shifts };
  });
}

/**
 * Tests each block at the foot, and raises those that fail out of the way. Returns the rows that
 * stay, and how many of them lead because they failed. The window's own iteration leaves the best
 * candidates lowest, so a run of failures ends the search.
 */
function sinkConverged(
  form: Required<SchurForm>,
  link: number,
  floor: number,
): { kept: number; failed: number } {
  const { t, z } = form;
  let [kept, failed] = [t.rows, 0];
  for (let run = 0; failed < kept && run < MOST_FAILURES; run++) {
    const order = blockOrderBefore(t, kept);
    const start = kept - order;
    const spike = link * Math.max(magnitude(z, 0, start), magnitude(z, 0, kept - 1));
    const size = modulus(eigenvalueAt(t, start)) || link;
    if (spike <= Math.max(floor, EPSILON * size)) [kept, run] = [start, -1];
    else failed = raiseBlock(form, start, failed) + order;
  }
  return { kept, failed };
}
