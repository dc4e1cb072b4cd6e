// One double-shift sweep of the BR algorithm (Geist, Howell and Watkins, 1997). Gaussian
// similarities chase the bulge down a band Hessenberg matrix, and clear a row when that is safe.
//
// Entry (i, j) is at origin + i·down + 8j. Each row has room for three subdiagonals and `room`
// superdiagonals, and is zero beyond the column that the 32-bit list `ends` gives for it.

const FIRST_BALANCED = 20;
/** How much wider than the row that it clears an elimination may leave the pivot row. */
const SPIKE = 5;
/** A row and column whose norms are within this ratio count as balanced. */
const IMBALANCE: f64 = 2;

let origin: usize = 0;
let down: usize = 0;
let ends: usize = 0;
let room = 0;
let low = 0;
let high = 0;
let tolerance: f64 = 0;
// The bulge: the three entries below the diagonal in the column that is being cleared.
let u1: f64 = 0;
let u2: f64 = 0;
let u3: f64 = 0;

function at(row: i32, col: i32): usize {
  return origin + <usize>row * down + ((<usize>col) << 3);
}

function entry(row: i32, col: i32): f64 {
  return load<f64>(at(row, col));
}

function endOf(row: i32): i32 {
  return load<i32>(ends + ((<usize>row) << 2));
}

function setEnd(row: i32, col: i32): void {
  store<i32>(ends + ((<usize>row) << 2), col);
}

/** Entries often cancel exactly, and a row that only seemed long would hold up all below it. */
function trim(row: i32): i32 {
  let last = endOf(row);
  while (last > row && entry(row, last) === 0) last--;
  setEnd(row, last);
  return last;
}

function larger(x: f64, y: f64): f64 {
  return x > y ? x : y;
}

function exchange(x: usize, y: usize): void {
  const held = load<f64>(x);
  store<f64>(x, load<f64>(y));
  store<f64>(y, held);
}

/** Row `target` += weight · row `source`, in the columns from `from` to `to`. */
function addRow(target: i32, source: i32, weight: f64, from: i32, to: i32): void {
  const last = at(source, to);
  for (let x = at(source, from), y = at(target, from); x <= last; x += 8, y += 8) {
    store<f64>(y, load<f64>(y) + weight * load<f64>(x));
  }
}

/**
 * Equalizes the 1-norms of row and column i off the diagonal, for each i in turn, with the bulge
 * in column k. No row above `top` reaches column `from`.
 */
function balance(from: i32, to: i32, top: i32, k: i32): void {
  for (let i = from; i <= to; i++) {
    while (endOf(top) < i) top++;
    const diagonal = at(i, i);
    const left = at(i, max(low, i > k && i <= k + 3 ? k : i - 1));
    const right = at(i, endOf(i));
    const above = at(top, i);
    const below = at(min(high, i >= k && i <= k + 1 ? k + 3 : i + 1), i);
    let row: f64 = 0;
    let column: f64 = 0;
    for (let x = left; x < diagonal; x += 8) row += abs(load<f64>(x));
    for (let x = diagonal + 8; x <= right; x += 8) row += abs(load<f64>(x));
    for (let x = above; x < diagonal; x += down) column += abs(load<f64>(x));
    for (let x = diagonal + down; x <= below; x += down) column += abs(load<f64>(x));
    if (row <= IMBALANCE * column && column <= IMBALANCE * row) continue;
    if (row === 0 || column === 0) continue;
    const size = sqrt(row) / sqrt(column);
    const inverse = 1 / size;
    const held = load<f64>(diagonal);
    for (let x = left; x <= right; x += 8) store<f64>(x, load<f64>(x) * inverse);
    for (let x = above; x <= below; x += down) store<f64>(x, load<f64>(x) * size);
    store<f64>(diagonal, held);
  }
}

/** The pivot, 1 to 3, for clearing the column alone. */
function columnPivot(): i32 {
  const rest = larger(abs(u2), abs(u3));
  if (rest < tolerance * abs(u1) || rest <= abs(u1)) return 1;
  return abs(u2) >= abs(u3) ? 2 : 3;
}

