import { allocateDoubles } from "../../kernels/heap";
import { kernels } from "../../kernels/instance";
import type { Band } from "../../matrix/band";
import { forEachNonzero, type Matrix } from "../../matrix/matrix";
import type { Observer } from "../../observer";
import { EPSILON } from "../../scalar";
import type { Selection } from "../hermitian/bisection";
import { deflateAll, type FoundValues, type Iteration, type Piece, wholePiece } from "./driver";
import { Harvest } from "./harvest";

type Bands = [source: number, target: number, width: number, order: number, weights: number];

interface Signatures {
  factorWeightedBand(...values: [...Bands, shift: number, checked: number]): number;
  multiplyReversed(...values: [...Bands, scales: number, scratch: number]): void;
}

/** What sets one LR method apart from the other. */
export type LrSteps = Pick<Iteration, "stepsPerRow" | "step">;

/**
 * The state of an LR iteration, in the heap: a real symmetric band S and diagonal weights D, which
 * stand for the iterate D^½·S·D^½, and the factors S − sD⁻¹ = L·D′·Lᵀ of the latest trial.
 */
export class LrBand {
  readonly order: number;
  readonly width: number;
  /** ‖A‖∞, or 1 for the zero matrix. */
  readonly norm: number;
  /** Gershgorin's lower bound, less the rounding of a factorization. */
  readonly floor: number;
  readonly weights: Float64Array;
  /** The diagonal matrix C that `multiply` applies. */
  readonly scales: Float64Array;
  /** Entry (i, j) of the lower triangle is at i + j·width. */
  readonly entries: Float64Array;
  /** L, laid out likewise, with D′ on its diagonal. */
  readonly factors: Float64Array;
  private readonly scratch: Float64Array;

  /** Starts from S = A and D = I; if `reversed`, with the rows and columns in reverse order. */
  constructor(band: Band, reversed = false) {
    const order = (this.order = band.order);
    const width = (this.width = band.lower);
    this.entries = allocateDoubles((width + 1) * order);
    this.factors = allocateDoubles((width + 1) * order);
    this.weights = allocateDoubles(order).fill(1);
    this.scales = allocateDoubles(order);
    this.scratch = allocateDoubles(width + 1);
    const radii = new Float64Array(order);
    let [norm, floor] = [0, Infinity];
    for (let j = 0; j < order; j++) {
      for (let i = j; i <= Math.min(order - 1, j + width); i++) {
        const entry = reversed
          ? band.entries.re(order - 1 - j, order - 1 - i)
          : band.entries.re(i, j);
        this.entries[i + j * width] = entry;
        if (i === j) continue;
        radii[i] += Math.abs(entry);
        radii[j] += Math.abs(entry);
      }
      norm = Math.max(norm, Math.abs(this.at(j, j)) + radii[j]);
      floor = Math.min(floor, this.at(j, j) - radii[j]);
    }
    this.norm = norm || 1;
    this.floor = floor - order * EPSILON * this.norm;
  }

  /**
   * Restarts from S = LᵀL and D, given A = L·D·Lᵀ with L of this width. That is the state after an
   * unshifted step, but without the rounding of forming A and factoring it again.
   */
  adoptFactors(lower: Matrix, diagonal: Float64Array): void {
    this.factors.fill(0);
    forEachNonzero(lower, (row, col, entry) => {
      if (row - col <= this.width) this.factors[row + col * this.width] = entry;
    });
    this.scales.fill(1);
    this.multiply(wholePiece(this.order));
    this.weights.set(diagonal);
  }

  /** Of S, for row ≥ col within the band. */
  at(row: number, col: number): number {
    return this.entries[row + col * this.width];
  }

  pivot(row: number): number {
    return this.factors[row * (this.width + 1)];
  }

  /**
   * Factors with a shift. Returns the first row before `checked` whose pivot and weight differ in
   * sign, where it stops, or −1 if there is none.
   */
  factor(piece: Piece, shift: number, checked = piece.end + 1): number {
    const bands = this.bands(piece, this.entries, this.factors);
    const failed = kernels<Signatures>().factorWeightedBand(...bands, shift, checked - piece.start);
    return failed < 0 ? failed : piece.start + failed;
  }

