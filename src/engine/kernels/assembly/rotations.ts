import { multiplyAdd, multiplySubtract } from "./support/lanes";

function rotatePair(x: usize, y: usize, c: v128, s: v128): void {
  const first = v128.load(x);
  const second = v128.load(y);
  v128.store(x, multiplyAdd(f64x2.mul(c, first), s, second));
  v128.store(y, multiplySubtract(f64x2.mul(c, second), s, first));
}

/**
 * Applies rotations, in order, to a packed strip whose columns hold 16 rows each. That many
 * hide the wait for the column that the previous rotation has just stored.
 * A record is two 32-bit column numbers, then the cosine and the sine.
 */
export function rotateStrip(strip: usize, firstColumn: i32, records: usize, count: i32): void {
  for (; count > 0; count--, records += 24) {
    const x = strip + ((<usize>(load<i32>(records) - firstColumn)) << 7);
    const y = strip + ((<usize>(load<i32>(records, 4) - firstColumn)) << 7);
    const c = v128.load64_splat(records, 8);
    const s = v128.load64_splat(records, 16);
    for (let at: usize = 0; at < 128; at += 64) {
      rotatePair(x + at, y + at, c, s);
      rotatePair(x + at + 16, y + at + 16, c, s);
      rotatePair(x + at + 32, y + at + 32, c, s);
      rotatePair(x + at + 48, y + at + 48, c, s);
    }
  }
}
