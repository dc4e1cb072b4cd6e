/** The options and the memory that the restarted Krylov methods share. */
import type { Settings } from "../../../../engine/krylov/goals";
import { basisCapacity, type Outcome } from "../../../../engine/krylov/search";
import { Random } from "../../../../engine/random";
import type { Answer, Option, Problem } from "../../types";
import {
  seedOption,
  toleranceOf,
  toleranceOption,
  totalCount,
  wantedCount,
} from "../few-values/problem";

/** Columns beyond the basis: images, residuals and the strips of a restart. */
const SPARE_COLUMNS = 6;

export const krylovOptions: readonly Option[] = [
  toleranceOption,
  {
    name: "basis",
    type: "integer",
    minimum: 4,
    description: "Vectors in the basis before a restart; by default 2k + 10, and at least 30.",
  },
  {
    name: "products",
    type: "integer",
    minimum: 1,
    description: "The most products or solves to spend; by default 20,000 + 200k.",
  },
  {
    name: "confirm",
    type: "boolean",
    default: true,
    description: "Search again from new vectors until no copy of a repeated value is missing.",
  },
  seedOption,
];

export function settingsOf(problem: Problem): Settings & { readonly random: Random } {
  const { basis, block = 1, products, confirm, seed } = problem.options;
  const count = wantedCount(problem);
  const capacity = Number(basis ?? basisCapacity(count) + 10 * (Number(block) - 1));
  return {
    count,
    capacity: Math.max(capacity, count + 3),
    tolerance: toleranceOf(problem),
    confirm: confirm !== false,
    mostProducts: Number(products ?? 20_000 + 200 * count),
    random: new Random(Number(seed)),
  };
}

/** Bytes for the locked and active vectors of this length, the answer's copy, and the projection. */
export function basisBytes(problem: Problem, length: number, complex: boolean): number {
  const { count, capacity } = settingsOf(problem);
  const active = Math.min(capacity + Number(problem.options.block ?? 1), totalCount(problem));
  return (complex ? 16 : 8) * (length * (2 * count + active + SPARE_COLUMNS) + 8 * active * active);
}

/** Adds what the user should know of how the search ended. */
export function withOutcome(problem: Problem, answer: Answer, outcome: Outcome): Answer {
  const { confirm, mostProducts } = settingsOf(problem);
  const warnings = [...(answer.warnings ?? [])];
  if (outcome === "capped") {
    warnings.push(
      `The search reached its limit of ${mostProducts.toLocaleString("en-US")} products. ` +
        "Raise the option products or basis, or loosen tolerance.",
    );
  }
  if (!confirm) warnings.push("Copies of a repeated value may be missing, since confirm is off.");
  return { ...answer, warnings };
}