  /** S ← C·Lᵀ·D·L·C */
  multiply(piece: Piece): void {
    const bands = this.bands(piece, this.factors, this.entries);
    const scales = this.scales.byteOffset + 8 * piece.start;
    kernels<Signatures>().multiplyReversed(...bands, scales, this.scratch.byteOffset);
  }

  /** Steps until the selected values have come loose. */
  deflate(steps: LrSteps, selection: Selection, observer: Observer): FoundValues {
    const iteration: Iteration = {
      stepsPerRow: steps.stepsPerRow,
      step: (piece) => steps.step(piece),
      lastBlock: (piece) => this.lastBlock(piece),
      lastValue: (piece) => this.lastValue(piece),
      mayHoldWanted: (piece, harvest) => this.mayHoldWanted(piece, harvest),
    };
    return deflateAll(iteration, new Harvest(selection, this.order), observer);
  }

  private lastValue({ end, shifted, lost }: Piece): number {
    return shifted + (this.at(end, end) * this.weights[end] + lost);
  }

  /** With positive weights, a factorization at the window's top proves every value to lie above. */
  private mayHoldWanted(piece: Piece, harvest: Harvest): boolean {
    const { start, end, shifted, lost } = piece;
    if (this.weights.subarray(start, end + 1).some((weight) => weight < 0)) return true;
    return this.factor(piece, harvest.window()[1] - shifted - lost) >= 0;
  }

  /** A row that has come loose above the end would hold the shifts back, so it is moved there. */
  private lastBlock(piece: Piece): number {
    const { start, end } = piece;
    for (let row = end; row > start; row--) {
      if (this.couples(row, row - 1)) continue;
      if (this.splitsBefore(row, piece)) return row;
      if (this.isLoose(row - 1, piece)) return this.moveToEnd(row - 1, piece);
    }
    return start;
  }

  /** The iterate's size in the last row, off the diagonal, relative to the norm. */
  lastRowSize({ start, end }: Piece): number {
    let largest = 0;
    for (let col = Math.max(start, end - this.width); col < end; col++) {
      largest = Math.max(largest, this.square(end, col));
    }
    return Math.sqrt(largest) / this.norm;
  }

  private square(row: number, col: number): number {
    const entry = row - col > this.width ? 0 : this.at(row, col);
    return entry * entry * Math.abs(this.weights[row] * this.weights[col]);
  }

  private couples(row: number, col: number): boolean {
    const negligible = EPSILON * this.norm;
    return !(this.square(row, col) <= negligible * negligible);
  }

  private splitsBefore(first: number, { start, end }: Piece): boolean {
    for (let col = first - 1; col >= Math.max(start, first - this.width); col--) {
      for (let row = first; row <= Math.min(end, col + this.width); row++) {
        if (this.couples(row, col)) return false;
      }
    }
    return true;
  }

  private isLoose(row: number, { start, end }: Piece): boolean {
    for (let gap = 1; gap <= this.width; gap++) {
      if (row - gap >= start && this.couples(row, row - gap)) return false;
      if (row + gap <= end && this.couples(row + gap, row)) return false;
    }
    return true;
  }

  private moveToEnd(loose: number, { start, end }: Piece): number {
    const { entries, weights, width } = this;
    const [entry, weight] = [this.at(loose, loose), weights[loose]];
    for (let j = Math.max(start, loose - width); j < end; j++) {
      for (let i = j; i <= Math.min(end, j + width); i++) {
        const row = i < loose ? i : i + 1;
        const col = j < loose ? j : j + 1;
        entries[i + j * width] = row <= end && row - col <= width ? this.at(row, col) : 0;
      }
    }
    weights.copyWithin(loose, loose + 1, end + 1);
    [entries[end * (width + 1)], weights[end]] = [entry, weight];
    return end;
  }

  private bands({ start, end }: Piece, source: Float64Array, target: Float64Array): Bands {
    const skipped = 8 * start * (this.width + 1);
    const weights = this.weights.byteOffset + 8 * start;
    const [from, to] = [source.byteOffset + skipped, target.byteOffset + skipped];
    return [from, to, this.width, end - start + 1, weights];
  }
}
