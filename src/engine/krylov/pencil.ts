/** The matrices A − σB as sparse factorizations, which give inverses and eigenvalue counts. */
import type { Action } from "../factor/norm-estimate";
import { copy } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import type { Field, Matrix, SparseMatrix } from "../matrix/matrix";
import type { Operator } from "../matrix/operator";
import { toSparse } from "../matrix/sparse";
import { type Observer, unobserved } from "../observer";
import { factorHermitian, type HermitianInverse } from "../sparse/factor";
import {
  type EliminationPlan,
  type FactorCost,
  planElimination,
  predictCost,
} from "../sparse/plan";
import { shifted } from "../sparse/scaling";

/** Factors beyond either figure leave no room for a basis, or take minutes. */
const MOST_BYTES = 2.5e9;
const MOST_FLOPS = 3e12;

/** `factor`·A, whose largest entry is near 1, so that nothing overflows. */
export interface ScaledOperator {
  readonly matrix: Matrix;
  readonly factor: number;
  readonly operator: Operator;
  /** √(‖A‖₁‖A‖∞) as scaled: at least ‖A‖₂, and ‖A‖₁ itself for a Hermitian matrix. */
  readonly norm: number;
}

type ScaledMatrix = Omit<ScaledOperator, "operator">;

/** A method needed a factorization that is not affordable. */
export class TooMuchFill extends Error {
  constructor(readonly cost: FactorCost) {
    super("too much fill");
  }
}

export function isAffordable({ bytes, flops }: FactorCost): boolean {
  return bytes <= MOST_BYTES && flops <= MOST_FLOPS;
}

/** Two Hermitian matrices as scaled; B is the identity unless it is given. It holds no heap storage. */
export class HermitianPencil {
  readonly field: Field;
  private analysis?: { a: SparseMatrix; b?: SparseMatrix; plan: EliminationPlan };

  constructor(
    private readonly a: ScaledMatrix,
    private readonly b?: ScaledMatrix,
  ) {
    this.field = a.matrix.im || b?.matrix.im ? "complex" : "real";
  }

  /** The ordering, which is the dear part of asking for the cost, is there already. */
  get isPlanned(): boolean {
    return this.analysis !== undefined;
  }

  get cost(): FactorCost {
    return predictCost(this.analysed().plan, "hermitian", this.field);
  }

  /** Allocates the factors of A − σB. */
  factorAt(shift: number, observer: Observer = unobserved): HermitianInverse {
    const { a, b } = this.analysed();
    return this.factor(shifted(a, shift, b), observer);
  }

  /** Allocates the factors of any matrix within the pencil's pattern. */
  factor(matrix: Matrix, observer: Observer = unobserved): HermitianInverse {
    observer.stage("shift-factorization");
    if (!isAffordable(this.cost)) throw new TooMuchFill(this.cost);
    observer.count("factorizations", 1);
    return factorHermitian(matrix, this.analysed().plan, progressOnly(observer));
  }

  /** The eigenvalues below and above σ, each apart from a constant if B is singular. */
  countAround(shift: number): { below: number; above: number } {
    const { negative, positive } = scoped(() => this.factorAt(shift).inertia);
    return { below: negative, above: positive };
  }

  private analysed(): NonNullable<HermitianPencil["analysis"]> {
    if (this.analysis) return this.analysis;
    const [a, b] = [scaledEntries(this.a), this.b && scaledEntries(this.b)];
    return (this.analysis = { a, b, plan: planElimination(a, b) });
  }
}

export function scaledEntries({ matrix, factor }: ScaledMatrix): SparseMatrix {
  const sparse = toSparse(matrix);
  const multiplied = (part: Float64Array): Float64Array => part.map((entry) => factor * entry);
  return { ...sparse, re: multiplied(sparse.re), im: sparse.im && multiplied(sparse.im) };
}

/** A factorization that serves an iteration adds no plots of its own. */
export function progressOnly(observer: Observer): Observer {
  return { ...unobserved, progress: (fraction) => observer.progress(fraction) };
}

/** M⁻¹·B, given the action of M⁻¹, for vectors of the given field. Its adjoint needs B = I. */
export function solvingOperator(inverse: Action, field: Field, b?: Operator): Operator {
  return {
    rows: inverse.order,
    cols: inverse.order,
    field,
    apply(y, x) {
      if (b) b.apply(y, x);
      else copy(y, x);
      inverse.apply(y);
    },
    applyAdjoint(y, x) {
      copy(y, x);
      inverse.applyAdjoint(y);
    },
  };
}
