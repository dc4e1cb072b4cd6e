import { addScaled, norm } from "../../../../engine/kernels/entrywise";
import { productOf } from "../../../../engine/kernels/product";
import type { Dense } from "../../../../engine/matrix/dense";
import { toMatrix } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { EPSILON } from "../../../../engine/scalar";
import { partOutside, principalAngles } from "../../../../engine/svd/angles";
import {
  complementOf,
  countAbove,
  noiseLevel,
  nullSpaceWithin,
  significantTriplets,
  singularValuesOf,
} from "../../../../engine/svd/subspaces";
import { weighRows } from "../../../../engine/verify/norms";
import { check, checkOrthonormal, ratio } from "../../../checks";
import type { Check, Fact } from "../../../result";
import { figure } from "../../../wording";
import { loadFactor } from "../../common/answers";
import { entriesMemory } from "../../common/memory";
import { commonField, scaled, secondOperand } from "../../common/operands";
import type { Answer, Method, Operand, Problem, Task } from "../../types";

/** However ill conditioned the inputs are, a wider angle never counts as an intersection. */
const WIDEST_NEGLIGIBLE = Math.sqrt(EPSILON);

const ofNullSpaces = ({ options }: Problem): boolean => options.between === "null-spaces";

export const anglesTask: Task = {
  id: "angles",
  title: "Principal Angles",
  summary: "The angles between two matrices' ranges or null spaces, and their intersection.",
  inputs: ["matrix A", "matrix B"],
  values: { label: "Principal angles in radians", scale: "linear" },
  options: [
    {
      name: "between",
      type: "choice",
      choices: ["ranges", "null-spaces"],
      default: "ranges",
      description: "The subspaces to compare.",
    },
  ],

  refuses(problem) {
    const [side, lines] = ofNullSpaces(problem)
      ? (["cols", "columns"] as const)
      : (["rows", "rows"] as const);
    const [first, second] = [problem.a, secondOperand(problem)].map(({ matrix }) => matrix[side]);
    if (first === second) return undefined;
    return `The subspaces must lie in one space, but A has ${first} ${lines} and B has ${second}.`;
  },

  verify: verifyAngles,

  trust(_, { errorBounds }) {
    if (!errorBounds?.length)
      return "Verified: one of the subspaces is {0}, so there are no angles.";
    const bound = figure(errorBounds[0], 1);
    return `Verified: the principal vectors enclose these angles; rounding in A and B can move each by about ${bound}.`;
  },
};

export const anglesBySvd: Method = {
  task: "angles",
  id: "svd",
  title: "Sines and cosines by SVD",
  when: "Resolves angles down to rounding error, where cosines alone stop at 1e-8.",
  source: "Bosner, 2006",
  accepts: "two real or complex matrices of any rank",
  suits: () => ({
    merit: "general",
    reason: "Sines resolve small angles, and cosines large ones.",
  }),
  memory(problem) {
    const shapes = [problem.a.matrix, secondOperand(problem).matrix];
    const nullSpaces = ofNullSpaces(problem) ? 14 * problem.a.matrix.cols ** 2 : 0;
    const entries = shapes.map(({ rows, cols }) => 6 * rows * cols + 6 * Math.min(rows, cols) ** 2);
    return entriesMemory(problem, entries[0] + entries[1] + nullSpaces);
  },
  run: findAngles,
};

interface Subspace {
  readonly source: Dense;
  readonly basis: Dense;
  readonly noise: number;
  /** The angle by which a perturbation at the noise level can turn it. */
  readonly uncertainty: number;
}

function subspaceOf(problem: Problem, operand: Operand, observer: Observer): Subspace {
  const source = scaled(operand, commonField(problem)).dense;
  const { values, left, right } = significantTriplets(source, observer);
  const noise = noiseLevel(source, values);
  const basis = ofNullSpaces(problem) ? complementOf(right) : left;
  return { source, basis, noise, uncertainty: Math.max(EPSILON, noise / (values.at(-1) ?? 1)) };
}

