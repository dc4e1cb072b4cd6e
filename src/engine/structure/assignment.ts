const FREE = -1;

/**
 * The permutation that maximizes Σ weight(i, choice[i]): the Hungarian method by shortest
 * augmenting paths, in O(n³).
 *
 * Prices on rows and columns keep every slack, their sum less the weight, at or above zero, and
 * at zero for assigned pairs. So Dijkstra's search finds the cheapest way to a free column.
 */
export function bestAssignment(
  n: number,
  weight: (row: number, col: number) => number,
): Int32Array {
  const weights = new Float64Array(n * n).map((_, at) => weight(Math.floor(at / n), at % n));
  const [choice, owner] = [new Int32Array(n).fill(FREE), new Int32Array(n).fill(FREE)];
  const [rowPrice, colPrice] = [new Float64Array(n), new Float64Array(n)];
  const distance = new Float64Array(n);
  const reachedFrom = new Int32Array(n);
  /** Columns whose distance is final come first. */
  const queue = Int32Array.from(choice.keys());

  /** Relaxes the unsettled columns through a row at this distance, and settles the nearest. */
  function settleNext(settled: number, row: number, reach: number): number {
    const base = reach + rowPrice[row];
    let nearest = settled;
    for (let at = settled; at < n; at++) {
      const col = queue[at];
      const through = base + colPrice[col] - weights[row * n + col];
      if (through < distance[col]) {
        distance[col] = through;
        reachedFrom[col] = row;
      }
      const lead = distance[queue[nearest]] - distance[col];
      if (lead > 0 || (lead === 0 && owner[col] === FREE)) nearest = at;
    }
    [queue[settled], queue[nearest]] = [queue[nearest], queue[settled]];
    return queue[settled];
  }

  for (let source = 0; source < n; source++) {
    distance.fill(Infinity);
    reachedFrom.fill(source);
    let settled = 0;
    let col = settleNext(0, source, 0);
    while (owner[col] !== FREE) col = settleNext(++settled, owner[col], distance[col]);
    rowPrice[source] -= distance[col];
    for (const passed of queue.subarray(0, settled)) {
      colPrice[passed] += distance[col] - distance[passed];
      rowPrice[owner[passed]] -= distance[col] - distance[passed];
    }
    while (col !== FREE) {
      const row = (owner[col] = reachedFrom[col]);
      [choice[row], col] = [col, choice[row]];
    }
  }
  return choice;
}
