/** The condensed forms that both the eig and the reduce task use, with their options and facts. */
import {
  type HessenbergRows,
  hessenbergRows,
  silhouetteOf,
  upperBandwidth,
} from "../../../../engine/eigen/nonunitary/hessenberg-rows";
import type { Dense } from "../../../../engine/matrix/dense";
import { copy } from "../../../../engine/kernels/entrywise";
import { largestSize } from "../../../../engine/factor/pivot-rules";
import type { Observer } from "../../../../engine/observer";
import { bhess } from "../../../../engine/reduce/bhess";
import {
  DEFAULT_ISOTROPY,
  tridiagonalizeComplexSymmetric,
} from "../../../../engine/reduce/complex-symmetric";
import { qrt } from "../../../../engine/reduce/qrt";
import { conditionOf, matrixAction, type Similarity } from "../../../../engine/reduce/similarity";
import { EPSILON } from "../../../../engine/scalar";
import { ratio } from "../../../checks";
import type { Fact } from "../../../result";
import type { Option, Problem } from "../../types";

type Options = Problem["options"];

/** A = N·H·N⁻¹, where H has overwritten A. */
export interface Reduced {
  readonly h: HessenbergRows;
  /** Left out if N is the identity. */
  readonly similarity?: Similarity;
  readonly facts: readonly Fact[];
  readonly warnings?: readonly string[];
  /** The step, from 1, at which the reduction gave up. */
  readonly brokenAt?: number;
}

export const bhessEntry = {
  id: "bhess",
  title: "BHESS",
  source: "Howell, Geist and Rowan, 1998",
  accepts: "a real square matrix",
  refuses: refuseComplex,
};

export const qrtEntry = {
  id: "qrt",
  title: "QRT",
  source: "Sidje and Burrage, 2005",
  accepts: "a real square matrix",
  refuses: refuseComplex,
};

export function refuseComplex({ a }: Problem): string | undefined {
  return a.structure.field === "real" ? undefined : "the matrix is complex";
}

export const bhessTolerance = {
  name: "tolerance",
  type: "number",
  minimum: 0,
  description:
    "About the mean square that multipliers may have. More narrows the band and loses digits; 0 leaves a full Hessenberg form.",
} as const;

export const qrtOptions: readonly Option[] = [
  {
    name: "variant",
    type: "choice",
    choices: ["restart", "breakdown-free"],
    default: "restart",
    description: "At a breakdown, start again from random vectors, or leave that row full.",
  },
  {
    name: "breakdown",
    type: "number",
    minimum: 0,
    maximum: 1,
    description:
      "The reciprocal condition of P that counts as a breakdown: by default 1e-10, or 1e-6 for the breakdown-free variant.",
  },
  {
    name: "restarts",
    type: "integer",
    default: 3,
    minimum: 0,
    maximum: 100,
    description: "How often to start again.",
  },
  {
    name: "seed",
    type: "integer",
    default: 1,
    minimum: 0,
    description: "Chooses the vectors of a restart.",
  },
];

export const isotropyOption: Option = {
  name: "isotropy",
  type: "number",
  default: DEFAULT_ISOTROPY,
  minimum: 0,
  maximum: 0.999999999,
  description:
    "How near to isotropic a pair of entries may be and still be rotated; 1 would be exactly so.",
};

export function reduceByBhess(a: Dense, tolerance: number, observer: Observer): Reduced {
  const before = largestSize(a);
  const reduced = describe(a, before, bhess(a, tolerance, observer));
  observer.form("banded-hessenberg", silhouetteOf(reduced.h));
  const estimate = a.rows * Math.sqrt(reduced.condition) * reduced.growth * EPSILON;
  const label = "Heuristic error, relative to the largest entry";
  const facts = [bandwidthFact(reduced.h), { name: "heuristic-error", label, value: estimate }];
  return { ...reduced, facts: [...reduced.facts, ...facts] };
}

export function reduceByQrt(a: Dense, options: Options, observer: Observer): Reduced {
  const breakdownFree = options.variant === "breakdown-free";
  const limit = 1 / Number(options.breakdown ?? (breakdownFree ? 1e-6 : 1e-10));
  const plan = {
    breakdownFree,
    limit,
    restarts: Number(options.restarts),
    seed: Number(options.seed),
  };
  const before = largestSize(a);
  const { t, p, inverse, breakdowns, complete, fullRows } = qrt(a, plan, observer);
  const untouched = isIdentity(p);
  copy(a, t);
  const similarity = { forward: matrixAction(inverse), inverse: matrixAction(p) };
  const reduced = describe(a, before, untouched ? undefined : similarity);
  if (complete)
    observer.form(fullRows ? "banded-hessenberg" : "tridiagonal", silhouetteOf(reduced.h));
  const facts = [...reduced.facts];
  if (breakdownFree) facts.push({ name: "full-rows", label: "Rows left full", value: fullRows });
  if (breakdowns.length === 0) return { ...reduced, facts };
  const steps = breakdowns.join(", ");
  facts.push({ name: "breakdowns", label: "Broke down at step", value: steps });
  const outcome = complete
    ? "A restart from random vectors completed it."
    : "T is only partly reduced.";
  const warnings = [
    `The reduction broke down at step${breakdowns.length > 1 ? "s" : ""} ${steps}. ${outcome}`,
  ];
  return { ...reduced, facts, warnings, brokenAt: complete ? undefined : breakdowns.at(-1) };
}

export function reduceComplexSymmetric(a: Dense, options: Options, observer: Observer): Reduced {
  const before = largestSize(a);
  const isotropy = Number(options.isotropy);
  const { similarity, recoveries } = tridiagonalizeComplexSymmetric(a, isotropy, observer);
  const reduced = describe(a, before, similarity);
  const label = "Recoveries from isotropic vectors";
  return {
    ...reduced,
    facts: [...reduced.facts, { name: "recoveries", label, value: recoveries }],
  };
}

function bandwidthFact(h: HessenbergRows): Fact {
  return { name: "bandwidth", label: "Upper bandwidth of the form", value: upperBandwidth(h) };
}

function describe(
  form: Dense,
  largestBefore: number,
  similarity?: Similarity,
): Reduced & { growth: number; condition: number } {
  const growth = ratio(largestSize(form), largestBefore);
  const condition = similarity ? conditionOf(similarity) : 1;
  const facts = [
    { name: "growth", label: "Growth of the largest entry", value: growth },
    {
      name: "transformation-condition",
      label: "Condition of the transformation",
      value: condition,
    },
  ];
  return { h: hessenbergRows(form), similarity, facts, growth, condition };
}

function isIdentity(p: Dense): boolean {
  for (let j = 0; j < p.cols; j++) {
    for (let i = 0; i < p.rows; i++) if (p.re(i, j) !== Number(i === j)) return false;
  }
  return true;
}
