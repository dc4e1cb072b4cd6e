// C += α·A·B over packed panels (Goto and van de Geijn, 2008).
//
// A is packed into slivers of four rows and B into slivers of four columns, each laid out in
// the order that the tile loop reads it, and padded with zeros:
//
//     a00 a10 a20 a30 | a01 a11 a21 a31 | ...        b00 b01 b02 b03 | b10 b11 b12 b13 | ...
//
// A 4 × 4 tile of C takes eight of the sixteen vector registers; larger tiles spill on Node 20.

import { addTo, multiplyAdd } from "./support/lanes";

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
      for (let p = 0; p < depth; p++, from += along, to += 32) {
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

/** The microkernel: adds α times the product of two slivers to a 4 × 4 tile. */
export function addTile(c: usize, stride: usize, a: usize, b: usize, depth: i32, alpha: f64): void {
  let top0 = f64x2.splat(0);
  let top1 = top0;
  let top2 = top0;
  let top3 = top0;
  let bottom0 = top0;
  let bottom1 = top0;
  let bottom2 = top0;
  let bottom3 = top0;
  const end = a + ((<usize>depth) << 5);
  do {
    const top = v128.load(a);
    const bottom = v128.load(a, 16);
    let factor = v128.load64_splat(b);
    top0 = multiplyAdd(top0, top, factor);
    bottom0 = multiplyAdd(bottom0, bottom, factor);
    factor = v128.load64_splat(b, 8);
    top1 = multiplyAdd(top1, top, factor);
    bottom1 = multiplyAdd(bottom1, bottom, factor);
    factor = v128.load64_splat(b, 16);
    top2 = multiplyAdd(top2, top, factor);
    bottom2 = multiplyAdd(bottom2, bottom, factor);
    factor = v128.load64_splat(b, 24);
    top3 = multiplyAdd(top3, top, factor);
    bottom3 = multiplyAdd(bottom3, bottom, factor);
    a += 32;
    b += 32;
  } while (a !== end);
  const scale = f64x2.splat(alpha);
  addColumn(c, scale, top0, bottom0);
  addColumn(c + stride, scale, top1, bottom1);
  addColumn(c + 2 * stride, scale, top2, bottom2);
  addColumn(c + 3 * stride, scale, top3, bottom3);
}

/** Adds α times the product of two packed panels to C. Ragged tiles pass through `spare`. */
export function addPanelProduct(
  c: usize,
  stride: usize,
  rows: i32,
  cols: i32,
  depth: i32,
  a: usize,
  b: usize,
  alpha: f64,
  spare: usize,
): void {
  const lineBytes = (<usize>depth) << 3;
  for (let j = 0; j < cols; j += 4) {
    const right = b + <usize>j * lineBytes;
    for (let i = 0; i < rows; i += 4) {
      const left = a + <usize>i * lineBytes;
      const tile = c + <usize>j * stride + ((<usize>i) << 3);
      if (i + 4 <= rows && j + 4 <= cols) {
        addTile(tile, stride, left, right, depth, alpha);
        continue;
      }
      for (let at: usize = 0; at < 128; at += 16) v128.store(spare + at, f64x2.splat(0));
      addTile(spare, 32, left, right, depth, alpha);
      for (let q: usize = 0; q < <usize>min(4, cols - j); q++) {
        for (let p: usize = 0; p < <usize>min(4, rows - i); p++) {
          addTo(tile + q * stride + 8 * p, load<f64>(spare + 32 * q + 8 * p));
        }
      }
    }
  }
}
