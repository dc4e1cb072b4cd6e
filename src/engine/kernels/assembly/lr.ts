// The two halves of an LR step on a symmetric band. Each column holds its diagonal entry and the
// `width` entries below it, and the next column follows at once.
import { dotProduct } from "./matrix-vector";
import { multiplySubtract } from "./support/lanes";

function subtractMultiple(target: usize, source: usize, count: i32, factor: f64): void {
  const both = f64x2.splat(factor);
  for (; count > 1; count -= 2, target += 16, source += 16) {
    v128.store(target, multiplySubtract(v128.load(target), both, v128.load(source)));
  }
  if (count > 0) store<f64>(target, load<f64>(target) - factor * load<f64>(source));
}

/**
 * S − shift·D⁻¹ = L·D′·Lᵀ, with D′ on the diagonal of the target. Returns the first of the `checked`
 * leading rows whose pivot does not share its weight's sign, and stops there; otherwise −1.
 */
export function factorWeightedBand(
  source: usize,
  target: usize,
  width: i32,
  order: i32,
  weights: usize,
  shift: f64,
  checked: i32,
): i32 {
  const stride = (<usize>(width + 1)) << 3;
  for (let j = 0; j < order; j++, source += stride, target += stride, weights += 8) {
    const below = min(width, order - 1 - j);
    const end = (<usize>(below + 1)) << 3;
    for (let at: usize = 8; at < end; at += 8) store<f64>(target + at, load<f64>(source + at));
    store<f64>(target, load<f64>(source) - shift / load<f64>(weights));
    for (let back = min(width, j); back > 0; back--) {
      const earlier = target - <usize>back * stride;
      const tail = earlier + ((<usize>back) << 3);
      const count = min(width - back, below) + 1;
      subtractMultiple(target, tail, count, load<f64>(tail) * load<f64>(earlier));
    }
    const pivot = load<f64>(target);
    if (j < checked && !(pivot * load<f64>(weights) > 0)) return j;
    for (let at: usize = 8; at < end; at += 8)
      store<f64>(target + at, load<f64>(target + at) / pivot);
  }
  return -1;
}

/** target = C·Lᵀ·D·L·C, for a unit L and the diagonals D of `weights` and C of `scales`. */
export function multiplyReversed(
  factor: usize,
  target: usize,
  width: i32,
  order: i32,
  weights: usize,
  scales: usize,
  scratch: usize,
): void {
  const stride = (<usize>(width + 1)) << 3;
  for (let j = 0; j < order; j++, factor += stride, target += stride, weights += 8, scales += 8) {
    const below = min(width, order - 1 - j);
    store<f64>(scratch, load<f64>(weights));
    for (let at: usize = 8; at <= (<usize>below) << 3; at += 8) {
      store<f64>(scratch + at, load<f64>(weights + at) * load<f64>(factor + at));
    }
    for (let down = 0; down <= below; down++) {
      const at = (<usize>down) << 3;
      const rest = dotProduct(factor + <usize>down * stride + 8, scratch + at + 8, below - down);
      const entry = load<f64>(scratch + at) + rest;
      store<f64>(target + at, load<f64>(scales) * entry * load<f64>(scales + at));
    }
  }
}
