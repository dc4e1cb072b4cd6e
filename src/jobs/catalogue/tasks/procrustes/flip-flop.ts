import { norm } from "../../../../engine/kernels/entrywise";
import type { Dense } from "../../../../engine/matrix/dense";
import type { Matrix } from "../../../../engine/matrix/matrix";
import { toMatrix } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import {
  hasClosedForm,
  residualBound,
  solveClosedForm,
  solveSymmetricDirectly,
  triangleSize,
} from "../../../../engine/procrustes/closed-forms";
import {
  flipFlop,
  misfit,
  type Side,
  SIDES,
  transform,
  type Transforms,
} from "../../../../engine/procrustes/flip-flop";
import { EPSILON } from "../../../../engine/scalar";
import { RATIO_BOUND } from "../../../checks";
import { Refusal } from "../../../failure";
import type { Fact } from "../../../result";
import { entriesMemory } from "../../common/memory";
import { commonField } from "../../common/operands";
import type { Answer, Method, Problem } from "../../types";
import { classesOf, FACTOR_NAMES, loadPair } from "./problem";

export const flipFlopMethod: Method = {
  task: "procrustes",
  id: "flip-flop",
  stoppable: true,
  title: "Flip-flop",
  when: "Solves for X and Y in turn, or at once where the classes have a closed form.",
  source: "Papadimitriou, 1993",
  accepts: "two real or complex matrices of one shape",
  options: [
    {
      name: "first",
      type: "choice",
      choices: ["automatic", ...SIDES, "both"],
      default: "automatic",
      description:
        "The side to solve for first. Automatic takes a lone permutation, or else tries both.",
    },
    {
      name: "tolerance",
      type: "number",
      default: 1e-14,
      minimum: 0,
      description: "Stops when the residual, or its fall over a cycle, is at most this times ‖A‖.",
    },
    {
      name: "cycles",
      type: "integer",
      default: 5000,
      minimum: 1,
      description: "Stops after this many cycles.",
    },
    {
      name: "direct",
      type: "boolean",
      default: false,
      description: "For two real symmetric factors, finds an exact fit from one linear system.",
    },
  ],

  refuses(problem) {
    const { left, right, direct } = problem.options;
    const fits = left === "symmetric" && right === "symmetric" && commonField(problem) === "real";
    return direct && !fits
      ? "the option direct needs real data and two symmetric factors"
      : undefined;
  },

  suits: (problem) => ({
    merit: "general",
    reason: hasClosedForm(classesOf(problem))
      ? "These classes have a closed form, so no iteration is needed."
      : "These classes have no closed form, but each side alone has one.",
  }),

  memory(problem) {
    const { rows, cols } = problem.a.matrix;
    const { left, right, direct } = problem.options;
    const squares = (left === "identity" ? 0 : rows ** 2) + (right === "identity" ? 0 : cols ** 2);
    const system = direct ? 8 * rows * cols * (triangleSize(rows) + triangleSize(cols)) : 0;
    return entriesMemory(problem, 10 * rows * cols + 9 * squares + system);
  },

  run(problem, observer) {
    const { a, b, factor } = loadPair(problem);
    const bound = residualBound(a, b, classesOf(problem));
    const fit = findFit(problem, { a, b, factor, bound }, observer);
    const residual = misfit(a, b, fit);
    const rounding = RATIO_BOUND * Math.max(a.rows, a.cols) * EPSILON * (norm(a) + residual);
    const global = hasClosedForm(classesOf(problem)) || residual <= bound + rounding;
    const facts: Fact[] = [
      { name: "relative-residual", label: "Relative to ‖A‖", value: residual / (norm(a) || 1) },
      { name: "initial-residual", label: "Before fitting", value: misfit(a, b, {}) / factor },
      { name: "lower-bound", label: "Lower bound", value: bound / factor },
      { name: "minimum", label: "Minimum", value: global ? "global" : "local" },
    ];
    if (fit.halfSteps)
      facts.push({ name: "half-steps", label: "Half-steps", value: fit.halfSteps });
    const factors: Record<string, Matrix> = {};
    for (const side of SIDES) if (fit[side]) factors[FACTOR_NAMES[side]] = toMatrix(fit[side]);
    return {
      values: { re: Float64Array.of(residual / factor) },
      factors: { ...factors, XBY: toMatrix(transform(b, fit), 1 / factor) },
      facts,
      converged: fit.converged,
      warnings: fit.converged === false ? [adviceOnCrawling(problem)] : [],
    };
  },
};

type Fit = Transforms & Pick<Answer, "converged"> & { readonly halfSteps?: number };

function findFit(
  problem: Problem,
  { a, b, factor, bound }: { a: Dense; b: Dense; factor: number; bound: number },
  observer: Observer,
): Fit {
  const classes = classesOf(problem);
  const { direct, tolerance, cycles } = problem.options;
  if (!direct && !hasClosedForm(classes)) {
    const report = ({ left, right }: Record<Side, number>): void =>
      observer.step(
        "procrustes-residual",
        [left, right, bound || NaN].map((x) => x / factor),
      );
    const limits = { tolerance: Number(tolerance) * norm(a), mostCycles: Number(cycles) };
    return flipFlop(a, b, { classes, starts: startsFor(problem), ...limits, report }, observer);
  }
  observer.stage("closed-form");
  const fit = direct ? solveSymmetricDirectly(a, b) : solveClosedForm(a, b, classes);
  if (fit) return fit;
  throw new Refusal(
    "No symmetric X and nonsingular Y fit exactly, as when A has a higher rank than B. Leave out the option direct.",
  );
}

function startsFor({ options }: Problem): readonly Side[] {
  const named = SIDES.filter((side) =>
    options.first === "automatic" ? options[side] === "permutation" : options.first === side,
  );
  return named.length > 0 ? named : SIDES;
}

function adviceOnCrawling({ options: { left, right } }: Problem): string {
  const direct = left === "symmetric" && right === "symmetric" ? ", or set direct=true" : "";
  return `The residual was still falling. Raise the option cycles or tolerance${direct}.`;
}
