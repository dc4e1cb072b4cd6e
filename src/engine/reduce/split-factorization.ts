/**
 * Reduction to an upper band by split factorizations (Großer and Lang, 1999). Blocks of rows are
 * dealt to owners in turn, each owner reduces its own, and one more factorization merges the
 * triangles that they leave.
 */
import { permuteRows } from "../factor/pivoting";
import { householderQr } from "../factor/qr";
import { clearAboveDiagonal } from "../factor/triangular";
import { copy } from "../kernels/entrywise";
import { allocateIntegers } from "../kernels/heap";
import { defineTask } from "../kernels/pool";
import { applyReflectors, type Reflectors } from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import { invertPermutation } from "../structure/permute";
import { type BandReducer, forEachPanel } from "./upper-band";

/** Multiplies the last rows of a target by one step's Q. */
type Step = (target: Dense) => void;

/** The reflectors are kept beside A, in about as much memory again. */
export function reduceBySplitting(owners: number): BandReducer {
  return (a, width, observer) => {
    const left: Step[] = [];
    const right: Step[] = [];
    forEachPanel(a, width, observer, (start, size) => {
      left.unshift(splitFactorization(a.block(start, start), size, owners));
      if (start + size === a.cols) return;
      right.unshift(splitFactorization(a.block(start, start + size).adjoint(), size, owners));
    });
    return {
      band: a,
      width,
      applyLeft: (target) => left.forEach((step) => step(target)),
      applyRight: (target) => right.forEach((step) => step(target)),
    };
  };
}

/** M = QᴴM, with its first `width` columns made triangular. */
function splitFactorization(m: Dense, width: number, mostOwners: number): Step {
  const owners = Math.min(mostOwners, Math.ceil(m.rows / width));
  const { order, starts } = deal(m.rows, width, owners);
  const inverse = invertPermutation(order);
  const panels = Dense.allocate(m.rows, width, m.field);
  const tau = Dense.zeros(width, owners + 1, m.field);
  permuteRows(m, order);
  sharedOwners.run(owners, m, starts, panels, tau);
  permuteRows(m, inverse);
  const triangles = m.rowRange(0, Math.min(m.rows, owners * width));
  const merged = Dense.allocate(triangles.rows, width, m.field);
  triangularize(triangles, merged, tau.column(owners));

  return (target) => {
    const active = target.block(target.rows - m.rows, 0);
    applyReflectors(active.rowRange(0, merged.rows), reflectorsIn(merged, tau.column(owners)));
    permuteRows(active, order);
    for (let owner = 0; owner < owners; owner++) {
      const [own, panel] = [active, panels].map((x) =>
        x.rowRange(starts[owner], starts[owner + 1]),
      );
      applyReflectors(own, reflectorsIn(panel, tau.column(owner)));
    }
    permuteRows(active, inverse);
  };
}

/** The rows by owner, and where each owner's rows start in that order. */
function deal(
  rows: number,
  width: number,
  owners: number,
): { order: Int32Array; starts: Int32Array } {
  const order = new Int32Array(rows);
  const starts = allocateIntegers(owners + 1);
  for (let owner = 0, dealt = 0; owner < owners; starts[++owner] = dealt) {
    for (let top = owner * width; top < rows; top += owners * width) {
      for (let row = top; row < Math.min(rows, top + width); row++) order[dealt++] = row;
    }
  }
  return { order, starts };
}

const sharedOwners = defineTask(
  "split-factorization",
  (owner, _, m: Dense, starts: Int32Array, panels: Dense, tau: Dense) => {
    const [top, bottom] = [starts[owner], starts[owner + 1]];
    triangularize(m.rowRange(top, bottom), panels.rowRange(top, bottom), tau.column(owner));
  },
  (m, _, panels) => 4 * (panels.cols + 64) * (m.rows + m.cols),
);

/** Reduces as many columns of M as `panel` has, and leaves the reflectors in `panel` and `tau`. */
function triangularize(m: Dense, panel: Dense, tau: Dense): void {
  const columns = m.columnRange(0, panel.cols);
  copy(panel, columns);
  const q = householderQr(panel);
  copy(tau.rowRange(0, q.tau.rows), q.tau);
  copy(columns, panel);
  clearAboveDiagonal(columns.transpose());
  applyReflectors(m.block(0, panel.cols), q, { adjoint: true });
}

function reflectorsIn(panel: Dense, tau: Dense): Reflectors {
  const count = Math.min(panel.rows, panel.cols);
  return { vectors: panel.columnRange(0, count), tau: tau.rowRange(0, count) };
}
