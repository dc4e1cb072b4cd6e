import { rotateColumnPairs } from "./jacobi-rotate";
import {
  cosineOf,
  modulusOf,
  ruleOf,
  setRule,
  smallTangent,
  storeComplexRotation,
} from "./support/jacobi-angle";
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
      rotateColumnPairs(a, stride, plane, height, records, planPairs(records, count, plane, rule));
    }
  }
}

/** Leaves xᴴx and yᴴy in each record's diagonal entries, and xᴴy in place of its sine. */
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
    if (plane) store<f64>(records, imaginaryProduct(x, y, plane, bytes), Record.ImaginarySine);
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
    store<f64>(records, sumLanes(f64x2.add(xy0, xy1)), Record.Sine);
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

/** Turns measurements into rotations, keeps those that do something, and returns their number. */
function planPairs(records: usize, count: i32, plane: usize, rule: usize): i32 {
  const tolerance = ruleOf(rule, Rule.Cosine);
  const floor = ruleOf(rule, Rule.Floor);
  const sorts = ruleOf(rule, Rule.Exchange) !== 0;
  let largest = ruleOf(rule, Rule.Largest);
  let kept = 0;
  let rotations = 0;
  for (let from = records; count > 0; count--, from += <usize>Record.Bytes) {
    const a = load<f64>(from, Record.First);
    const b = load<f64>(from, Record.Second);
    const re = load<f64>(from, Record.Sine);
    const im = plane ? load<f64>(from, Record.ImaginarySine) : 0;
    const coupling = plane ? modulusOf(re, im) : re;
    const lengths = f64x2.sqrt(v128.load(from, Record.First));
    let cosine = abs(coupling) / (f64x2.extract_lane(lengths, 0) * f64x2.extract_lane(lengths, 1));
    if (a < floor || b < floor) cosine = 0;
    if (cosine > largest) largest = cosine;
    const exchange = sorts && a < b;
    let c = 1.0;
    let s = 0.0;
    if (cosine > tolerance) {
      const t = smallTangent(a, b, coupling);
      c = cosineOf(t);
      s = c * t;
      rotations++;
    } else if (!exchange) {
      continue;
    }
    if (exchange) {
      // A further quarter turn exchanges the columns, up to a sign.
      const held = c;
      c = s;
      s = -held;
    }
    const to = records + <usize>(kept++ * Record.Bytes);
    store<i64>(to, load<i64>(from));
    if (plane) {
      // A mere exchange takes no phase, and so rounds nothing.
      storeComplexRotation(to, c, s, cosine > tolerance ? re : 1, cosine > tolerance ? im : 0);
    } else {
      store<f64>(to, c, Record.Cosine);
      store<f64>(to, s, Record.Sine);
    }
  }
  setRule(rule, Rule.Largest, largest);
  setRule(rule, Rule.Rotations, ruleOf(rule, Rule.Rotations) + rotations);
  setRule(rule, Rule.Changes, ruleOf(rule, Rule.Changes) + kept);
  return kept;
}