/** Whether a column and a row, given their squared lengths and their product, may both be cleared. */
function qualifies(k: i32, column: f64, row: f64, overlap: f64): bool {
  const allowed = tolerance * <f64>(high - k - 1) * overlap;
  return column * row < allowed * allowed;
}

/** The pivot for clearing both column k and row m, or 0 if their angle is too near a right one. */
function jointPivot(k: i32, m: i32): i32 {
  const last = endOf(m);
  const v1 = entry(m, k + 1);
  const v2 = last > k + 1 ? entry(m, k + 2) : 0;
  const v3 = last > k + 2 ? entry(m, k + 3) : 0;
  let squares = v1 * v1 + v2 * v2 + v3 * v3;
  let beyond: f64 = 0;
  for (let j = k + 4; j <= last; j++) {
    squares += entry(m, j) * entry(m, j);
    beyond = larger(beyond, abs(entry(m, j)));
  }
  const overlap = abs(v1 * u1 + v2 * u2 + v3 * u3);
  if (!qualifies(k, u1 * u1 + u2 * u2 + u3 * u3, squares, overlap)) return 0;
  const first = largestMultiplier(u1, u2, u3, v2, v3, beyond, overlap);
  if (first < tolerance) return 1;
  const second = largestMultiplier(u2, u1, u3, v1, v3, beyond, overlap);
  const third = largestMultiplier(u3, u1, u2, v1, v2, beyond, overlap);
  if (first <= second && first <= third) return 1;
  return second <= third ? 2 : 3;
}

/** With this pivot, the column's other entries x and y, and the row's p, q and at most r. */
function largestMultiplier(pivot: f64, x: f64, y: f64, p: f64, q: f64, r: f64, overlap: f64): f64 {
  const ofRow = (abs(pivot) * larger(larger(abs(p), abs(q)), r)) / overlap;
  return larger(larger(abs(x), abs(y)) / abs(pivot), ofRow);
}

/** The last column that any of the rows from k + 1 to `to` reaches. */
function reachOfRows(k: i32, to: i32): i32 {
  let reach = 0;
  for (let j = k + 1; j <= to; j++) reach = max(reach, endOf(j));
  return reach;
}

/** Exchanges index k + 1 with k + pivot. Row m is the first to reach them. */
function interchange(k: i32, m: i32, pivot: i32): void {
  const first = k + 1;
  const other = k + pivot;
  const firstEnd = endOf(first);
  const last = max(firstEnd, endOf(other));
  for (let j = first; j <= last; j++) exchange(at(first, j), at(other, j));
  setEnd(first, endOf(other));
  setEnd(other, max(firstEnd, other));
  for (let i = m; i <= min(high, k + 4); i++) {
    exchange(at(i, first), at(i, other));
    if (endOf(i) < other && entry(i, other) !== 0) setEnd(i, other);
  }
  const held = u1;
  u1 = pivot === 2 ? u2 : u3;
  if (pivot === 2) u2 = held;
  else u3 = held;
}

function clearColumn(k: i32, m: i32): void {
  const second = u2 / u1;
  const third = u3 / u1;
  const last = endOf(k + 1);
  const bottom = at(min(high, k + 4), k + 1);
  addRow(k + 2, k + 1, -second, k + 1, last);
  setEnd(k + 2, max(endOf(k + 2), last));
  if (k + 3 <= high) {
    addRow(k + 3, k + 1, -third, k + 1, last);
    setEnd(k + 3, max(endOf(k + 3), last));
  }
  for (let x = at(m, k + 1); x <= bottom; x += down) {
    store<f64>(x, load<f64>(x) + second * load<f64>(x, 8) + third * load<f64>(x, 16));
  }
  if (k < low) return;
  store<f64>(at(k + 1, k), u1);
  store<f64>(at(k + 2, k), 0);
  if (k + 3 <= high) store<f64>(at(k + 3, k), 0);
}

