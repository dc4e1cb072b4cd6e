import type { Core } from "../../../../engine/eigen/hermitian/definite";
import { blockJacobiSvd } from "../../../../engine/jacobi/gram-sweep";
import { oneSidedJacobi, type OneSidedPlan } from "../../../../engine/jacobi/one-sided";
import type { OrderingName } from "../../../../engine/jacobi/orderings";
import { preconditioned } from "../../../../engine/jacobi/precondition";
import { type Recursion, recursiveWidth } from "../../../../engine/jacobi/subsolvers";
import { twoSidedJacobi } from "../../../../engine/jacobi/two-sided";
import { scoped } from "../../../../engine/kernels/heap";
import type { Dense } from "../../../../engine/matrix/dense";
import type { Observer } from "../../../../engine/observer";
import { loadTall, restore, type Svd } from "../../../../engine/svd/decompose";
import { choice, flag } from "../../common/options";
import { accuracyFacts } from "../../common/relative-accuracy";
import { svdAnswer } from "../../tasks/svd/answer";
import type { Answer, Method, Option, Problem } from "../../types";
import { gradedSvdBid, loadGraded, svdOfCauchy, verifyGradedSvd } from "../accurate/graded-svd";
import { singularValueAccuracy } from "./accuracy";
import { blockOption, blockWidthOf, jacobiMemory, mostSweepsOf, SWEEPS } from "./sweeps";

const WIDEST = 16;
const ORDERING = choice("ordering", "The order of the pairs.", ["row-cyclic", "tournament"]);

const INNER_SOLVERS: Record<string, Recursion | undefined> = {
  scalar: undefined,
  blocked: { exponents: [0.5], base: 4, levels: 1 },
  recursive: { exponents: [0.5], base: 4, levels: 32 },
};

function oneSidedOptions(preconditions: boolean): Option[] {
  return [
    flag(
      "preconditioned",
      "Sweep the adjoint of R from a pivoted QR factorization, which saves sweeps on graded matrices.",
      preconditions,
    ),
    flag("cutoff", "When preconditioned, take values that rounding could account for as zero."),
    ORDERING,
    {
      name: "tolerance",
      type: "number",
      minimum: 0,
      description:
        "The cosine below which columns count as orthogonal. The checks need about 1e-14.",
    },
    SWEEPS,
  ];
}

function runOneSided(
  problem: Problem,
  observer: Observer,
  solve: (a: Dense, plan: OneSidedPlan & { ordering: OrderingName }) => Svd,
): Answer {
  const { a, vectors, options } = problem;
  const plan = {
    vectors,
    ordering: options.ordering as OrderingName,
    tolerance: options.tolerance as number | undefined,
    mostSweeps: mostSweepsOf(problem),
  };
  if (a.generators) {
    const core: Core = (l) => {
      const svd = solve(l, plan);
      return { values: svd.values, left: svd.vectors?.left };
    };
    return svdOfCauchy(problem, a.generators, core, observer);
  }
  const estimates = plan.tolerance === undefined;
  if (options.preconditioned) {
    const { tall, flipped, factor, gradedRows } = loadGraded(a);
    const scaled = preconditioned(
      tall,
      (r) => solve(r, plan),
      options.cutoff as boolean,
      observer,
      gradedRows,
    );
    const svd = restore(scaled, flipped, factor);
    return {
      ...svdAnswer(svd),
      facts: estimates ? accuracyFacts(svd.values, scaled.condition) : [],
    };
  }
  const answer = scoped(() => {
    const { tall, flipped, factor } = loadTall(a.matrix, a.structure.largest);
    return svdAnswer(restore(solve(tall, plan), flipped, factor));
  });
  if (!estimates) return answer;
  observer.stage("accuracy-estimate");
  return { ...answer, facts: singularValueAccuracy(a, answer.values.re) };
}

