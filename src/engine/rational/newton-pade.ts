import type { Observer } from "../observer";
import type { Block, Place } from "./cells";
import { type Pair, Polynomial } from "./polynomial";
import { Rational } from "./rational";
import { dividedDifferences, type Samples } from "./samples";

/** The limit of zⁿ⁻ᵐ·p/q at infinity. */
export type Limit = Rational | "inf";

export interface Cell {
  readonly b: Limit;
  /** q is monic and of least degree. */
  readonly pair: Pair;
}

/** A block as it stands on the latest antidiagonal. A cell in no larger block is one too. */
interface Front {
  readonly start: Place;
  path: string;
  /** The leading coefficient of p, which all its cells share. */
  readonly a: Rational;
  /** The row of its lowest cell. */
  lowest: number;
  /** Kronecker's polynomial, whose degree is the block's width. */
  alpha: Polynomial;
  pair: Pair;
}

/**
 * The QD algorithm for a table that need not be normal (Beckermann and Carstensen, 1996).
 *
 * They exclude zeros of f. Here the function 0 is one more block, which reaches down from row −1:
 * it widens at a zero of f and narrows elsewhere, and so the same rules hold beside it.
 */
export class NewtonPadeSweep {
  private readonly opened: Front[] = [];
  private readonly zero = { lowest: -1, pair: { p: Polynomial.ZERO, q: Polynomial.ONE } };
  /** The last two antidiagonals, by row. */
  private previous: Cell[] = [];
  private cells: Cell[] = [];
  /** The blocks that have reached the latest antidiagonal, from column 0 on. */
  private fronts: Front[] = [];
  private d = 0;

  constructor(
    private readonly samples: Samples,
    private readonly observer: Observer,
  ) {}

  /** The blocks of several cells, in the order in which they opened. */
  get blocks(): Block[] {
    const singular = this.opened.filter(({ path }) => path.startsWith("AA"));
    return singular.map(({ start, path }) => ({ start, path }));
  }

  /** Yields each antidiagonal, from column 0 on. */
  *antidiagonals(): Generator<Cell[]> {
    let [newton, nodal] = [Polynomial.ZERO, Polynomial.ONE];
    for (const b of dividedDifferences(this.samples)) {
      newton = newton.plus(nodal.scaled(b)).reduced();
      nodal = nodal.times(this.factor);
      const arriving = this.fronts;
      [this.previous, this.cells, this.fronts] = [this.cells, [], []];
      this.cells[this.d] = { b, pair: { p: newton, q: Polynomial.ONE } };
      for (const front of arriving) {
        this.observer.count("kronecker-coefficients", front.alpha.degree);
        if (this.vanishes(front.lowest + 1)) this.widen(front);
        else this.narrow(front);
      }
      this.advanceZero();
      yield this.cells.toReversed();
      this.d++;
    }
  }

  private get knot(): Rational {
    return this.samples.knots[this.d];
  }

  /** z − z_d */
  private get factor(): Polynomial {
    return Polynomial.vanishingAt(this.knot);
  }

  private vanishes(row: number): boolean {
    const { b } = this.cells[row];
    return b !== "inf" && b.isZero;
  }

  /** α·(z − z_d) − a/b[SW] − b[NE]/a, for the two cells that flank a block's rows. */
  private raise(alpha: Polynomial, a: Rational, below: number, above: number): Polynomial {
    const southWest = divide(a, this.previous[below]?.b ?? "inf");
    // The cell above a block lies on or below its own block's diagonal, so b is finite there.
    const northEast = ((this.previous[above]?.b ?? Rational.ZERO) as Rational).over(a);
    const shift = Polynomial.of([southWest.plus(northEast)]);
    return alpha.times(this.factor).minus(shift).reduced();
  }

  /** The block that holds a cell of the new antidiagonal, which opens there if there is none. */
  private frontAt(row: number): Front {
    const last = this.fronts.at(-1);
    if (last && last.lowest - last.alpha.degree < row) return last;
    const { b, pair } = this.cells[row];
    const a = b as Rational;
    const alpha = this.raise(Polynomial.ONE, a, row, row - 1);
    const start: Place = [row, this.d - row];
    const front = { start, path: "A", a, lowest: row, alpha, pair };
    this.opened.push(front);
    this.fronts.push(front);
    return front;
  }

  /** The block's function already fits the new knot. */
  private widen(front: Front): void {
    const row = ++front.lowest;
    front.alpha = this.raise(front.alpha, front.a, row, row - front.alpha.degree - 1);
    front.path += "A";
    this.join(front);
  }

  /** It misses the new knot, and the cell E beyond the block follows from S, the cell below it. */
  private narrow(front: Front): void {
    const { a, lowest, alpha } = front;
    const south = this.frontAt(lowest + 1);
    const b = a.negated().times(alpha.at(this.knot).plus(divide(a, this.cells[lowest + 1].b)));
    front.alpha = alpha.over(this.factor);
    front.path += "U";
    front.pair = this.timesFactor(front.pair);
    const weight = a.over(south.a);
    const east = (part: keyof Pair): Polynomial =>
      front.alpha.times(front.pair[part]).minus(south.pair[part].scaled(weight)).reduced();
    const pair = { p: east("p"), q: east("q") };
    this.cells[lowest - front.alpha.degree] = { b, pair };
    if (front.alpha.degree > 0) this.join(front);
  }

  private timesFactor({ p, q }: Pair): Pair {
    return { p: p.times(this.factor), q: q.times(this.factor) };
  }

  private join(front: Front): void {
    const { start, a, lowest, alpha, pair } = front;
    for (let row = lowest; row > lowest - alpha.degree; row--) {
      const belowDiagonal = row - start[0] - (this.d - row - start[1]);
      const b = belowDiagonal > 0 ? Rational.ZERO : belowDiagonal < 0 ? "inf" : a;
      this.cells[row] = { b, pair };
    }
    this.fronts.push(front);
  }

  private advanceZero(): void {
    const { zero } = this;
    if (this.vanishes(zero.lowest + 1)) zero.lowest++;
    else {
      this.frontAt(zero.lowest + 1);
      zero.pair = this.timesFactor(zero.pair);
    }
    this.cells.fill({ b: Rational.ZERO, pair: zero.pair }, 0, zero.lowest + 1);
  }
}

function divide(a: Rational, b: Limit): Rational {
  return b === "inf" ? Rational.ZERO : a.over(b);
}