/** Row m holds its own multipliers until they have served. */
function clearRow(k: i32, m: i32): void {
  const last = endOf(m);
  const pivot = entry(m, k + 1);
  if (last === k + 1 || pivot === 0) return;
  const inverse = 1 / pivot;
  for (let j = k + 2; j <= last; j++) store<f64>(at(m, j), entry(m, j) * inverse);
  for (let i = m + 1; i <= min(high, k + 4); i++) {
    const weight = entry(i, k + 1);
    if (weight === 0) continue;
    addRow(i, m, -weight, k + 2, last);
    setEnd(i, max(endOf(i), last));
  }
  for (let j = k + 2; j <= last; j++) {
    addRow(k + 1, j, entry(m, j), j <= k + 4 ? k + 1 : j - 1, endOf(j));
    setEnd(k + 1, max(endOf(k + 1), endOf(j)));
    store<f64>(at(m, j), 0);
  }
  setEnd(m, k + 1);
}

/** Moves the bulge from column k to the next. Returns false if the band has no room for that. */
function advance(k: i32, m: i32): bool {
  if (u1 === 0 && u2 === 0 && u3 === 0) return true;
  if (k + 3 - m > room) return false;
  let pivot = m <= k ? jointPivot(k, m) : 0;
  if (pivot > 0 && endOf(m) > k + 3) {
    const width = reachOfRows(k, endOf(m)) - (k + 1);
    if (width > SPIKE + (k + 1 - m) || width > room) pivot = 0;
  }
  const withRow = pivot > 0;
  if (!withRow) pivot = columnPivot();
  if (reachOfRows(k, min(high, k + 3)) - (k + 1) > room) return false;
  if (pivot > 1) interchange(k, m, pivot);
  clearColumn(k, m);
  if (withRow) clearRow(k, m);
  return true;
}

/**
 * Moves the bulge on from column k while no pivot is needed and the matrix is tridiagonal beyond
 * the block b of the next three indices. Returns the column that it reaches. Without pivots, steps
 * round alike under any scaling, so only the link that the bulge meets next is balanced.
 */
function advancePlainly(k: i32): i32 {
  if (k + 5 > high) return k;
  if (max(trim(k), max(trim(k + 1), trim(k + 2))) > k + 3 || trim(k + 3) > k + 4) return k;
  for (; k + 5 <= high && endOf(k + 4) <= k + 5; k++) {
    const row0 = at(k, k);
    const row1 = row0 + down;
    const row2 = row1 + down;
    const row3 = row2 + down;
    const row4 = row3 + down;
    const m2 = load<f64>(row2) / load<f64>(row1);
    const m3 = load<f64>(row3) / load<f64>(row1);
    const v1 = load<f64>(row0, 8);
    const v2 = load<f64>(row0, 16);
    const v3 = load<f64>(row0, 24);
    const pivot = v1 + m2 * v2 + m3 * v3;
    const r2 = v2 / pivot;
    const r3 = v3 / pivot;
    if (!qualifies(k, 1 + m2 * m2 + m3 * m3, v1 * v1 + v2 * v2 + v3 * v3, pivot)) break;
    if (!(abs(m2) < tolerance && abs(m3) < tolerance)) break;
    if (!(abs(r2) < tolerance && abs(r3) < tolerance)) break;
    balanceLink(row3 + 24);

    // Rows 2 and 3 lose multiples of row 1, and column 1 gains multiples of columns 2 and 3.
    const b12 = load<f64>(row1, 16);
    const b13 = load<f64>(row1, 24);
    const b11 = load<f64>(row1, 8) + m2 * b12 + m3 * b13;
    const b21 = load<f64>(row2, 8) + m2 * (load<f64>(row2, 16) - b11) + m3 * load<f64>(row2, 24);
    const b31 = load<f64>(row3, 8) + m2 * load<f64>(row3, 16) + m3 * (load<f64>(row3, 24) - b11);
    const b41 = m3 * load<f64>(row4, 24);
    // Columns 2 and 3 lose multiples of column 1, and row 1 gains multiples of rows 2 and 3.
    const b22 = load<f64>(row2, 16) - m2 * b12 - r2 * b21;
    const b23 = load<f64>(row2, 24) - m2 * b13 - r3 * b21;
    const b32 = load<f64>(row3, 16) - m3 * b12 - r2 * b31;
    const b33 = load<f64>(row3, 24) - m3 * b13 - r3 * b31;
    store<f64>(row0 + 8, pivot);
    store<f64>(row0 + 16, 0);
    store<f64>(row0 + 24, 0);
    store<f64>(row1 + 8, b11 + r2 * b21 + r3 * b31);
    store<f64>(row1 + 16, b12 + r2 * (b22 - b11) + r3 * b32);
    store<f64>(row1 + 24, b13 + r2 * b23 + r3 * (b33 - b11));
    store<f64>(row1 + 32, r3 * load<f64>(row3, 32));
    storeRow(row2, b21, b22, b23);
    storeRow(row3, b31, b32, b33);
    store<f64>(row4 + 8, b41);
    store<f64>(row4 + 16, -r2 * b41);
    store<f64>(row4 + 24, load<f64>(row4, 24) - r3 * b41);
    setEnd(k, k + 1);
    setEnd(k + 1, k + 4);
    setEnd(k + 2, k + 3);
  }
  return k;
}

