// C += α·A·B over panels (Goto and van de Geijn, 2008).
//
// A is packed into slivers of four rows, laid out in the order that the tile loop reads them and
// padded with zeros:
//
//     a00 a10 a20 a30 | a01 a11 a21 a31 | ...
//
// B's entries are read one at a time, so contiguous columns serve as they are.
// A 4 × 4 tile of C takes eight of the sixteen vector registers; larger tiles spill on Node 20.

import { addTo, multiplyAdd } from "./support/lanes";

/** Steps in a turn of the tile loop. A V8 new enough to fuse unrolls the loop better itself. */
const STEPS = ASC_FEATURE_RELAXED_SIMD ? 1 : 2;
const TURN: usize = 8 * STEPS;

/** Packs `count` lines of `depth` entries. `across` steps between lines, `along` within one. */
export function packSlivers(
  packed: usize,
  source: usize,
  count: i32,
  depth: i32,
  across: usize,
  along: usize,
): void {
  const whole = count & ~3;
  const sliverBytes = (<usize>depth) << 5;
  if (across === 8) {
    // Read each source column once, from top to bottom.
    for (let p = 0; p < depth; p++) {
      let from = source + <usize>p * along;
      let to = packed + ((<usize>p) << 5);
      for (let i = 0; i < whole; i += 4, from += 32, to += sliverBytes) {
        v128.store(to, v128.load(from));
        v128.store(to, v128.load(from, 16), 16);
      }
    }
  } else {
    let to = packed;
    for (let i = 0; i < whole; i += 4) {
      let from = source + <usize>i * across;
      let p = 0;
      for (; along === 8 && p + 2 <= depth; p += 2, from += 16, to += 64) {
        const first = v128.load(from);
        const second = v128.load(from + across);
        const third = v128.load(from + 2 * across);
        const fourth = v128.load(from + 3 * across);
        v128.store(to, v128.shuffle<f64>(first, second, 0, 2));
        v128.store(to, v128.shuffle<f64>(third, fourth, 0, 2), 16);
        v128.store(to, v128.shuffle<f64>(first, second, 1, 3), 32);
        v128.store(to, v128.shuffle<f64>(third, fourth, 1, 3), 48);
      }
      for (; p < depth; p++, from += along, to += 32) {
        store<f64>(to, load<f64>(from));
        store<f64>(to, load<f64>(from + across), 8);
        store<f64>(to, load<f64>(from + 2 * across), 16);
        store<f64>(to, load<f64>(from + 3 * across), 24);
      }
    }
  }
  if (whole === count) return;
  let to = packed + <usize>(whole >> 2) * sliverBytes;
  for (let p = 0; p < depth; p++) {
    for (let i = whole; i < whole + 4; i++, to += 8) {
      store<f64>(to, i < count ? load<f64>(source + <usize>i * across + <usize>p * along) : 0);
    }
  }
}

function addColumn(c: usize, alpha: v128, top: v128, bottom: v128): void {
  v128.store(c, multiplyAdd(v128.load(c), alpha, top));
  v128.store(c, multiplyAdd(v128.load(c, 16), alpha, bottom), 16);
}

/**
 * The microkernel: adds α times the product of `count` ≥ 1 slivers and four columns to as many
 * 4 × 4 tiles, one below the other, and the same to the tiles `twin` bytes on, unless that is 0.
 */
