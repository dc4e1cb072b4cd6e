/** The methods that iterate on a block of fixed width. */
import { scaledEntries } from "../../../../engine/krylov/pencil";
import { scoped } from "../../../../engine/kernels/heap";
import { Dense } from "../../../../engine/matrix/dense";
import { randomBlock, type RitzBlock } from "../../../../engine/subspace/block";
import {
  iterateSubspace,
  subspaceIteration,
  type SubspacePlan,
  subspaceWidth,
} from "../../../../engine/subspace/iteration";
import { coarseBlocks, multispace } from "../../../../engine/subspace/multispace";
import {
  borderedCorrector,
  iterativeCorrector,
  rayleighQuotientIteration,
  separatedWidth,
  type WindowRule,
} from "../../../../engine/subspace/rayleigh-quotient";
import { seedOption, toleranceOption, totalCount, wantedCount } from "../few-values/problem";
import type { Option, Problem } from "../../types";
import {
  denseWarnings,
  type Found,
  type Posed,
  refuseNear,
  stepsOption,
  subspaceMethod,
} from "./entry";

const SUBSPACE_STEPS = 1000;
const MOST_MINRES_STEPS = 5000;

const widthOption: Option = {
  name: "width",
  type: "integer",
  minimum: 1,
  description:
    "Columns of the block, at least k; by default min(2k, k + 8), or max(2k, k + 4) with Chebyshev.",
};

const startOption: Option = {
  name: "start",
  type: "choice",
  default: "random",
  choices: ["random", "identity"],
  description:
    "The first block. Columns of the identity repeat published runs, but can miss values.",
};

function startOf({ problem, quest }: Posed, width: number): Dense {
  if (problem.options.start === "random") return randomBlock(quest, width);
  return Dense.identity(quest.operator.rows, width, quest.operator.field);
}

function widthOf(problem: Problem, chebyshev: boolean): number {
  const count = wantedCount(problem);
  const width = Number(problem.options.width ?? subspaceWidth(count, chebyshev));
  return Math.min(totalCount(problem), Math.max(count, width));
}

/** The largest values need no factorization, and the smallest do without one that is too dear. */
function prefersInverse(posed: Posed): boolean {
  return posed.target !== undefined || (posed.sign > 0 && posed.canFactor);
}

function rescueOf(posed: Posed): SubspacePlan["rescue"] {
  return () => (posed.canFactor ? posed.invert() : undefined);
}

export const subspace = subspaceMethod({
  id: "subspace",
  title: "Subspace iteration",
  when: "For a few values by the simplest block method, which is untroubled by repeated ones.",
  source: "Rutishauser, 1990; Bosner, 2006",
  advice: "Raise the option width or steps, or set mode to inverse.",
  options: [
    toleranceOption,
    {
      name: "mode",
      type: "choice",
      default: "auto",
      choices: ["auto", "direct", "inverse"],
      description:
        "Multiply by the matrix, or solve with one factorization; auto multiplies for the largest, unless that is slow.",
    },
    {
      name: "acceleration",
      type: "choice",
      default: "auto",
      choices: ["auto", "chebyshev", "none"],
      description:
        "Chebyshev polynomials make it simultaneous iteration; auto uses them in direct mode, or once slow.",
    },
    widthOption,
    startOption,
    stepsOption("The most Rayleigh–Ritz steps.", SUBSPACE_STEPS),
    seedOption,
  ],
  refuses: ({ near, options }) =>
    near && options.mode === "direct" ? "values near a target need the inverse mode" : undefined,
  storage: (problem) => ({
    columns: 5 * widthOf(problem, true),
    projected: widthOf(problem, true),
  }),
  find(posed) {
    const { mode, acceleration } = posed.problem.options;
    const inverts = mode === "auto" ? prefersInverse(posed) : mode === "inverse";
    const chebyshev = acceleration === "auto" ? !inverts : acceleration === "chebyshev";
    const inverse = inverts ? posed.invert() : undefined;
    const start = startOf(posed, widthOf(posed.problem, chebyshev));
    const rescue = mode === "auto" && acceleration !== "none" ? rescueOf(posed) : undefined;
    return subspaceIteration(posed.quest, { inverse, chebyshev, start, rescue }, posed.observer);
  },
});

