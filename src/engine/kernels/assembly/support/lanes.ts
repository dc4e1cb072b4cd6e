// Kernels take addresses and strides in bytes, and counts in entries. A v128 holds two doubles.
//
// Two habits suit V8's compiler. Hot loops test at the bottom, since only then are invariants kept
// out of them. Unrolled steps are parted by an exit, or all their loads come first and spill.

/** sum + x·y, fused where the runtime has relaxed SIMD, so never for exact error terms. */
export function multiplyAdd(sum: v128, x: v128, y: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(x, y, sum);
  return f64x2.add(sum, f64x2.mul(x, y));
}

/** sum − x·y, likewise. */
export function multiplySubtract(sum: v128, x: v128, y: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_nmadd(x, y, sum);
  return f64x2.sub(sum, f64x2.mul(x, y));
}

export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

/** `plane` is the number of bytes from a real part to its imaginary part, or 0 if it has none. */
export function imaginaryAt(address: usize, plane: usize): f64 {
  return plane ? load<f64>(address + plane) : 0;
}

export function storeComplex(address: usize, plane: usize, re: f64, im: f64): void {
  store<f64>(address + plane, im);
  store<f64>(address, re);
}
