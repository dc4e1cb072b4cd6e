import { addScaled, copy, fill, scale } from "../kernels/entrywise";
import { multiplyAddLower, multiplyHermitianVector } from "../kernels/hermitian";
import { kernels } from "../kernels/instance";
import { dot } from "../kernels/matrix-vector";
import { availableThreads, defineTask } from "../kernels/pool";
import { multiplyAdd, productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";

interface Signatures {
  addSymmetricPair(
    ...values: [y: number, z: number, a: number, stride: number, order: number, number, number]
  ): void;
}

/** Columns of updates that wait; each pair of reflections adds four. */
const CAPACITY = 32;
/** From this order on, a plane repays a thread. */
const LEAST_SHARED_ORDER = 100;
/** From this many threads on, each plane is divided among them all. */
const MANY_THREADS = 4;

/**
 * A complex symmetric matrix A − L·Rᵀ under pairs of real reflections, which act on each plane by
 * itself. Their updates wait in the planes of L and R until there are enough for a matrix product.
 * A is held in its lower triangle. Unlike a panel of the Hermitian reduction, it lets the caller
 * change leading columns between reflections.
 */
export class DelayedSymmetric {
  private readonly left: Dense;
  private readonly right: Dense;
  private used = 0;

  constructor(private readonly a: Dense) {
    this.left = Dense.allocate(a.rows, CAPACITY, "complex");
    this.right = Dense.allocate(a.rows, CAPACITY, "complex");
  }

  /**
   * Applies I − τvvᵀ for each of V's two columns in turn, on both sides of the trailing block of
   * their order, and brings that block's first two columns up to date. Earlier ones are so already.
   */
  reflect(v: Dense, [first, second]: readonly number[]): void {
    const threads = availableThreads();
    const parts = threads > 1 && threads < MANY_THREADS && v.rows >= LEAST_SHARED_ORDER ? 2 : 1;
    const [a, left, right] = this.trailing(this.a.rows - v.rows);
    sharedPlanes.run(parts, a, left, right, this.used, v, first, second);
    this.used = (this.used % CAPACITY) + 4;
  }

  /** Brings every column from `from` on up to date. */
  flush(from: number): void {
    for (const index of [0, 1]) {
      const [a, left, right] = this.trailing(from).map((view) => view.planes()[index]);
      applyUpdates(a, left, right, this.used);
    }
    this.used = 0;
  }

  private trailing(from: number): Dense[] {
    return [this.a.block(from, from), this.left.block(from, 0), this.right.block(from, 0)];
  }
}

/** A thread that keeps to one plane keeps it in its cache, and meets the other once a step. */
const sharedPlanes = defineTask(
  "symmetric-planes",
  (part, parts, a: Dense, l: Dense, r: Dense, used: number, v: Dense, ...taus: number[]) => {
    for (let index = part; index < 2; index += parts) {
      const [plane, left, right] = [a, l, r].map((view) => view.planes()[index]);
      if (used === CAPACITY) applyUpdates(plane, left, right, used);
      reflectPlane(plane, left, right, used % CAPACITY, v, taus);
    }
  },
  (a) => 4 * a.rows,
);

function applyUpdates(a: Dense, left: Dense, right: Dense, used: number): void {
  if (used === 0) return;
  multiplyAddLower(a, left.columnRange(0, used), right.columnRange(0, used).transpose(), -1);
}

/** With x = τ·A·v and w = x − ½τ(xᵀv)·v, a reflection takes away vwᵀ + wvᵀ. */
function reflectPlane(
  a: Dense,
  left: Dense,
  right: Dense,
  used: number,
  vectors: Dense,
  taus: readonly number[],
): void {
  const images = multiplyPair(a, vectors);
  taus.forEach((tau, j) => {
    const [v, w, at] = [vectors.column(j), images.column(j), used + 2 * j];
    const shares = productOf(right.columnRange(0, at).transpose(), v);
    multiplyAdd(w, left.columnRange(0, at), shares, -1);
    scale(w, tau);
    addScaled(w, v, (-tau * dot(w, v).re) / 2);
    copy(left.column(at), v);
    copy(left.column(at + 1), w);
    copy(right.column(at), w);
    copy(right.column(at + 1), v);
  });
  const [l, r] = [left, right].map((side) => side.columnRange(0, used + 4));
  for (const col of [0, 1]) {
    multiplyAdd(a.column(col, col), l.block(col, 0), r.row(col).transpose(), -1);
  }
  fill(l.rowRange(0, 2), 0);
  fill(r.rowRange(0, 2), 0);
}

/** Allocates A·X for two columns: in one pass, unless there are threads to share two. */
function multiplyPair(a: Dense, x: Dense): Dense {
  const y = Dense.zeros(a.rows, 2);
  if (availableThreads() >= MANY_THREADS) {
    for (const j of [0, 1]) multiplyHermitianVector(y.column(j), a, x.column(j));
    return y;
  }
  const [z, v] = [y.column(1).address, x.column(1).address];
  const { addSymmetricPair } = kernels<Signatures>();
  addSymmetricPair(y.address, z, a.address, 8 * a.colStride, a.rows, x.address, v);
  return y;
}
