import { permuteColumns } from "../../../../engine/kernels/entrywise";
import { productOf } from "../../../../engine/kernels/product";
import { toDense } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { formBySvd } from "../../../../engine/solve/orthogonal";
import type { SingularVectors } from "../../../../engine/svd/bidiagonal-solver";
import { decomposeDense } from "../../../../engine/svd/decompose";
import { passesOption } from "../solve/sides";
import type { Answer, Method, Problem } from "../../types";
import { leastSquaresAnswer } from "./answer";
import {
  dampingOption,
  leastSquaresSystem,
  memoryFor,
  toleranceOf,
  toleranceOption,
} from "./system";
import { verifyLeastSquares } from "./task";
import { refuseTotal, runTotal, totalMemory, totalOptions, verifyTotal } from "./total";

export const leastSquaresSvd: Method = {
  task: "lstsq",
  id: "svd",
  title: "Truncated SVD",
  when: "The surest judge of the rank, and the way to regularize or to allow for errors in A.",
  source: "Golub and Reinsch, 1970",
  accepts: "any real or complex matrix",
  options: [
    toleranceOption,
    {
      name: "rank",
      decisive: true,
      type: "integer",
      minimum: 0,
      description: "Keep at most this many singular values.",
    },
    {
      name: "noise",
      decisive: true,
      type: "number",
      minimum: 0,
      description: "Rust's truncation: keep only the terms in which |uᴴb| exceeds this level.",
    },
    dampingOption,
    ...totalOptions,
    passesOption,
  ],
  refuses: refuseTotal,
  suits: ({ options }) =>
    options.total || (options.rank ?? options.noise) !== undefined
      ? { merit: "exact", reason: "The options ask for what only the SVD gives." }
      : { merit: "fallback", reason: "The SVD is the surest judge of the rank." },
  memory: (problem) => (problem.options.total ? totalMemory : memoryFor(6))(problem),
  run: (problem, observer) => (problem.options.total ? runTotal : runTruncated)(problem, observer),
  verify: (problem, answer) =>
    (problem.options.total ? verifyTotal : verifyLeastSquares)(problem, answer),
};

function runTruncated(problem: Problem, observer: Observer): Answer {
  const { rank: most = Infinity, noise = -1 } = problem.options as Record<
    string,
    number | undefined
  >;
  const system = leastSquaresSystem(problem);
  const { values, vectors } = decomposeDense(
    toDense(system.matrix, system.factor),
    { vectors: true },
    observer,
  );
  const bases = vectors as SingularVectors;
  const coordinates = productOf(bases.left.adjoint(), system.b);
  const weights = values.map((_, i) => system.unscaledNorm(coordinates.row(i)));
  values.forEach((value, i) => {
    const size = value / system.factor;
    observer.step("picard", [size, weights[i], weights[i] / size]);
  });

  const cutoff = toleranceOf(problem) * (values[0] ?? 0);
  const rank = Math.min(most, values.filter((value) => value > cutoff).length);
  const terms = [...values.keys()];
  const isKept = (i: number): boolean => i < rank && weights[i] > noise;
  const kept = terms.filter(isKept);
  const order = [...kept, ...terms.filter((i) => !isKept(i))];
  permuteColumns(bases.left, order);
  permuteColumns(bases.right, order);
  const form = formBySvd(
    Float64Array.from(kept, (i) => values[i]),
    bases,
  );
  return leastSquaresAnswer(
    problem,
    system,
    { ...form, pivots: values, threshold: values[rank] ?? 0 },
    observer,
  );
}
