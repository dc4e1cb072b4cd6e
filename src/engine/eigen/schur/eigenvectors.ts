/**
 * Eigenvectors of a Schur form whose norm is near 1, by blocked back substitution.
 *
 * They come packed in a matrix of T's field. Where a real T has a pair of values, their two
 * columns hold the real and the imaginary part of the first one's vector.
 */
import { copy, norm, scale } from "../../kernels/entrywise";
import { scoped } from "../../kernels/heap";
import { defineTask, partsFor } from "../../kernels/pool";
import { multiply, multiplyAdd } from "../../kernels/product";
import { Dense } from "../../matrix/dense";
import { blockOrder, blockOrderBefore, type Range } from "./form";
import { substitute } from "./substitution";

const PANEL_WIDTH = 96;
const BLOCK_ROWS = 24;
/** Multiplications that repay a thread. */
const GRAIN = 500_000;

/**
 * Allocates the unit vectors with T·x = λ·x. They are zero below T's diagonal blocks.
 * Values that are closer than `leastGap` are treated as that far apart.
 */
export function rightEigenvectors(t: Dense, leastGap = 0): Dense {
  const x = Dense.zeros(t.rows, t.rows, t.field);
  const panels = Math.ceil(t.rows / PANEL_WIDTH);
  sharedPanels.run(partsFor(t.rows ** 3 / 6, GRAIN) > 1 ? panels : 1, t, x, leastGap);
  return x;
}

/** Allocates the unit vectors with yᴴ·T = λ·yᴴ. Read backwards, Tᴴ is a Schur form too. */
export function leftEigenvectors(t: Dense, leastGap = 0): Dense {
  const y = Dense.allocate(t.rows, t.rows, t.field);
  scoped(() => {
    copy(y, reversed(t).adjoint());
    copy(y, reversed(rightEigenvectors(y, leastGap)));
  });
  return y;
}

/** A view of the vector of eigenvalue j, which is complex for either value of a pair. */
export function eigenvectorAt(packed: Dense, t: Dense, j: number): Dense {
  const side = blockOrder(t, j) - blockOrderBefore(t, j + 1);
  if (side === 0) return packed.column(j);
  const { data, rows, colStride } = packed;
  const offset = packed.index(0, Math.min(j, j + side));
  return new Dense(data, offset, rows, 1, 1, colStride, colStride, side);
}

/** Allocates Z times packed eigenvectors, skipping the triangle of zeros that their side has. */
export function transformEigenvectors(z: Dense, packed: Dense, side: "left" | "right"): Dense {
  const order = packed.cols;
  const result = Dense.allocate(z.rows, order, packed.field);
  for (let start = 0; start < order; start += 2 * PANEL_WIDTH) {
    const end = Math.min(order, start + 2 * PANEL_WIDTH);
    const top = side === "right" ? 0 : Math.max(0, start - 1);
    const bottom = side === "right" ? Math.min(order, end + 1) : order;
    const panel = packed.block(top, start, bottom - top, end - start);
    multiply(result.columnRange(start, end), z.columnRange(top, bottom), panel);
  }
  return result;
}

function reversed(a: Dense): Dense {
  const { data, rows, cols, rowStride, colStride, imaginaryOffset } = a;
  const last = a.index(rows - 1, cols - 1);
  return new Dense(data, last, rows, cols, -rowStride, -colStride, imaginaryOffset);
}

/** `index`, or the one before it if it would cut a 2 × 2 block. */
function boundaryAt(t: Dense, index: number): number {
  return index <= 0 ? 0 : index + 1 - (index < t.rows ? blockOrderBefore(t, index + 1) : 1);
}

/** The last panels are the tallest, so they are claimed first. */
const sharedPanels = defineTask(
  "schur-eigenvectors",
  (part, parts, t: Dense, x: Dense, leastGap: number) => {
    const edge = (panels: number): number => boundaryAt(t, Math.round((t.rows * panels) / parts));
    const [start, end] = [edge(parts - part - 1), edge(parts - part)];
    for (let bottom = end, top; bottom > 0; bottom = top) {
      top = boundaryAt(t, bottom - PANEL_WIDTH);
      solveRows(t, x, { start: top, end: bottom }, { start, end }, leastGap);
    }
    for (let j = start; j < end; j += blockOrder(t, j)) {
      const vector = eigenvectorAt(x, t, j);
      scale(vector, 1 / norm(vector));
    }
  },
);

/** Finishes some rows of some vectors, and takes their part out of all the rows above. */
function solveRows(t: Dense, x: Dense, rows: Range, vectors: Range, leastGap: number): void {
  const first = Math.max(vectors.start, rows.start);
  const panel = x.columnRange(first, vectors.end);
  const eliminate = (from: number, { start, end }: Range): void => {
    const coupling = t.block(from, start, start - from, end - start);
    multiplyAdd(panel.rowRange(from, start), coupling, panel.rowRange(start, end), -1);
  };
  for (let end = rows.end, start; end > rows.start; end = start) {
    start = Math.max(rows.start, boundaryAt(t, end - BLOCK_ROWS));
    for (let j = Math.max(first, start); j < vectors.end; j += blockOrder(t, j)) {
      substitute(t, eigenvectorAt(x, t, j), j, { start, end }, leastGap);
    }
    eliminate(rows.start, { start, end });
  }
  eliminate(0, rows);
}
