// The long loops over a secular equation's poles, two at a time. If the poles are `squared`, the gap
// from q to p is (p − q)(p + q), and otherwise p − q.

import { sumLanes } from "./support/lanes";

function gaps(to: v128, from: v128, squared: bool): v128 {
  const difference = f64x2.sub(to, from);
  return squared ? f64x2.mul(difference, f64x2.add(to, from)) : difference;
}

/** 1 / (δ − λ), for λ at `offset` from the pole `origin`. */
function reciprocals(poles: v128, origin: f64, offset: f64, squared: bool): v128 {
  const distances = f64x2.sub(gaps(poles, f64x2.splat(origin), squared), f64x2.splat(offset));
  return f64x2.div(f64x2.splat(1), distances);
}

/** Stores Σ z²/(δ − λ) and then its derivative, adding from the last pole if `backward`. */
export function sumSecularTerms(
  sums: usize,
  poles: usize,
  squares: usize,
  count: i32,
  origin: f64,
  offset: f64,
  squared: bool,
  backward: bool,
): void {
  const step: usize = backward ? -16 : 16;
  let at: usize = backward ? (<usize>(count - 2)) << 3 : 0;
  let sum = f64x2.splat(0);
  let slope = sum;
  for (let left = count; left > 0; left -= 2, at += step) {
    const odd = left === 1;
    if (odd && backward) at += 8;
    const pair = odd ? v128.load64_splat(poles + at) : v128.load(poles + at);
    const inverse = reciprocals(pair, origin, offset, squared);
    const term = f64x2.mul(odd ? v128.load64_zero(squares + at) : v128.load(squares + at), inverse);
    sum = f64x2.add(sum, term);
    slope = f64x2.add(slope, f64x2.mul(term, inverse));
  }
  store<f64>(sums, sumLanes(sum));
  store<f64>(sums, sumLanes(slope), 8);
}

/** Π (δ − λᵢ) / (δ − δᵢ) for δ at `pole`, where root λᵢ is at offsets[i] from origins[i]. */
export function multiplySecularRatios(
  origins: usize,
  offsets: usize,
  poles: usize,
  count: i32,
  pole: f64,
  squared: bool,
): f64 {
  const own = f64x2.splat(pole);
  let product = f64x2.splat(1);
  for (let left = count, at: usize = 0; left > 0; left -= 2, at += 16) {
    const above = f64x2.sub(gaps(own, v128.load(origins + at), squared), v128.load(offsets + at));
    const ratio = f64x2.div(above, gaps(own, v128.load(poles + at), squared));
    product = f64x2.mul(product, left === 1 ? f64x2.replace_lane(ratio, 1, 1) : ratio);
  }
  return f64x2.extract_lane(product, 0) * f64x2.extract_lane(product, 1);
}

/** xⱼ = zⱼ / (δⱼ − λ). An odd count writes one place more. */
export function fillSecularVector(
  x: usize,
  poles: usize,
  weights: usize,
  count: i32,
  origin: f64,
  offset: f64,
  squared: bool,
): void {
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    const distances = gaps(v128.load(poles + at), f64x2.splat(origin), squared);
    v128.store(
      x + at,
      f64x2.div(v128.load(weights + at), f64x2.sub(distances, f64x2.splat(offset))),
    );
  }
}