const oneSided = {
  task: "svd",
  accepts: "any real or complex matrix",
  verify: verifyGradedSvd,
  advice: "Preconditioning or more sweeps may help; so may qr-preconditioned.",
  memory: (problem: Problem) =>
    jacobiMemory(
      problem,
      problem.vectors ? 4 : 2,
      (problem.vectors ? 3 : 0) + (problem.options.preconditioned ? 2 : 0),
    ),
};

const scalar: Method = {
  ...oneSided,
  id: "jacobi",
  title: "One-sided Jacobi",
  when: "Every digit of every value when the columns are badly scaled; slower than bidiagonalization.",
  source: "Hestenes, 1958",
  options: oneSidedOptions(false),
  run: (problem, observer) =>
    runOneSided(problem, observer, (a, plan) => oneSidedJacobi(a, plan, observer)),
};

const block: Method = {
  ...oneSided,
  id: "block-jacobi",
  title: "One-sided block Jacobi",
  when: "The accuracy of jacobi by matrix products, for matrices too large for the cache.",
  source: "Demmel, Luo, Schneider and Wang, 2025",
  options: [
    blockOption(WIDEST),
    {
      name: "exponent",
      type: "number",
      minimum: 0.01,
      maximum: 0.99,
      description: "The recursive form: blocks of width n to this power, at every level.",
    },
    choice("inner", "The Jacobi method for each Gram matrix.", Object.keys(INNER_SOLVERS)),
    choice(
      "reorder",
      "How to order each Gram matrix's eigenvectors. Sorting saves sweeps; LU pivoting guarantees convergence.",
      ["sorted", "lu", "none"],
    ),
    choice("gram", "Form each Gram matrix from the columns, or from their triangular factor.", [
      "products",
      "qr",
    ]),
    ...oneSidedOptions(true),
  ],
  suits: gradedSvdBid,
  run(problem, observer) {
    const { exponent, inner, reorder, gram } = problem.options;
    const throughout = exponent
      ? { exponents: [exponent as number], base: 4, levels: 32 }
      : undefined;
    return runOneSided(problem, observer, (a, plan) => {
      const settings = {
        width: recursiveWidth(a.cols, throughout) ?? blockWidthOf(problem, WIDEST),
        recursion: throughout ?? INNER_SOLVERS[inner as string],
        sorted: reorder === "sorted",
        pivoting: reorder === "lu" ? ("lu" as const) : undefined,
        fromQr: gram === "qr",
      };
      return blockJacobiSvd(a, { ...plan, ...settings }, observer);
    });
  },
};

const twoSided: Method = {
  task: "svd",
  id: "block-jacobi-two-sided",
  title: "Two-sided block Jacobi",
  when: "For nearly diagonal matrices; U and V are both products of rotations. With block=1 it is Kogbetliantz's method.",
  source: "Bischof, 1987",
  accepts: "a real matrix",
  options: [
    blockOption(WIDEST),
    choice(
      "variant",
      "Method 2 rotates each scalar pair once a sweep; Method 1 takes each subproblem's whole SVD.",
      ["method-2", "method-1"],
    ),
    SWEEPS,
  ],
  advice: "Allow more sweeps, or use block-jacobi.",
  refuses: ({ a }) => (a.structure.field === "complex" ? "the matrix is complex" : undefined),
  memory: (problem) => jacobiMemory(problem, problem.vectors ? 2 : 1, problem.vectors ? 3 : 2),
  run(problem, observer) {
    const { a, vectors, options } = problem;
    const { tall, flipped, factor } = loadTall(a.matrix, a.structure.largest);
    const plan = {
      vectors,
      width: blockWidthOf(problem, WIDEST),
      fullSolve: options.variant === "method-1",
      mostSweeps: mostSweepsOf(problem),
    };
    return svdAnswer(restore(twoSidedJacobi(tall, plan, observer), flipped, factor));
  },
};

export const jacobiSvdMethods = [scalar, block, twoSided];
