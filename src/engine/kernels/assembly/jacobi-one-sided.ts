import { rotateColumnPairs } from "./jacobi-rotate";
import { modulusOf, ruleOf, setRule, storeComplexRotation } from "./support/jacobi-angle";
import { Record, Rule } from "./support/jacobi-rule";
import { multiplyAdd, multiplySubtract, sumLanes } from "./support/lanes";

/**
 * Pairs that are measured, then given their angles, then rotated. Their divisions and roots
 * overlap in the processor, and their columns stay in the cache.
 */
const GROUP = 8;

/**
 * Makes pairs of columns orthogonal in their first `rows` entries, and rotates all `height` of
 * them. Round r is the pairs from starts[r] up to starts[r + 1], of which this takes one share.
 */
export function orthogonalizeRounds(
  a: usize,
  stride: usize,
  plane: usize,
  rows: i32,
  height: i32,
  pairs: usize,
  starts: usize,
  rounds: i32,
  part: i32,
  parts: i32,
  rule: usize,
  records: usize,
): void {
  for (; rounds > 0; rounds--, starts += 4) {
    let first = load<i32>(starts);
    let end = load<i32>(starts, 4);
    if (parts > 1) {
      const length = end - first;
      end = first + (length * (part + 1)) / parts;
      first += (length * part) / parts;
    }
    for (; first < end; first += GROUP) {
      const count = min(GROUP, end - first);
      measurePairs(a, stride, plane, rows, pairs + ((<usize>first) << 3), count, records);
      findAngles(records, count, rule);
      rotateColumnPairs(
        a,
        stride,
        plane,
        height,
        records,
        keepChanges(records, count, plane, rule),
      );
    }
  }
}

/** Leaves xᴴx and yᴴy in each record's diagonal entries, and xᴴy, or its modulus if complex, as its sine. */
function measurePairs(
  a: usize,
  stride: usize,
  plane: usize,
  rows: i32,
  pairs: usize,
  count: i32,
  records: usize,
): void {
  const bytes = (<usize>rows) << 3;
  for (; count > 0; count--, pairs += 8, records += <usize>Record.Bytes) {
    let x = a + <usize>load<i32>(pairs) * stride;
    let y = a + <usize>load<i32>(pairs, 4) * stride;
    store<i64>(records, load<i64>(pairs));
    // The second half of a step is the next two rows, or the imaginary parts of the same two.
    const other = plane ? plane : 16;
    const step: usize = plane ? 16 : 32;
    let xx0 = f64x2.splat(0);
    let xx1 = xx0;
    let yy0 = xx0;
    let yy1 = xx0;
    let xy0 = xx0;
    let xy1 = xx0;
    const im = plane ? imaginaryProduct(x, y, plane, bytes) : 0;
    for (const end = x + bytes; x < end; x += step, y += step) {
      const x0 = v128.load(x);
      const y0 = v128.load(y);
      const x1 = v128.load(x + other);
      const y1 = v128.load(y + other);
      xx0 = multiplyAdd(xx0, x0, x0);
      yy0 = multiplyAdd(yy0, y0, y0);
      xy0 = multiplyAdd(xy0, x0, y0);
      xx1 = multiplyAdd(xx1, x1, x1);
      yy1 = multiplyAdd(yy1, y1, y1);
      xy1 = multiplyAdd(xy1, x1, y1);
    }
    const xx = f64x2.add(xx0, xx1);
    const yy = f64x2.add(yy0, yy1);
    const squares = f64x2.add(f64x2.shuffle(xx, yy, 0, 2), f64x2.shuffle(xx, yy, 1, 3));
    v128.store(records, squares, Record.First);
    const re = sumLanes(f64x2.add(xy0, xy1));
    store<f64>(records, plane ? modulusOf(re, im) : re, Record.Sine);
    if (!plane) continue;
    store<f64>(records, re, Record.Spare);
    store<f64>(records, im, Record.ImaginarySine);
  }
}

/** The imaginary part of xᴴy. */
function imaginaryProduct(x: usize, y: usize, plane: usize, bytes: usize): f64 {
  let plus = f64x2.splat(0);
  let minus = plus;
  for (const end = x + bytes; x < end; x += 16, y += 16) {
    plus = multiplyAdd(plus, v128.load(x), v128.load(y + plane));
    minus = multiplySubtract(minus, v128.load(x + plane), v128.load(y));
  }
  return sumLanes(f64x2.add(plus, minus));
}

function loadBoth(records: usize, field: usize): v128 {
  return v128.load64_lane(
    records + <usize>Record.Bytes + field,
    v128.load64_zero(records + field),
    1,
  );
}

