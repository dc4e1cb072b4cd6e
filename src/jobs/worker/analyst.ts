/** The analyst thread's entry point. It does what would keep the keeper from answering at once. */
import { constants, setPriority } from "node:os";
import { addScaled, norm } from "../../engine/kernels/entrywise";
import { scoped } from "../../engine/kernels/heap";
import type { Matrix } from "../../engine/matrix/matrix";
import { toDense, toMatrix } from "../../engine/matrix/transfer";
import { type Reordering, reverseCuthillMcKee } from "../../engine/structure/cuthill-mckee";
import { permute } from "../../engine/structure/permute";
import { sumTriplets } from "../../engine/svd/subspaces";
import { loadEngine } from "../engine";
import { describeFailure } from "../failure";
import { gatherStatistics, type Statistic } from "../statistics";
import { connectToParent } from "./link/thread";

export interface Reordered {
  readonly ordering: Reordering;
  readonly matrix: Matrix;
}

/** A matrix with the singular triplets that are to stand for it. */
interface Terms extends Record<"matrix" | "left" | "right", Matrix> {
  readonly values: Float64Array;
}

export interface Truncation extends Record<"approximation" | "error", Matrix> {
  readonly errorNorm: number;
}

export interface AnalystCalls {
  statistics(matrix: Matrix): Statistic[];
  reorder(matrix: Matrix): Reordered;
  truncate(terms: Terms): Truncation;
}

connectToParent<object, AnalystCalls>(
  {
    statistics: (matrix) => {
      giveWay();
      return gatherStatistics(matrix);
    },
    reorder: (matrix) => {
      const ordering = reverseCuthillMcKee(matrix);
      return { ordering, matrix: permute(matrix, ordering) };
    },
    truncate: (terms) => {
      loadEngine();
      return scoped(() => truncate(terms));
    },
  },
  describeFailure,
);

/** Lets drawing go first on a busy machine. Only Linux gives each thread a priority of its own. */
function giveWay(): void {
  if (process.platform === "linux") setPriority(constants.priority.PRIORITY_LOW);
}

function truncate({ matrix, values, left, right }: Terms): Truncation {
  const field = matrix.im || left.im || right.im ? "complex" : "real";
  const [error, u, v] = [matrix, left, right].map((each) => toDense(each, 1, field));
  const sum = sumTriplets({ values, left: u, right: v });
  addScaled(error, sum, -1);
  return { approximation: toMatrix(sum), error: toMatrix(error), errorNorm: norm(error) };
}
