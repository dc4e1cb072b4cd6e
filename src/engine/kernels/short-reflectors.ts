import { Dense } from "../matrix/dense";
import type { Field } from "../matrix/matrix";
import { copy } from "./entrywise";
import { allocate, heap, scoped } from "./heap";
import { kernels } from "./instance";
import { defineTask, shareStart } from "./pool";

type Planes = [address: number, toImaginary: number];
type Lines = [...Planes, across: number, along: number, count: number];
type Window = [...Planes, stride: number, order: number];

interface Signatures {
  reflectLines(...values: [...Lines, sign: number, records: number, count: number]): void;
  recordReflector(...values: [record: number, position: number, ...Planes, length: number]): void;
  chaseBulge(...values: [...Window, from: number, to: number, seed: number, record: number]): void;
}

const RECORD_BYTES = 48;
/** Rows that meet every reflector of a sequence while they are in the first cache. */
const STRIP_ROWS = 32;
/** Reflectors times rows in one part. */
const GRAIN = 64_000;

/**
 * A product P = P₁P₂⋯ of Hermitian reflectors, each of two or three neighbouring coordinates.
 * A reflector's position is the first of those. Targets are column-major, and not conjugate views.
 */
export class ShortReflectors {
  /** Room for the vector that starts a bulge. */
  readonly seed: Dense;
  private readonly records: number;
  private count = 0;

  constructor(capacity: number, field: Field) {
    this.seed = new Dense(heap(), allocate(6), 3, 1, 1, 3, field === "real" ? 0 : 3);
    this.records = 8 * allocate((capacity * RECORD_BYTES) / 8);
  }

  clear(): void {
    this.count = 0;
  }

  /** Appends the reflector that maps the contiguous vector x to β·e₁, and leaves β·e₁ in x. */
  eliminate(position: number, x: Dense): void {
    const record = this.append(1);
    kernels<Signatures>().recordReflector(record, position, x.address, plane(x), x.rows);
  }

  /**
   * Appends the reflectors at positions `from` up to `to` that move a bulge down a Hessenberg
   * window, and applies them to both sides of it. At position 0 the bulge starts from `seed`.
   */
  chase(window: Dense, from: number, to: number): void {
    const { address, colStride, rows } = window;
    const operand: Window = [address, plane(window), 8 * colStride, rows];
    kernels<Signatures>().chaseBulge(
      ...operand,
      from,
      to,
      this.seed.address,
      this.append(to - from),
    );
  }

  /** C = C·P */
  applyRight(c: Dense): void {
    reflectColumns(c, this.records, this.count);
  }

  /** C = Pᴴ·C */
  applyLeft(c: Dense): void {
    const { reflectLines } = kernels<Signatures>();
    reflectLines(c.address, plane(c), 8, 8 * c.colStride, c.cols, -1, this.records, this.count);
  }

  /**
   * The rest of a similarity, for a long sequence: `beside` becomes Pᴴ·beside, and `above` and
   * `basis` are multiplied by P. This takes fewer flops than products with P written out. The
   * calling thread does the `chore` first, which must keep off those three.
   */
  applyAround(beside: Dense, above: Dense, basis: Dense | undefined, chore: () => void): void {
    const lines = beside.cols + above.rows + (basis?.rows ?? 0);
    const parts = Math.max(1, Math.floor((lines * this.count) / GRAIN));
    sharedStrips.runAfter(chore, parts, beside, above, basis, this.records, this.count);
  }

  /** C = Pᴴ·C, for a long sequence. */
  applyLeftByStrips(c: Dense): void {
    for (let strip = 0; strip < stripsIn(c.cols); strip++) {
      reflectAdjoint(stripOf(c.adjoint(), strip), this.records, this.count);
    }
  }

  private append(count: number): number {
    this.count += count;
    return this.records + RECORD_BYTES * (this.count - count);
  }
}

function plane(view: Dense): number {
  return 8 * view.imaginaryOffset;
}

function reflectColumns(c: Dense, records: number, count: number): void {
  const { reflectLines } = kernels<Signatures>();
  reflectLines(c.address, plane(c), 8 * c.colStride, 8, c.rows, 1, records, count);
}

/** Pᴴ·C = (Cᴴ·P)ᴴ, and a packed Cᴴ has the contiguous columns that SIMD needs. */
function reflectAdjoint(adjoint: Dense, records: number, count: number): void {
  scoped(() => {
    const packed = Dense.allocate(adjoint.rows, adjoint.cols, adjoint.field);
    copy(packed, adjoint);
    reflectColumns(packed, records, count);
    copy(adjoint, packed);
  });
}

function stripsIn(rows: number): number {
  return Math.ceil(rows / STRIP_ROWS);
}

function stripOf(target: Dense, strip: number): Dense {
  return target.rowRange(strip * STRIP_ROWS, Math.min(target.rows, (strip + 1) * STRIP_ROWS));
}

const sharedStrips = defineTask(
  "short-reflectors",
  (
    part,
    parts,
    beside: Dense,
    above: Dense,
    basis: Dense | undefined,
    records: number,
    count: number,
  ) => {
    const [first, second] = [stripsIn(beside.cols), stripsIn(beside.cols) + stripsIn(above.rows)];
    const all = second + stripsIn(basis?.rows ?? 0);
    for (let at = shareStart(all, part, parts); at < shareStart(all, part + 1, parts); at++) {
      if (at < first) reflectAdjoint(stripOf(beside.adjoint(), at), records, count);
      else if (at < second) reflectColumns(stripOf(above, at - first), records, count);
      else if (basis) reflectColumns(stripOf(basis, at - second), records, count);
    }
  },
  (beside) => 2 * STRIP_ROWS * beside.rows,
);
