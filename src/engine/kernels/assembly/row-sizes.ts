/**
 * Adds each row's entries into `sums` and keeps its largest in `largest`, measuring an entry as
 * |re| + |im|. `plane` leads to the imaginary parts, and is 0 for a real matrix.
 */
export function measureRows(
  sums: usize,
  largest: usize,
  a: usize,
  plane: usize,
  stride: usize,
  rows: i32,
  cols: i32,
): void {
  const end = (<usize>(rows & ~1)) << 3;
  for (let j = 0; j < cols; j++, a += stride) {
    for (let at: usize = 0; at < end; at += 16) {
      let size = f64x2.abs(v128.load(a + at));
      if (plane) size = f64x2.add(size, f64x2.abs(v128.load(a + plane + at)));
      v128.store(sums + at, f64x2.add(v128.load(sums + at), size));
      v128.store(largest + at, f64x2.pmax(v128.load(largest + at), size));
    }
    if (rows & 1) {
      const size = abs(load<f64>(a + end)) + (plane ? abs(load<f64>(a + plane + end)) : 0);
      store<f64>(sums + end, load<f64>(sums + end) + size);
      store<f64>(largest + end, max(load<f64>(largest + end), size));
    }
  }
}
