import { Dense } from "../matrix/dense";
import { hypot, powerOfTwo, SMALLEST_NORMAL } from "../scalar";
import { copy, fill } from "./entrywise";
import { allocate, allocateDoubles, heap } from "./heap";
import { kernels } from "./instance";
import { defineTask, partsFor, shareStart } from "./pool";

interface Signatures {
  rotateStrip(strip: number, firstColumn: number, records: number, count: number): void;
}

const STRIP_ROWS = 16;
const RECORD_DOUBLES = 3;
/** Sweeps over all the columns that one batch holds, to repay packing the strips. */
const SWEEPS_PER_BATCH = 24;
const GRAIN = 20_000;
const RESCALE = powerOfTwo(200);

/** A plane rotation, which maps (x, y) to (cx + sy, cy − sx). It is reused within hot loops. */
export class Rotation {
  cosine = 1;
  sine = 0;

  /** Becomes the rotation that maps (f, g) to (r, 0), and returns r. */
  eliminate(f: number, g: number): number {
    if (g === 0) {
      this.cosine = 1;
      this.sine = 0;
      return f;
    }
    const r = hypot(f, g);
    // A subnormal r has too few digits to make c² + s² equal 1.
    if (r < SMALLEST_NORMAL) return this.eliminate(f * RESCALE, g * RESCALE) / RESCALE;
    this.cosine = f / r;
    this.sine = g / r;
    return r;
  }
}

/**
 * Rotations of pairs of columns, gathered and applied in bulk to each of `targets`, which
 * have equally many columns. To rotate rows, pass a transpose. Call `flush` before reading one.
 */
export class RotationSequence {
  private readonly records: Float64Array;
  private readonly columns: Int32Array;
  private count = 0;
  private first = Infinity;
  private last = -1;

  constructor(private readonly targets: readonly Dense[]) {
    const capacity = Math.max(1, SWEEPS_PER_BATCH * (targets[0]?.cols ?? 0));
    this.records = allocateDoubles(RECORD_DOUBLES * capacity);
    this.columns = new Int32Array(this.records.buffer, this.records.byteOffset, 6 * capacity);
  }

  /** Columns (x, y) become (cx + sy, cy − sx). */
  add(x: number, y: number, cosine: number, sine: number): void {
    if (this.targets.length === 0) return;
    const at = RECORD_DOUBLES * this.count++;
    this.columns[2 * at] = x;
    this.columns[2 * at + 1] = y;
    this.records[at + 1] = cosine;
    this.records[at + 2] = sine;
    this.first = Math.min(this.first, x, y);
    this.last = Math.max(this.last, x, y);
    if (at + RECORD_DOUBLES === this.records.length) this.flush();
  }

  flush(): void {
    const { count, first, last, records } = this;
    if (count === 0) return;
    for (const plane of this.targets.flatMap((target) => target.planes())) {
      const touched = plane.columnRange(first, last + 1);
      sharedStrips.run(partsFor(count * plane.rows, GRAIN), touched, first, records, count);
    }
    this.count = 0;
    this.first = Infinity;
    this.last = -1;
  }
}

/** Rows are independent, so each strip of them meets every rotation while it is in the cache. */
const sharedStrips = defineTask(
  "rotation-sequence",
  (part, parts, target: Dense, firstColumn: number, records: Float64Array, count: number) => {
    const offset = allocate(STRIP_ROWS * target.cols);
    const strip = new Dense(heap(), offset, STRIP_ROWS, target.cols, 1, STRIP_ROWS);
    const end = shareStart(target.rows, part + 1, parts, STRIP_ROWS);
    for (let top = shareStart(target.rows, part, parts, STRIP_ROWS); top < end; top += STRIP_ROWS) {
      const rows = target.rowRange(top, Math.min(end, top + STRIP_ROWS));
      if (rows.rows < STRIP_ROWS) fill(strip, 0);
      copy(strip.rowRange(0, rows.rows), rows);
      kernels<Signatures>().rotateStrip(strip.address, firstColumn, records.byteOffset, count);
      copy(rows, strip.rowRange(0, rows.rows));
    }
  },
  (target) => STRIP_ROWS * target.cols,
);
