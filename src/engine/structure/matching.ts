import { isNonzero, type Matrix, positionOf, type SparseMatrix } from "../matrix/matrix";
import { toSparse, transpose } from "../matrix/sparse";

const NONE = -1;

/** The greatest rank of any matrix with this pattern: the most nonzeros that share no line. */
export function structuralRank(matrix: Matrix): number {
  const order = Math.min(matrix.rows, matrix.cols);
  let filled = 0;
  while (filled < order && isNonzero(matrix, positionOf(matrix, filled, filled))) filled++;
  return filled === order ? order : new Matching(toSparse(matrix)).maximize();
}

/**
 * A maximum matching of columns to rows, by pushing and relabelling.
 * An unmatched column takes its row that seems nearest to a free one, and displaces the holder.
 * In practice that costs a few passes over the entries.
 */
class Matching {
  private readonly byRows: SparseMatrix;
  private readonly rowOf: Int32Array;
  private readonly columnOf: Int32Array;
  /** A lower bound on the displacements that would free each row; `rows` means that none can. */
  private readonly distance: Int32Array;

  constructor(private readonly pattern: SparseMatrix) {
    this.byRows = transpose(pattern);
    this.rowOf = new Int32Array(pattern.cols).fill(NONE);
    this.columnOf = new Int32Array(pattern.rows).fill(NONE);
    this.distance = new Int32Array(pattern.rows);
  }

  maximize(): number {
    const { rows, cols } = this.pattern;
    const waiting = this.rowOf.map((_, col) => col);
    let pushes = 0;
    for (let count = cols; count > 0;) {
      let kept = 0;
      for (let i = 0; i < count; i++) {
        const displaced = this.push(waiting[i]);
        if (displaced !== NONE) waiting[kept++] = displaced;
        if (++pushes % (rows + cols) === 0) this.measureDistances();
      }
      count = kept;
    }
    return this.columnOf.reduce((size, col) => size + Number(col !== NONE), 0);
  }

  /** Returns the column that was displaced. One whose rows can never be freed stays unmatched. */
  private push(col: number): number {
    const { rowOf, columnOf, distance } = this;
    const { rows, colStart, rowIndex } = this.pattern;
    let nearest = NONE;
    let least = rows;
    let second = rows;
    for (let at = colStart[col]; at < colStart[col + 1] && second > 0; at++) {
      const steps = distance[rowIndex[at]];
      second = Math.min(second, Math.max(least, steps));
      if (steps >= least) continue;
      least = steps;
      nearest = rowIndex[at];
    }
    if (nearest === NONE) return NONE;
    const displaced = columnOf[nearest];
    if (displaced !== NONE) rowOf[displaced] = NONE;
    columnOf[nearest] = col;
    rowOf[col] = nearest;
    distance[nearest] = Math.min(rows, second + 1);
    return displaced;
  }

  /** Makes the distances exact, breadth first from the free rows. */
  private measureDistances(): void {
    const { rowOf, columnOf, distance } = this;
    const { cols: rows, colStart: rowStart, rowIndex: colIndex } = this.byRows;
    const queue = new Int32Array(rows);
    let tail = 0;
    for (let row = 0; row < rows; row++) {
      distance[row] = columnOf[row] === NONE ? 0 : rows;
      if (columnOf[row] === NONE) queue[tail++] = row;
    }
    for (let head = 0; head < tail; head++) {
      const row = queue[head];
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
        const next = rowOf[colIndex[at]];
        if (next === NONE || distance[next] < rows) continue;
        distance[next] = distance[row] + 1;
        queue[tail++] = next;
      }
    }
  }
}
