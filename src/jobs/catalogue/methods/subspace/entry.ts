/** What the subspace methods' entries share: posing the search, and making an answer of its pairs. */
import {
  type HermitianPencil,
  isAffordable,
  type ScaledOperator,
} from "../../../../engine/krylov/pencil";
import { Dense } from "../../../../engine/matrix/dense";
import { entryBytes, fieldOf } from "../../../../engine/matrix/matrix";
import { operatorBytes } from "../../../../engine/matrix/operator";
import type { Observer } from "../../../../engine/observer";
import { Random } from "../../../../engine/random";
import { negated, type Pairs, type Quest } from "../../../../engine/subspace/block";
import {
  type Bounds,
  type Factorable,
  invertBelow,
  invertNear,
  type ShiftedInverse,
  spectrumBounds,
} from "../../../../engine/subspace/shifts";
import { refuseNonHermitian } from "../../common/hermitian-input";
import { partialEigAnswer } from "../few-values/answers";
import { verifyPartialEig } from "../few-values/checks";
import { refuseInterval, scaledOperator, toleranceOf, wantedCount } from "../few-values/problem";
import { ifAffordable, inertiaChecks, pencilOf, shiftFacts, targetOf } from "../few-values/shifts";
import type { Answer, Method, Option, Problem } from "../../types";

/** The problem turned so that the lowest values are wanted, or else those near `target`. */
export class Posed implements Factorable {
  readonly scaled: ScaledOperator;
  readonly pencil: HermitianPencil;
  readonly sign: number;
  readonly norm: number;
  readonly bounds: Bounds;
  readonly target?: number;
  readonly quest: Quest;
  private inverse?: ShiftedInverse;

  constructor(
    readonly problem: Problem,
    readonly observer: Observer,
    mostSteps: number,
  ) {
    this.scaled = scaledOperator(problem.a);
    const { operator, factor, norm } = this.scaled;
    const target = targetOf(problem, factor, norm);
    this.target = typeof target === "number" ? target : undefined;
    this.sign = target === "largest" ? -1 : 1;
    this.norm = norm || 1;
    this.pencil = pencilOf(problem, this.scaled);
    this.bounds = spectrumBounds(problem.a.matrix, this.sign * factor);
    this.quest = {
      operator: this.sign > 0 ? operator : negated(operator),
      factor: this.sign * factor,
      norm: this.norm,
      count: wantedCount(problem),
      tolerance: toleranceOf(problem),
      mostSteps,
      random: new Random(Number(problem.options.seed)),
    };
  }

  get canFactor(): boolean {
    return isAffordable(this.pencil.cost);
  }

  /** Factors at the target, or beyond the wanted end. The first call allocates them. */
  invert(): ShiftedInverse {
    const { target, observer } = this;
    return (this.inverse ??=
      target === undefined
        ? invertBelow(this, this.quest.count, observer)
        : invertNear(this, target, observer));
  }

  /** Of the factors, if there are any. */
  get shift(): number | undefined {
    return this.inverse?.shift;
  }
}

/** In the posed problem's terms. */
export type Found = Pairs & Pick<Answer, "facts" | "warnings">;

export interface SubspaceEntry extends Pick<
  Method,
  "id" | "title" | "when" | "source" | "options" | "refuses"
> {
  /** What to try if it reaches its cap. */
  readonly advice: string;
  /** The default of the option `steps`, where that depends on how many values are wanted. */
  steps?(count: number): number;
  /** Working columns of the matrix's length, and the order of the largest projected matrix. */
  storage(problem: Problem): { columns: number; projected: number };
  find(posed: Posed): Found;
}

export function stepsOption(description: string, most?: number): Option {
  return { name: "steps", type: "integer", default: most, minimum: 1, description };
}

export function refuseNear({ near }: Problem): string | undefined {
  return near && "it finds the values at an end of the spectrum, not those near a target";
}

export function subspaceMethod(entry: SubspaceEntry): Method {
  const { id, title, when, source, options } = entry;
  return {
    task: "eig",
    id,
    title,
    when,
    source,
    accepts: "a real symmetric or complex Hermitian matrix",
    stoppable: true,
    options,
    refuses: (problem) =>
      refuseNonHermitian(problem.a) ?? refuseInterval(problem) ?? entry.refuses?.(problem),
    // A factorization's size is predicted when it is planned, which takes too long to do here.
    memory(problem) {
      const { matrix, structure } = problem.a;
      const { columns, projected } = entry.storage(problem);
      const entries =
        matrix.rows * (columns + wantedCount(problem)) + 6 * Math.min(matrix.rows, projected) ** 2;
      return operatorBytes(matrix, structure.hermitian) + entryBytes(fieldOf(matrix)) * entries;
    },
    run: (problem, observer) => ifAffordable(() => run(entry, problem, observer)),
    verify: (problem, answer) => [
      ...verifyPartialEig(problem, answer),
      ...inertiaChecks(problem, answer, scaledOperator(problem.a)),
    ],
  };
}

function run(entry: SubspaceEntry, problem: Problem, observer: Observer): Answer {
  const count = wantedCount(problem);
  const posed = new Posed(problem, observer, Number(problem.options.steps ?? entry.steps?.(count)));
  const found: Found =
    count > 0
      ? entry.find(posed)
      : { values: new Float64Array(0), vectors: Dense.allocate(0, 0), outcome: "converged" };
  const answer = partialEigAnswer(problem, posed.scaled, {
    // Adding zero turns −0 into 0.
    values: found.values.map((value) => posed.sign * value + 0),
    vectors: found.vectors,
    converged: found.outcome === "converged",
  });
  const capped =
    found.outcome === "capped" ? [`The iteration reached its limit of steps. ${entry.advice}`] : [];
  return {
    ...answer,
    facts: [...shiftFacts(posed.shift, posed.quest.factor), ...(found.facts ?? [])],
    warnings: [...(answer.warnings ?? []), ...capped, ...(found.warnings ?? [])],
  };
}

/** Says so where a method's own rule hands a small matrix to the dense solver. */
export function denseWarnings(isDense: boolean): string[] {
  return isDense
    ? ["The matrix is small beside the block of vectors, so it was decomposed directly."]
    : [];
}
