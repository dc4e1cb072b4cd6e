/**
 * The rows that put the largest product on the diagonal, and a scaling under which those entries
 * are near 1 and no other is larger (Olschowka and Neumaier, 1996; Duff and Koster, 2001).
 *
 * It is an assignment problem with costs −log₂|aᵢⱼ|. Prices on rows and columns keep every
 * entry's slack, its cost less the two prices, at or above zero, and at zero where matched.
 * So Dijkstra's search finds the cheapest way to a free row, and the prices are the scaling.
 */
import { Unsuitable } from "../errors";
import type { SparseMatrix } from "../matrix/matrix";
import { nearestPower } from "./scaling";

export interface Transversal {
  /** The row matched with each column. */
  readonly rowOf: Int32Array;
  readonly rowScales: Float64Array;
  readonly colScales: Float64Array;
}

const FREE = -1;

/** Throws if the pattern alone makes the square matrix singular. */
export function heaviestTransversal(matrix: SparseMatrix): Transversal {
  const matching = new WeightedMatching(matrix);
  const { rowOf, rowPrice, colPrice } = matching;
  for (let col = 0; col < matrix.cols; col++) if (rowOf[col] === FREE) matching.augment(col);
  // A constant may pass from the rows to the columns; sharing it keeps both in range.
  const excess = rowPrice.reduce((sum, price, i) => sum + price - colPrice[i], 0);
  const shift = Math.round(excess / (2 * matrix.cols));
  return {
    rowOf,
    rowScales: rowPrice.map((price) => nearestPower(price - shift)),
    colScales: colPrice.map((price) => nearestPower(price + shift)),
  };
}

/** A binary heap of rows by distance. A row may be in it more than once. */
class RowQueue {
  private readonly rows: number[] = [];
  private readonly keys: number[] = [];
  size = 0;

  get least(): number {
    return this.size > 0 ? this.keys[0] : Infinity;
  }

  push(row: number, key: number): void {
    const { rows, keys } = this;
    let at = this.size++;
    for (
      let above = (at - 1) >> 1;
      at > 0 && keys[above] > key;
      at = above, above = (at - 1) >> 1
    ) {
      rows[at] = rows[above];
      keys[at] = keys[above];
    }
    rows[at] = row;
    keys[at] = key;
  }

  pop(): number {
    const { rows, keys } = this;
    const [first, last] = [rows[0], --this.size];
    let at = 0;
    for (let child = 1; child < last; at = child, child = 2 * at + 1) {
      if (child + 1 < last && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= keys[last]) break;
      rows[at] = rows[child];
      keys[at] = keys[child];
    }
    rows[at] = rows[last];
    keys[at] = keys[last];
    return first;
  }
}

class WeightedMatching {
  readonly rowOf: Int32Array;
  readonly rowPrice: Float64Array;
  readonly colPrice: Float64Array;
  private readonly columnOf: Int32Array;
  private readonly cost: Float64Array;
  private readonly distance: Float64Array;
  private readonly reachedFrom: Int32Array;
  private readonly queue = new RowQueue();

  constructor(private readonly matrix: SparseMatrix) {
    const { cols: n, colStart, rowIndex, re, im } = matrix;
    // Costs on a grid of 1/16 add exactly, and their ties shorten the searches.
    const cost = (this.cost = re.map((part, at) => {
      const size = Math.max(Math.abs(part), im ? Math.abs(im[at]) : 0);
      return -Math.round(16 * Math.log2(size)) / 16;
    }));
    this.rowOf = new Int32Array(n).fill(FREE);
    this.columnOf = new Int32Array(n).fill(FREE);
    this.reachedFrom = new Int32Array(n);
    this.distance = new Float64Array(n).fill(Infinity);
    const rowPrice = (this.rowPrice = new Float64Array(n).fill(Infinity));
    this.colPrice = new Float64Array(n);
    cost.forEach((own, at) => (rowPrice[rowIndex[at]] = Math.min(rowPrice[rowIndex[at]], own)));
    for (let col = 0; col < n; col++) {
      let [least, choice] = [Infinity, FREE];
      for (let at = colStart[col]; at < colStart[col + 1]; at++) {
        const row = rowIndex[at];
        const slack = cost[at] - rowPrice[row];
        if (slack < least) choice = FREE;
        least = Math.min(least, slack);
        const open = slack === least && this.columnOf[row] === FREE;
        if (open && (choice === FREE || row === col)) choice = row;
      }
      this.colPrice[col] = least;
      if (choice !== FREE) this.columnOf[(this.rowOf[col] = choice)] = col;
    }
  }

  /** Matches a free column along the path of least slack. */
  augment(source: number): void {
    const { rowOf, columnOf, rowPrice, colPrice, distance, reachedFrom } = this;
    const reached: number[] = [];
    const target = this.search(source, reached);
    const length = distance[target];
    colPrice[source] += length;
    for (const row of reached) {
      if (distance[row] < length) {
        rowPrice[row] -= length - distance[row];
        colPrice[columnOf[row]] += length - distance[row];
      }
      distance[row] = Infinity;
    }
    for (let row = target; row !== FREE;) {
      const col = (columnOf[row] = reachedFrom[row]);
      [rowOf[col], row] = [row, rowOf[col]];
    }
  }

  /** The nearest free row. Every row that gets a distance joins `reached`. */
  private search(source: number, reached: number[]): number {
    const { columnOf, rowPrice, colPrice, cost, distance, reachedFrom, queue } = this;
    const { colStart, rowIndex } = this.matrix;
    let [target, shortest] = [FREE, Infinity];
    const scan = (col: number, reach: number): void => {
      for (let at = colStart[col]; at < colStart[col + 1]; at++) {
        const row = rowIndex[at];
        const through = reach + cost[at] - rowPrice[row] - colPrice[col];
        if (!(through < distance[row] && through < shortest)) continue;
        if (distance[row] === Infinity) reached.push(row);
        distance[row] = through;
        reachedFrom[row] = col;
        if (columnOf[row] === FREE) [target, shortest] = [row, through];
        else queue.push(row, through);
      }
    };
    queue.size = 0;
    scan(source, 0);
    for (let reach = queue.least; reach < shortest; reach = queue.least) {
      const row = queue.pop();
      if (reach === distance[row]) scan(columnOf[row], reach);
    }
    if (target === FREE) throw new Unsuitable("singular", source);
    return target;
  }
}
