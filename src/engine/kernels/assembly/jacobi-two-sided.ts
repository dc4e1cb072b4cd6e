// Each planner takes a round of disjoint pairs p < q, records a rotation for those that the rule
// does not skip, and returns how many it recorded.
import {
  cosineOf,
  modulusOf,
  ruleOf,
  setRule,
  smallTangent,
  storeComplexRotation,
} from "./support/jacobi-angle";
import { Record, Rule } from "./support/jacobi-rule";

/** Rotations that diagonalize 2 × 2 blocks of a Hermitian matrix, read from its upper triangle. */
export function planHermitianRound(
  a: usize,
  stride: usize,
  plane: usize,
  pairs: usize,
  count: i32,
  rule: usize,
  records: usize,
): i32 {
  const cosine = ruleOf(rule, Rule.Cosine);
  const floor = ruleOf(rule, Rule.Floor);
  const clears = ruleOf(rule, Rule.Clear) !== 0;
  const decay = ruleOf(rule, Rule.Decay);
  let threshold = ruleOf(rule, Rule.Threshold);
  let kept = 0;
  for (; count > 0; count--, pairs += 8) {
    const p = <usize>load<i32>(pairs);
    const q = <usize>load<i32>(pairs, 4);
    const above = a + q * stride + (p << 3);
    const first = load<f64>(a + p * stride + (p << 3));
    const second = load<f64>(a + q * stride + (q << 3));
    const re = load<f64>(above);
    const im = plane ? load<f64>(above + plane) : 0;
    const size = modulusOf(re, im);
    const x = abs(first);
    const y = abs(second);
    if (size < threshold || x < floor || y < floor || size <= cosine * sqrt(x) * sqrt(y)) continue;
    if (clears && x + size === x && y + size === y) {
      clearEntry(above, plane);
      clearEntry(a + p * stride + (q << 3), plane);
      continue;
    }
    if (decay !== 0) threshold = sqrt(max(0, threshold * threshold - decay * size * size));
    const coupling = plane ? size : re;
    const t = smallTangent(first, second, coupling);
    const record = records + <usize>(kept++ * Record.Bytes);
    storeRotation(record, pairs, t, first - t * coupling, second + t * coupling);
    if (plane) {
      const c = load<f64>(record, Record.Cosine);
      storeComplexRotation(record, c, c * t, re, im);
    }
  }
  setRule(rule, Rule.Threshold, threshold);
  setRule(rule, Rule.Rotations, ruleOf(rule, Rule.Rotations) + kept);
  return kept;
}

/**
 * Kogbetliantz's step on real blocks [w, x; y, z]: a left rotation G makes one symmetric, and R
 * diagonalizes that. G·R goes to `left`, and R to `right`.
 */
export function planGeneralRound(
  a: usize,
  stride: usize,
  pairs: usize,
  count: i32,
  rule: usize,
  right: usize,
  left: usize,
): i32 {
  let kept = 0;
  for (; count > 0; count--, pairs += 8) {
    const p = <usize>load<i32>(pairs);
    const q = <usize>load<i32>(pairs, 4);
    const w = load<f64>(a + p * stride + (p << 3));
    const x = load<f64>(a + q * stride + (p << 3));
    const corner = load<f64>(a + q * stride + (q << 3));
    // If w and z differ in sign, w + z can cancel and G be far from the identity. So the block is
    // solved with its second row negated.
    const sign = w < 0 === corner < 0 ? 1.0 : -1.0;
    const y = sign * load<f64>(a + p * stride + (q << 3));
    const z = sign * corner;
    if (modulusOf(x, y) <= ruleOf(rule, Rule.Threshold)) continue;
    const trace = abs(w + z);
    const skew = w + z < 0 ? y - x : x - y;
    const c = cosineToward(trace, skew);
    const s = sineToward(trace, skew, c);
    const first = c * w - s * y;
    const second = s * x + c * z;
    const coupling = c * x - s * z;
    const t = coupling === 0 ? 0.0 : smallTangent(first, second, coupling);
    const at = <usize>(kept++ * Record.Bytes);
    storeRotation(right + at, pairs, t, first - t * coupling, sign * (second + t * coupling));
    const cosine = cosineToward(c - s * t, s + c * t);
    store<i64>(left + at, load<i64>(pairs));
    store<f64>(left + at, cosine, Record.Cosine);
    store<f64>(left + at, sign * sineToward(c - s * t, s + c * t, cosine), Record.Sine);
  }
  setRule(rule, Rule.Rotations, ruleOf(rule, Rule.Rotations) + kept);
  return kept;
}

/** The cosine of the direction (x, y), free of bias where that is near the x axis; 1 for (0, 0). */
function cosineToward(x: f64, y: f64): f64 {
  if (y === 0 && x >= 0) return 1;
  return abs(y) <= x ? cosineOf(y / x) : x / modulusOf(x, y);
}

/** Its sine, given that cosine. */
function sineToward(x: f64, y: f64, cosine: f64): f64 {
  if (y === 0) return 0;
  return abs(y) <= x ? cosine * (y / x) : y / modulusOf(x, y);
}

function storeRotation(record: usize, pair: usize, t: f64, first: f64, second: f64): void {
  const c = cosineOf(t);
  store<i64>(record, load<i64>(pair));
  store<f64>(record, c, Record.Cosine);
  store<f64>(record, c * t, Record.Sine);
  store<f64>(record, first, Record.First);
  store<f64>(record, second, Record.Second);
}

function clearEntry(entry: usize, plane: usize): void {
  store<f64>(entry, 0);
  store<f64>(entry + plane, 0);
}
