// Sturm counts at eight points at once, which keeps the divider busy.

/** Added to every pivot, so that none is zero. It changes no other of any consequence. */
const NUDGE: f64 = 1e-300;

function nextPivot(pivot: v128, diagonal: v128, square: v128, point: v128): v128 {
  const exact = f64x2.sub(f64x2.sub(diagonal, point), f64x2.div(square, pivot));
  return f64x2.add(exact, f64x2.splat(NUDGE));
}

function countNegative(count: v128, pivot: v128): v128 {
  return i64x2.add(count, i64x2.shr_u(pivot, 63));
}

/**
 * The negative pivots of T − xI for each of eight points x, as 32-bit integers. `squares[i]` is the
 * square of the entry before `diagonal[i]`, and is 0 for the first.
 */
export function countNegativePivots(
  counts: usize,
  points: usize,
  diagonal: usize,
  squares: usize,
  order: i32,
): void {
  let pivot0 = f64x2.splat(1);
  let pivot1 = pivot0;
  let pivot2 = pivot0;
  let pivot3 = pivot0;
  let count0 = i64x2.splat(0);
  let count1 = count0;
  let count2 = count0;
  let count3 = count0;
  for (let at: usize = 0; at < (<usize>order) << 3; at += 8) {
    const entry = v128.load64_splat(diagonal + at);
    const square = v128.load64_splat(squares + at);
    pivot0 = nextPivot(pivot0, entry, square, v128.load(points));
    pivot1 = nextPivot(pivot1, entry, square, v128.load(points, 16));
    pivot2 = nextPivot(pivot2, entry, square, v128.load(points, 32));
    pivot3 = nextPivot(pivot3, entry, square, v128.load(points, 48));
    count0 = countNegative(count0, pivot0);
    count1 = countNegative(count1, pivot1);
    count2 = countNegative(count2, pivot2);
    count3 = countNegative(count3, pivot3);
  }
  v128.store(counts, i32x4.shuffle(count0, count1, 0, 2, 4, 6));
  v128.store(counts, i32x4.shuffle(count2, count3, 0, 2, 4, 6), 16);
}