export function addTiles(
  c: usize,
  stride: usize,
  twin: usize,
  count: i32,
  sliver: usize,
  b: usize,
  across: usize,
  depth: i32,
  alpha: f64,
): void {
  do {
    let a = sliver;
    let left = depth;
    let b0 = b;
    let b1 = b0 + across;
    let b2 = b1 + across;
    let b3 = b2 + across;
    let top0 = f64x2.splat(0);
    let top1 = top0;
    let top2 = top0;
    let top3 = top0;
    let bottom0 = top0;
    let bottom1 = top0;
    let bottom2 = top0;
    let bottom3 = top0;
    for (; ; left -= STEPS, a += 4 * TURN, b0 += TURN, b1 += TURN, b2 += TURN, b3 += TURN) {
      let top = v128.load(a);
      let bottom = v128.load(a, 16);
      let factor = v128.load64_splat(b0);
      top0 = multiplyAdd(top0, top, factor);
      bottom0 = multiplyAdd(bottom0, bottom, factor);
      factor = v128.load64_splat(b1);
      top1 = multiplyAdd(top1, top, factor);
      bottom1 = multiplyAdd(bottom1, bottom, factor);
      factor = v128.load64_splat(b2);
      top2 = multiplyAdd(top2, top, factor);
      bottom2 = multiplyAdd(bottom2, bottom, factor);
      factor = v128.load64_splat(b3);
      top3 = multiplyAdd(top3, top, factor);
      bottom3 = multiplyAdd(bottom3, bottom, factor);
      if (left === 1) break;
      if (STEPS === 2) {
        top = v128.load(a, 32);
        bottom = v128.load(a, 48);
        factor = v128.load64_splat(b0, 8);
        top0 = multiplyAdd(top0, top, factor);
        bottom0 = multiplyAdd(bottom0, bottom, factor);
        factor = v128.load64_splat(b1, 8);
        top1 = multiplyAdd(top1, top, factor);
        bottom1 = multiplyAdd(bottom1, bottom, factor);
        factor = v128.load64_splat(b2, 8);
        top2 = multiplyAdd(top2, top, factor);
        bottom2 = multiplyAdd(bottom2, bottom, factor);
        factor = v128.load64_splat(b3, 8);
        top3 = multiplyAdd(top3, top, factor);
        bottom3 = multiplyAdd(bottom3, bottom, factor);
        if (left === 2) break;
      }
    }
    const scale = f64x2.splat(alpha);
    for (let tile = c; ; tile += twin) {
      addColumn(tile, scale, top0, bottom0);
      addColumn(tile + stride, scale, top1, bottom1);
      addColumn(tile + 2 * stride, scale, top2, bottom2);
      addColumn(tile + 3 * stride, scale, top3, bottom3);
      if (tile === c + twin) break;
    }
    c += 32;
    sliver += (<usize>depth) << 5;
  } while (--count > 0);
}

/**
 * Adds α times the product of a packed panel and B's columns to C, and to its twin. Ragged tiles
 * pass through `spare`. Four columns of B must be readable, even if it has fewer.
 */
export function addPanelProduct(
  c: usize,
  stride: usize,
  twin: usize,
  rows: i32,
  cols: i32,
  depth: i32,
  a: usize,
  b: usize,
  across: usize,
  alpha: f64,
  spare: usize,
): void {
  const lineBytes = (<usize>depth) << 3;
  for (let j = 0; j < cols; j += 4) {
    const first = max(0, min(j, cols - 4));
    const right = b + <usize>first * across;
    const column = c + <usize>first * stride;
    const whole = j + 4 <= cols ? rows >> 2 : 0;
    if (whole > 0) addTiles(column, stride, twin, whole, a, right, across, depth, alpha);
    for (let i = 4 * whole; i < rows; i += 4) {
      const left = a + <usize>i * lineBytes;
      const tile = column + ((<usize>i) << 3);
      for (let at: usize = 0; at < 128; at += 16) v128.store(spare + at, f64x2.splat(0));
      addTiles(spare, 32, 0, 1, left, right, across, depth, alpha);
      for (let q = <usize>(j - first); q < <usize>min(4, cols); q++) {
        for (let p: usize = 0; p < <usize>min(4, rows - i); p++) {
          const term = load<f64>(spare + 32 * q + 8 * p);
          addTo(tile + q * stride + 8 * p, term);
          if (twin) addTo(tile + twin + q * stride + 8 * p, term);
        }
      }
    }
  }
}