function storeBoth(records: usize, field: usize, values: v128): void {
  v128.store64_lane(records + field, values, 0);
  v128.store64_lane(records + <usize>Record.Bytes + field, values, 1);
}

/**
 * Turns measurements into rotations, two at a time. Each record is left with
 * c, the real s, and the squared cosine between its columns in place of its first diagonal entry.
 * With d = (b − a)/2, r = √(d² + g²), w = |d| + r and h = √(2rw), the rotation has s = ±g/h and
 * c = w/h, which is taken as 1 − g²/(h(h + w)) for the reason that `cosineOf` gives.
 */
function findAngles(records: usize, count: i32, rule: usize): void {
  const tolerance = f64x2.splat(ruleOf(rule, Rule.Cosine) * ruleOf(rule, Rule.Cosine));
  const floor = f64x2.splat(ruleOf(rule, Rule.Floor));
  const sorts = i64x2.splat(ruleOf(rule, Rule.Exchange) === 0 ? 0 : -1);
  const one = f64x2.splat(1);
  for (; count > 0; count -= 2, records += <usize>(2 * Record.Bytes)) {
    // An odd pair out is copied, since stray subnormals in the other lane would be slow.
    if (count === 1) memory.copy(records + <usize>Record.Bytes, records, Record.Bytes);
    const a = loadBoth(records, Record.First);
    const b = loadBoth(records, Record.Second);
    const coupling = loadBoth(records, Record.Sine);
    const smaller = f64x2.pmin(a, b);
    const unit = f64x2.div(one, f64x2.pmax(a, b));
    const g = f64x2.mul(coupling, unit);
    const squared = v128.and(f64x2.mul(g, f64x2.div(coupling, smaller)), f64x2.ge(smaller, floor));
    const turns = f64x2.gt(squared, tolerance);
    const exchanges = v128.and(f64x2.lt(a, b), sorts);
    storeBoth(records, Record.First, squared);
    if (!v128.any_true(v128.or(turns, exchanges))) {
      storeBoth(records, Record.Sine, f64x2.splat(0));
      continue;
    }
    const d = f64x2.mul(f64x2.mul(f64x2.abs(f64x2.sub(b, a)), f64x2.splat(0.5)), unit);
    const gg = f64x2.mul(g, g);
    const r = f64x2.sqrt(multiplyAdd(gg, d, d));
    const w = f64x2.add(d, r);
    const h = f64x2.sqrt(f64x2.mul(f64x2.add(r, r), w));
    const sum = f64x2.add(h, w);
    const reciprocal = f64x2.div(one, f64x2.mul(h, sum));
    const c = f64x2.sub(one, v128.and(f64x2.mul(gg, reciprocal), turns));
    const sine = f64x2.mul(f64x2.mul(g, sum), reciprocal);
    const s = v128.and(v128.bitselect(f64x2.neg(sine), sine, f64x2.lt(b, a)), turns);
    // A further quarter turn exchanges the columns, up to a sign.
    storeBoth(records, Record.Cosine, v128.bitselect(s, c, exchanges));
    storeBoth(records, Record.Sine, v128.bitselect(f64x2.neg(c), s, exchanges));
  }
}

/** Moves the records that do something to the front, and returns their number. */
function keepChanges(records: usize, count: i32, plane: usize, rule: usize): i32 {
  const tolerance = ruleOf(rule, Rule.Cosine) * ruleOf(rule, Rule.Cosine);
  let largest = v128.load64_splat(rule, 8 * Rule.Largest);
  let kept = 0;
  let rotations = 0;
  for (let from = records; count > 0; count--, from += <usize>Record.Bytes) {
    const squared = load<f64>(from, Record.First);
    const c = load<f64>(from, Record.Cosine);
    const s = load<f64>(from, Record.Sine);
    const to = records + <usize>(kept * Record.Bytes);
    store<i64>(to, load<i64>(from));
    store<f64>(to, c, Record.Cosine);
    store<f64>(to, s, Record.Sine);
    if (plane) {
      // A mere exchange takes no phase, and so rounds nothing.
      const re = squared > tolerance ? load<f64>(from, Record.Spare) : 1;
      storeComplexRotation(
        to,
        c,
        s,
        re,
        squared > tolerance ? load<f64>(from, Record.ImaginarySine) : 0,
      );
    }
    largest = f64x2.pmax(largest, f64x2.splat(squared));
    rotations += <i32>(squared > tolerance);
    kept += <i32>(s !== 0);
  }
  setRule(rule, Rule.Largest, f64x2.extract_lane(largest, 0));
  setRule(rule, Rule.Rotations, ruleOf(rule, Rule.Rotations) + rotations);
  setRule(rule, Rule.Changes, ruleOf(rule, Rule.Changes) + kept);
  return kept;
}
