/**
 * Pseudospectra of a window of the plane, on grids that halve until they are fine enough.
 * All grids lie on multiples of powers of two, so a finer grid, a pan or a zoom reuses what is known.
 */

export interface Landscape {
  /** Whether it is symmetric about the real axis. */
  readonly mirrored: boolean;
  /** log₁₀ σ_min(A − zI) at each point. */
  levels(re: ArrayLike<number>, im: ArrayLike<number>): Float64Array;
}

export interface Window {
  readonly re: readonly [number, number];
  readonly im: readonly [number, number];
  /** At least this many cells are wanted along the real axis. */
  readonly cells: number;
}

/** Square cells that cover a window, with one to spare on each side. */
export interface Grid {
  readonly spacing: number;
  /** The first point is spacing·(firstCol + i·firstRow). */
  readonly firstCol: number;
  readonly firstRow: number;
  readonly cols: number;
  readonly rows: number;
}

export interface Sampling {
  /** The finest grid that is complete, with log₁₀ σ_min row by row from the bottom. */
  readonly field?: Grid & { readonly levels: Float64Array };
  /** The share of the final grid that is known. */
  readonly fraction: number;
}

const HALVINGS = 3;
const MOST_KNOWN = 1_000_000;

export class Portrait {
  /** By imaginary part, then by real part. */
  private known = new Map<number, Map<number, number>>();
  private knownCount = 0;

  constructor(private readonly landscape: Landscape) {}

  /** Works on the window, `batch` points at a time, until it is done or `pause` says so. */
  refine(window: Window, batch: number, pause: () => boolean): Sampling {
    if (this.knownCount > MOST_KNOWN) [this.known, this.knownCount] = [new Map(), 0];
    const width = window.re[1] - window.re[0];
    const finest = 2 ** Math.floor(Math.log2(width / window.cells));
    let complete: Grid | undefined;
    for (let halvings = HALVINGS; halvings >= 0; halvings--) {
      const grid = cover(window, finest * 2 ** halvings);
      if (!this.fill(grid, batch, pause)) break;
      complete = grid;
    }
    const known = this.read(cover(window, finest));
    const fraction = known.filter((level) => !Number.isNaN(level)).length / known.length;
    return { field: complete && { ...complete, levels: this.read(complete) }, fraction };
  }

  /** Whether the grid is now complete. */
  private fill(grid: Grid, batch: number, pause: () => boolean): boolean {
    const [re, im]: number[][] = [[], []];
    for (const height of new Set(this.heights(grid))) {
      const row = this.known.get(height);
      for (let col = 0; col < grid.cols; col++) {
        const across = (grid.firstCol + col) * grid.spacing;
        if (row?.has(across)) continue;
        re.push(across);
        im.push(height);
      }
    }
    for (let start = 0; start < re.length; start += batch) {
      if (pause()) return false;
      const [x, y] = [re, im].map((parts) => parts.slice(start, start + batch));
      this.landscape.levels(x, y).forEach((level, at) => {
        this.known.set(y[at], (this.known.get(y[at]) ?? new Map()).set(x[at], level));
        this.knownCount++;
      });
    }
    return true;
  }

  /** NaN where the level is not yet known. */
  private read(grid: Grid): Float64Array {
    const levels = new Float64Array(grid.rows * grid.cols);
    this.heights(grid).forEach((height, row) => {
      const known = this.known.get(height);
      for (let col = 0; col < grid.cols; col++) {
        levels[row * grid.cols + col] = known?.get((grid.firstCol + col) * grid.spacing) ?? NaN;
      }
    });
    return levels;
  }

  /** The imaginary part at which each row is evaluated. */
  private heights({ firstRow, rows, spacing }: Grid): number[] {
    const heights = Array.from({ length: rows }, (_, row) => (firstRow + row) * spacing);
    return this.landscape.mirrored ? heights.map(Math.abs) : heights;
  }
}

function cover({ re, im }: Window, spacing: number): Grid {
  const [firstCol, firstRow] = [re, im].map(([from]) => Math.floor(from / spacing) - 1);
  const [lastCol, lastRow] = [re, im].map(([, to]) => Math.ceil(to / spacing) + 1);
  const [cols, rows] = [lastCol - firstCol + 1, lastRow - firstRow + 1];
  return { spacing, firstCol, firstRow, cols, rows };
}