/** Three entries after the cleared column, whose address is given. */
function storeRow(address: usize, first: f64, second: f64, third: f64): void {
  store<f64>(address, 0);
  store<f64>(address + 8, first);
  store<f64>(address + 16, second);
  store<f64>(address + 24, third);
}

/**
 * Where one pair of entries alone links the indices up to a diagonal entry with those after it,
 * repeated balancing would make the two equally large. Scaling all later indices does so at once.
 */
function balanceLink(diagonal: usize): void {
  const above = load<f64>(diagonal + 8);
  const below = load<f64>(diagonal + down);
  const size = sqrt(abs(above * below));
  if (size === 0) return;
  store<f64>(diagonal + 8, copysign(size, above));
  store<f64>(diagonal + down, copysign(size, below));
}

/** The first column of (A − σ₁)(A − σ₂), in differences, which survive repeated values. */
function startBulge(x: f64, y: f64, product: f64): void {
  const corner = entry(low, low);
  const below = entry(low + 1, low);
  u1 = (corner - x) * (corner - y) - product + entry(low, low + 1) * below;
  u2 = below * (corner - x + (entry(low + 1, low + 1) - y));
  u3 = below * entry(low + 2, low + 1);
}

/**
 * Sweeps the unreduced window from `first` to `last`, of order 3 or more, with the eigenvalues
 * of [x product; 1 y] as shifts. Returns the upper bandwidth that is left, or −1 on overflow.
 */
export function sweepBand(
  address: usize,
  rowBytes: usize,
  endsAddress: usize,
  superdiagonals: i32,
  first: i32,
  last: i32,
  multiplierTolerance: f64,
  x: f64,
  y: f64,
  product: f64,
): i32 {
  origin = address;
  down = rowBytes;
  ends = endsAddress;
  room = superdiagonals;
  low = first;
  high = last;
  tolerance = multiplierTolerance;
  for (let i = low; i <= high; i++) setEnd(i, min(high, endOf(i)));
  balance(low, min(high, low + FIRST_BALANCED - 1), low, -4);
  startBulge(x, y, product);
  if (!advance(low - 1, low)) return -1;
  for (let k = low, m = low, top = low; k <= high - 2; k++) {
    while (m < k && trim(m) <= k) m++;
    if (m === k) m = k = advancePlainly(k);
    while (endOf(top) < m) top++;
    balance(m, min(high, k + 4), top, k);
    u1 = entry(k + 1, k);
    u2 = entry(k + 2, k);
    u3 = k + 3 <= high ? entry(k + 3, k) : 0;
    while (m <= k && trim(m) <= k) m++;
    if (!advance(k, m)) return -1;
  }
  let width = 0;
  for (let i = low; i <= high; i++) width = max(width, endOf(i) - i);
  return width;
}
