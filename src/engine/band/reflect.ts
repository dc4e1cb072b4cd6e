/** Orthogonal transformations of blocks within a band. */
import { kernels } from "../kernels/instance";
import type { Band } from "../matrix/band";
import { Dense } from "../matrix/dense";
import { type Block, blockAt } from "./factor";

type Workspace = [g: number, w: number, plane: number, ...basis: Block, basisRows: number];

interface Signatures {
  triangularizeBlock(
    ...values: [...Block, rows: number, cols: number, count: number, byRows: boolean, ...Workspace]
  ): void;
  passHermitianPanel(
    ...values: [...Block, rows: number, width: number, below: number, ...Workspace]
  ): void;
}

/** Blocks are clipped to the matrix. A basis, if one is given, is multiplied by each Q. */
export class BandReflector {
  private readonly scratch: Dense;
  private readonly kernels = kernels<Signatures>();

  /** @param longest the most rows of any basis. */
  constructor(
    private readonly band: Band,
    longest = 0,
  ) {
    const length = Math.max(band.storage.rows, longest);
    this.scratch = Dense.zeros(length + 4, 2, band.field).block(2, 0);
  }

  /** Clears `count` columns of a block below its diagonal, from the left. False if none had need. */
  clearColumns(
    row: number,
    col: number,
    rows: number,
    cols: number,
    count: number,
    basis?: Dense,
  ): boolean {
    return this.clear(row, col, rows, cols, count, false, basis);
  }

  /** Likewise for its rows, from the right. */
  clearRows(
    row: number,
    col: number,
    rows: number,
    cols: number,
    count: number,
    basis?: Dense,
  ): boolean {
    return this.clear(row, col, rows, cols, count, true, basis);
  }

  /** Moves the bulge in `rows` rows of a Hermitian band one width down. The basis ends with the band. */
  passPanel(row: number, rows: number, width: number, basis?: Dense): void {
    const { entries, order } = this.band;
    const height = Math.min(rows, order - row);
    const below = Math.min(width, order - row - height);
    this.kernels.passHermitianPanel(
      ...blockAt(entries, row, row - width),
      height,
      width,
      below,
      ...this.workspace(row, basis),
    );
  }

  private clear(
    row: number,
    col: number,
    rows: number,
    cols: number,
    count: number,
    byRows: boolean,
    basis?: Dense,
  ): boolean {
    const { entries, order } = this.band;
    const [height, breadth] = [Math.min(rows, order - row), Math.min(cols, order - col)];
    const lines = Math.min(count, (byRows ? breadth : height) - 1);
    if (lines <= 0) return false;
    this.kernels.triangularizeBlock(
      ...blockAt(entries, row, col),
      height,
      breadth,
      lines,
      byRows,
      ...this.workspace(byRows ? col : row, basis),
    );
    return true;
  }

  private workspace(line: number, basis?: Dense): Workspace {
    const { scratch, band } = this;
    const columns = blockAt(basis ?? scratch, 0, basis ? line - band.order + basis.cols : 0);
    return [
      scratch.address,
      8 * scratch.index(0, 1),
      8 * scratch.imaginaryOffset,
      ...columns,
      basis?.rows ?? 0,
    ];
  }
}
