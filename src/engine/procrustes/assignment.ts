import type { Dense } from "../matrix/dense";

const FREE = -1;

/**
 * The row to give each column of a square matrix so that the chosen real parts have the greatest
 * sum: the Hungarian method by shortest augmenting paths, in O(n³).
 *
 * Prices on rows and columns keep every slack, their sum less the gain, at or above zero, and
 * at zero for assigned pairs. So Dijkstra's search finds the cheapest way to a free row.
 */
export function bestAssignment(gains: Dense): Int32Array {
  const { data, rows: n, rowStride } = gains;
  const [rowOf, columnOf] = [new Int32Array(n).fill(FREE), new Int32Array(n).fill(FREE)];
  const [rowPrice, columnPrice] = [new Float64Array(n), new Float64Array(n)];
  const distance = new Float64Array(n);
  const reachedFrom = new Int32Array(n);
  /** Rows whose distance is final come first. */
  const queue = Int32Array.from(rowOf.keys());

  /** Relaxes the unsettled rows through a column at this distance, and settles the nearest. */
  function settleNext(settled: number, column: number, reach: number): number {
    const [start, base] = [gains.index(0, column), reach + columnPrice[column]];
    let nearest = settled;
    for (let at = settled; at < n; at++) {
      const row = queue[at];
      const through = base + rowPrice[row] - data[start + row * rowStride];
      if (through < distance[row]) {
        distance[row] = through;
        reachedFrom[row] = column;
      }
      const lead = distance[queue[nearest]] - distance[row];
      if (lead > 0 || (lead === 0 && columnOf[row] === FREE)) nearest = at;
    }
    [queue[settled], queue[nearest]] = [queue[nearest], queue[settled]];
    return queue[settled];
  }

  for (let source = 0; source < n; source++) {
    distance.fill(Infinity);
    reachedFrom.fill(source);
    let settled = 0;
    let row = settleNext(0, source, 0);
    while (columnOf[row] !== FREE) row = settleNext(++settled, columnOf[row], distance[row]);
    columnPrice[source] -= distance[row];
    for (const passed of queue.subarray(0, settled)) {
      rowPrice[passed] += distance[row] - distance[passed];
      columnPrice[columnOf[passed]] -= distance[row] - distance[passed];
    }
    while (row !== FREE) {
      const column = (columnOf[row] = reachedFrom[row]);
      [rowOf[column], row] = [row, rowOf[column]];
    }
  }
  return rowOf;
}
