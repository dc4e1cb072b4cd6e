/**
 * The permutation that maximizes Σ weight(i, choice[i]), by the Hungarian method in O(n³):
 * rows join one at a time, each along a shortest augmenting path.
 */
export function bestAssignment(
  order: number,
  weight: (row: number, col: number) => number,
): Int32Array {
  const costs = Float64Array.from(
    { length: order * order },
    (_, at) => -weight(Math.floor(at / order), at % order),
  );
  const rowPrices = new Float64Array(order);
  // One more column is the start of every path.
  const colPrices = new Float64Array(order + 1);
  const owners = new Int32Array(order + 1).fill(-1);
  const previous = new Int32Array(order);
  for (let row = 0; row < order; row++) {
    const slack = new Float64Array(order).fill(Infinity);
    const reached = new Uint8Array(order + 1);
    let col = order;
    for (owners[col] = row; owners[col] >= 0;) {
      reached[col] = 1;
      const owner = owners[col];
      let next = -1;
      for (let j = 0; j < order; j++) {
        if (reached[j]) continue;
        const reduced = costs[owner * order + j] - rowPrices[owner] - colPrices[j];
        if (reduced < slack[j]) {
          slack[j] = reduced;
          previous[j] = col;
        }
        if (next < 0 || slack[j] < slack[next]) next = j;
      }
      const step = slack[next];
      for (let j = 0; j <= order; j++) {
        if (reached[j]) {
          rowPrices[owners[j]] += step;
          colPrices[j] -= step;
        } else {
          slack[j] -= step;
        }
      }
      col = next;
    }
    for (; col < order; col = previous[col]) owners[col] = owners[previous[col]];
  }
  const choice = new Int32Array(order);
  for (let col = 0; col < order; col++) choice[owners[col]] = col;
  return choice;
}