export const multispaceMethod = subspaceMethod({
  id: "multispace",
  title: "Multispace",
  when: "For the lowest values of a matrix that can be factored, where a small gap slows inverse iteration.",
  source: "Bosner, 2006",
  advice:
    "Raise the option steps or blocks, or ask for more values, so as to take a cluster whole.",
  options: [
    toleranceOption,
    {
      name: "smoothing",
      type: "integer",
      default: 2,
      minimum: 1,
      maximum: 100,
      description: "Inverse iterations at each level before the descent, and again after it.",
    },
    {
      name: "blocks",
      type: "integer",
      default: 10,
      minimum: 2,
      description: "The most Lanczos blocks that span a coarser level.",
    },
    {
      name: "coarsest",
      type: "integer",
      default: 4,
      minimum: 2,
      maximum: 4,
      description:
        "A level of at most this many times k rows is decomposed directly; Bosner has 2.",
    },
    startOption,
    stepsOption("The most V cycles.", 250),
    seedOption,
  ],
  refuses: refuseNear,
  storage(problem) {
    const count = wantedCount(problem);
    const projected =
      count * coarseBlocks(totalCount(problem), count || 1, Number(problem.options.blocks));
    return { columns: projected + 8 * count, projected: Math.max(projected, 4 * count) };
  },
  find(posed) {
    const { quest, problem, observer } = posed;
    const inverse = posed.invert();
    const { smoothing, blocks, coarsest } = problem.options;
    const plan = {
      inverse,
      smoothing: Number(smoothing),
      mostBlocks: Number(blocks),
      coarsest: Number(coarsest),
      start: startOf(posed, quest.count),
    };
    const warnings = denseWarnings(totalCount(problem) <= plan.coarsest * quest.count);
    return { ...multispace(quest, plan, observer), warnings };
  },
});

export const rayleighQuotient = subspaceMethod({
  id: "rayleigh-quotient",
  title: "Block Rayleigh quotient iteration",
  when: "To polish a rough subspace, which subspace iteration supplies, to full accuracy in two or three steps.",
  source: "Fattebert, 1998; Bosner, 2006",
  advice: "Ask for more values, so as to take a cluster whole, or try the method lanczos.",
  options: [
    { ...toleranceOption, default: 1e-13 } as Option,
    {
      name: "window",
      type: "choice",
      default: "all",
      choices: ["all", "cluster", "single"],
      description:
        "The Ritz vectors that a correction is orthogonal to; single is the classical method.",
    },
    {
      name: "solver",
      type: "choice",
      default: "auto",
      choices: ["auto", "direct", "minres"],
      description:
        "Factor a bordered matrix for each correction, or use MINRES; auto factors if it can.",
    },
    stepsOption("The most steps after the rough start.", 10),
    seedOption,
  ],
  storage: (problem) => ({
    columns: 12 * widthOf(problem, true) + 6,
    projected: widthOf(problem, true),
  }),
  find: polish,
});

function polish(posed: Posed): Found {
  const { quest, problem, observer, target } = posed;
  const { solver, window } = problem.options;
  const direct = solver === "auto" ? posed.canFactor : solver === "direct";
  const start = randomBlock(quest, widthOf(problem, true));
  const rough = scoped(() => roughStart(posed, start, direct));
  if (typeof rough !== "number") return rough;
  const correct = direct
    ? borderedCorrector(scaledEntries({ ...posed.scaled, factor: quest.factor }), observer)
    : iterativeCorrector(MOST_MINRES_STEPS, observer);
  const plan = { window: window as WindowRule, correct, target };
  return rayleighQuotientIteration(quest, start.columnRange(0, rough), plan, observer);
}

/** Iterates until some leading columns stand apart from the rest, and says how many; or gives up. */
function roughStart(posed: Posed, start: Dense, mayFactor: boolean): number | Found {
  const { quest, observer, target } = posed;
  const inverts = target !== undefined || (mayFactor && prefersInverse(posed));
  const inverse = inverts ? posed.invert() : undefined;
  const plan = {
    start,
    inverse,
    chebyshev: !inverts,
    rescue: mayFactor ? rescueOf(posed) : undefined,
  };
  let width: number | undefined;
  // A gap seen only once can be a stray column from the far end, which the next step damps.
  const gapPersists = (block: RitzBlock): boolean => {
    const before = width;
    const ranks = target === undefined ? block.values : block.distancesFrom(target);
    width = separatedWidth(ranks, block.residuals, quest.count);
    return width !== undefined && width === before;
  };
  const patient = { ...quest, mostSteps: SUBSPACE_STEPS };
  const { block, halt } = iterateSubspace(patient, plan, observer, gapPersists);
  return halt || block.hasConverged ? block.finish(halt) : (width as number);
}
