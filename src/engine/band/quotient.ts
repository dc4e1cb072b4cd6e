/** The generalized SVD of two square bands, or of the Cholesky factors of two definite ones. */
import { Unsuitable } from "../errors";
import { type Action, estimateOneNorm } from "../factor/norm-estimate";
import { scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { Band } from "../matrix/band";
import { Dense } from "../matrix/dense";
import type { Field, Matrix } from "../matrix/matrix";
import { clone } from "../matrix/transfer";
import type { Observer } from "../observer";
import { squareScale } from "../scalar";
import { absoluteSums, largestSum } from "../structure/sums";
import type { Svd } from "../svd/decompose";
import { bandCholesky } from "./factor";
import { invertBand } from "./inverse";
import {
  actingInUserOrder,
  type Analysed,
  type BandOrdering,
  inBandOrder,
  orderForBand,
  toUserOrder,
} from "./ordering";
import { bandQr, quotientSvd, untwisted } from "./svd";
import {
  divideByTwisted,
  flipHermitian,
  reverseColumns,
  twistedCholesky,
  twistedSilhouette,
} from "./twisted";

export interface QuotientPlan {
  readonly vectors: boolean;
  /** Used only for a definite pair. */
  readonly twist: number;
  readonly block?: number;
}

export interface QuotientSvd extends Svd {
  /** AX = UΣ and BX = V; for a definite pair, AX = BXΣ² and XᴴBX = I. */
  readonly x?: Dense;
}

/** A, as opposed to B, is not positive definite. */
export class NumeratorNotDefinite extends Unsuitable {}

/** The rows that its errors name are in the band's order. */
export class QuotientPair {
  readonly ordering: BandOrdering;
  readonly order: number;
  readonly field: Field;
  /** The powers of four that bring A's and B's entries near 1. */
  readonly factors: readonly number[];
  /** What they multiply the values by. */
  readonly factor: number;
  private readonly ordered: readonly Matrix[];

  constructor(
    readonly a: Analysed,
    readonly b: Analysed,
    readonly definite: boolean,
  ) {
    this.ordering = orderForBand(a, b);
    this.order = a.matrix.rows;
    this.field = a.matrix.im || b.matrix.im ? "complex" : "real";
    this.factors = [a, b].map(({ structure }) => squareScale(structure.largest));
    const [above, below] = definite ? this.factors.map(Math.sqrt) : this.factors;
    this.factor = above / below;
    this.ordered = [a, b].map(({ matrix }) => inBandOrder(matrix, this.ordering));
  }

  /** Of the scaled B, for vectors in the user's order. */
  inverse(): Action {
    const { ordered, ordering, factors, field } = this;
    return actingInUserOrder(
      invertBand(ordered[1], ordering.widths[1], factors[1], field).inverse,
      ordering,
    );
  }

  /** Estimates of ‖B‖₁‖B⁻¹‖₁ and ‖A‖₁‖B⁻¹‖₁, for the scaled matrices. */
  sensitivity(): { condition: number; quotientSize: number } {
    const inverseSize = scoped(() => estimateOneNorm(this.inverse()));
    const [quotientSize, condition] = this.ordered.map(
      (matrix, i) => inverseSize * largestSum(absoluteSums(matrix, this.factors[i]).cols),
    );
    return { condition: Math.max(1, condition), quotientSize };
  }

  decompose(plan: QuotientPlan, observer: Observer): QuotientSvd {
    const found = this.definite ? this.ofPencil(plan, observer) : this.ofFactors(plan, observer);
    return { ...found, values: found.values.map((value) => value / this.factor) };
  }

  /** QL factorizations first make both matrices lower triangular, if they are not. */
  private ofFactors({ vectors, block }: QuotientPlan, observer: Observer): QuotientSvd {
    const { ordered, ordering, factors, field } = this;
    observer.stage("qr-factorization");
    const [g, f] = ordered.map((matrix, i) =>
      bandQr(matrix, ordering.widths[i], factors[i], { vectors, backward: true, field }),
    );
    const found = quotientSvd(g, untwisted(f), block, f.basis, observer);
    if (!found.vectors) return found;
    toUserOrder(found.vectors.left, ordering);
    toUserOrder(found.vectors.right, ordering);
    const x = clone(found.vectors.right);
    this.inverse().apply(x);
    scale(x, factors[1]);
    return { ...found, x };
  }

  private ofPencil({ vectors, twist, block }: QuotientPlan, observer: Observer): QuotientSvd {
    const { ordered, ordering, factors, field, order } = this;
    observer.stage("twisted-factorization");
    const [a, b] = ordered.map((matrix, i) =>
      Band.from(matrix, ordering.widths[i].lower, 0, factors[i], field),
    );
    const s = twistedCholesky(b, twist);
    observer.form("twisted-factor", twistedSilhouette(s));
    const l = flipHermitian(a, a.lower);
    const failed = bandCholesky(l);
    if (failed >= 0) throw new NumeratorNotDefinite("not-definite", order - 1 - failed);
    const [left, right] = vectors ? [a, b].map(() => Dense.identity(order, order, field)) : [];
    if (right) reverseColumns(right);
    const g = { entries: l.entries.adjoint(), width: l.lower, basis: left };
    const { values, vectors: found } = quotientSvd(g, s, block, right, observer);
    if (!found) return { values };
    divideByTwisted(s, found.right);
    scale(found.right, Math.sqrt(factors[1]));
    toUserOrder(found.right, ordering);
    return { values, x: found.right };
  }
}
