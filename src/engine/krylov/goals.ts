/** What a search looks for, in the terms of the operator that it runs on. */
import { type Complex, divide, EPSILON, modulus, plus } from "../scalar";
import type { Goal } from "./search";

/** What the user sets. */
export type Settings = Pick<Goal, "count" | "capacity" | "tolerance" | "confirm" | "mostProducts">;

/** An extraction costs about as much as this many steps would, for each row of H over one of A. */
const EXTRACTION_COST = 4000;
const LONGEST_STRIDE = 10;
/** A factorization's solve costs several times a product. */
const SOLVE_COST = 10;
const TINY_SHARE = 1e-4;

/** The values at one end of a real spectrum, to residuals of `tolerance` times `unit`. */
export function endGoal(
  settings: Settings,
  order: number,
  which: "largest" | "smallest",
  unit: Goal["unit"],
  factor: number,
): Goal {
  return {
    ...settings,
    merit: ({ re }) => (which === "largest" ? re : -re),
    unit,
    stride: strideFor(settings, order),
    series: "ritz",
    display: ({ re }) => re / factor,
  };
}

/** The values of largest modulus, each to a residual relative to itself unless it is tiny. */
export function outerGoal(settings: Settings, order: number, norm: number, factor: number): Goal {
  return {
    ...settings,
    merit: modulus,
    unit: (value) => Math.max(modulus(value), TINY_SHARE * norm),
    stride: strideFor(settings, order),
    series: "outer",
    display: (value) => modulus(value) / factor,
  };
}

/**
 * The values nearest a shift σ, which are the largest θ = 1/(λ − σ) of the inverted operator.
 * Residuals are relative to each θ, but never finer than `floor`.
 */
export function invertedGoal(
  settings: Settings,
  order: number,
  shift: Complex,
  factor: number,
  floor = 0,
): Goal {
  // The residual in A's terms is up to ‖A − σI‖ times as large, and |σ| ≤ ‖A‖.
  const tolerance = settings.tolerance / 2;
  return {
    ...settings,
    tolerance,
    merit: modulus,
    unit: (value) => Math.max(modulus(value), floor / tolerance),
    span: Math.min(0.1, Math.max(1e-4, (100 * EPSILON) / tolerance)),
    stride: strideFor(settings, SOLVE_COST * order),
    series: "inverted",
    display: (value) => plus(shift, divide(1, value)).re / factor,
  };
}

function strideFor({ capacity, count }: Settings, stepCost: number): number {
  const stride = Math.ceil((EXTRACTION_COST * capacity) / stepCost);
  return Math.min(stride, Math.max(LONGEST_STRIDE, count >> 1));
}