function findAngles(problem: Problem, observer: Observer): Answer {
  const x = subspaceOf(problem, problem.a, observer);
  const y = subspaceOf(problem, secondOperand(problem), observer);
  observer.stage("angles");
  const { angles, first, second } = principalAngles(x.basis, y.basis);
  const uncertainty = Math.min(Math.PI / 2, x.uncertainty + y.uncertainty);
  const apart = countAbove(angles, Math.min(WIDEST_NEGLIGIBLE, 2 * uncertainty));
  const intersection = ofNullSpaces(problem)
    ? nullSpaceWithin(x.basis, y.source, y.noise + x.noise * norm(y.source))
    : first.columnRange(0, angles.length - apart);
  const facts: Fact[] = [
    { name: "dimension-a", label: "Dimension from A", value: x.basis.cols },
    { name: "dimension-b", label: "Dimension from B", value: y.basis.cols },
    { name: "intersection", label: "Dimension in common", value: intersection.cols },
  ];
  const widest = angles.at(-1);
  if (widest !== undefined) {
    facts.push({
      name: "widest",
      label: "Widest angle in degrees",
      value: (180 * widest) / Math.PI,
    });
    if (x.basis.cols === y.basis.cols) {
      facts.push({ name: "distance", label: "Distance", value: Math.sin(widest) });
    }
  }
  const factors = { P: first, Q: second, Intersection: intersection, X: x.basis, Y: y.basis };
  return {
    values: { re: angles },
    errorBounds: angles.map(() => uncertainty),
    factors: Object.fromEntries(Object.entries(factors).map(([name, f]) => [name, toMatrix(f)])),
    facts,
  };
}

/** P and Q are principal vectors exactly when each projects onto the other's subspace as its partner. */
function verifyAngles(problem: Problem, answer: Answer): Check[] {
  const [p, q, x, y] = ["P", "Q", "X", "Y"].map((name) => loadFactor(answer, name));
  const angles = answer.values.re;
  const cosines = angles.map(Math.cos);
  const projectionError = (basis: Dense, vectors: Dense, partners: Dense): number => {
    const error = productOf(basis, productOf(basis.adjoint(), vectors));
    addScaled(error, weighRows(partners.transpose(), cosines).transpose(), -1);
    return norm(error);
  };
  const pairing = Math.max(projectionError(x, q, p), projectionError(y, p, q));
  const outside = partOutside(x, q);
  const sineError = angles.reduce(
    (worst, angle, i) => Math.max(worst, Math.abs(norm(outside.column(i)) - Math.sin(angle))),
    0,
  );
  const unit = p.rows * EPSILON;
  return [
    check("cosines", "‖XXᴴQ − P cos Θ‖ or ‖YYᴴP − Q cos Θ‖ / (rows · ε)", ratio(pairing, unit)),
    check("sines", "max |‖q − XXᴴq‖ − sin θ| / (rows · ε)", ratio(sineError, unit)),
    ...Object.entries({ P: p, Q: q, X: x, Y: y }).map((entry) => checkOrthonormal(...entry)),
    ...checkBasis(problem, problem.a, x, ["A", "X"]),
    ...checkBasis(problem, secondOperand(problem), y, ["B", "Y"]),
  ];
}

/** A basis of the range must miss nothing and add nothing; so must one of the null space. */
function checkBasis(problem: Problem, operand: Operand, basis: Dense, [a, x]: string[]): Check[] {
  const { dense, unit } = scaled(operand, commonField(problem));
  const values = singularValuesOf(dense);
  const [measure, error, rank] = ofNullSpaces(problem)
    ? [`‖${a}${x}‖`, norm(productOf(dense, basis)), dense.cols - basis.cols]
    : [`‖${a} − ${x}${x}ᴴ${a}‖`, norm(partOutside(basis, dense)), basis.cols];
  const noise = noiseLevel(dense, values);
  const dropped = Math.sqrt(values.length - rank) * noise;
  // Two solvers may put a value near the threshold on different sides of it.
  const invented = Math.max(0, rank - countAbove(values, noise / 4));
  const id = a.toLowerCase();
  return [
    check(`span-${id}`, `${measure} / (‖${a}‖ max(m, n) ε)`, ratio(error, unit + dropped)),
    check(`rank-${id}`, `directions of ${a} that were counted but are only noise`, invented, 0),
  ];
}
