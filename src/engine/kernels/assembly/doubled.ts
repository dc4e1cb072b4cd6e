// Sums of products in doubled precision (Ogita, Rump and Oishi, 2005). No operation is fused.

/** The leading 26 bits of each lane. Masking, unlike Dekker's splitting, cannot overflow. */
function upperHalves(x: v128): v128 {
  return v128.and(x, i64x2.splat(-0x8000000));
}

/**
 * high + low += sign·A·x, and sizes += |A||x|. Columns are read and written in whole pairs, so an
 * odd one needs a spare place after it.
 */
export function addDoubledColumns(
  high: usize,
  low: usize,
  sizes: usize,
  a: usize,
  stride: usize,
  rows: i32,
  cols: i32,
  x: usize,
  sign: f64,
): void {
  const end = (<usize>rows) << 3;
  for (let j = 0; j < cols; j++, a += stride, x += 8) {
    if (load<f64>(x) === 0) continue;
    const weight = f64x2.splat(sign * load<f64>(x));
    const weightUpper = upperHalves(weight);
    const weightLower = f64x2.sub(weight, weightUpper);
    for (let at: usize = 0; at < end; at += 16) {
      const entry = v128.load(a + at);
      const upper = upperHalves(entry);
      const lower = f64x2.sub(entry, upper);
      const product = f64x2.mul(entry, weight);
      let error = f64x2.sub(f64x2.mul(upper, weightUpper), product);
      error = f64x2.add(error, f64x2.mul(upper, weightLower));
      error = f64x2.add(error, f64x2.mul(lower, weightUpper));
      error = f64x2.add(error, f64x2.mul(lower, weightLower));
      const before = v128.load(high + at);
      const sum = f64x2.add(before, product);
      const taken = f64x2.sub(sum, before);
      const lost = f64x2.add(f64x2.sub(before, f64x2.sub(sum, taken)), f64x2.sub(product, taken));
      v128.store(high + at, sum);
      v128.store(low + at, f64x2.add(v128.load(low + at), f64x2.add(error, lost)));
      v128.store(sizes + at, f64x2.add(v128.load(sizes + at), f64x2.abs(product)));
    }
  }
}
