/** What the band methods' entries have in common. */
import { type BandOrdering, orderForBand, widest } from "../../../../engine/band/ordering";
import type { Fact } from "../../../result";
import { orderingFact } from "../../common/answers";
import { commonField } from "../../common/operands";
import type { Bid, Operand, Option, Problem } from "../../types";

/** Below this order, dense methods take no time worth saving. */
const SMALLEST_ORDER = 200;

export const blockOption: Option = {
  name: "block",
  type: "integer",
  minimum: 1,
  maximum: 1000,
  description: "Rows of the factor that one step inverts; by default, the bandwidth.",
};

export const twistOption: Option = {
  name: "twist",
  type: "boolean",
  default: true,
  description:
    "Factor a definite B from both corners, which halves the chase; false is Crawford's original.",
};

export function twistOf({ a, options }: Problem): number {
  return options.twist ? a.matrix.rows >> 1 : 0;
}

/** The half-bandwidth that the matrices will have, counted as at least 1. */
export function halfBandwidth(a: Operand, b?: Operand): number {
  return Math.max(1, widest(orderForBand(a, b).widths));
}

export function bandFacts({ order, widths }: BandOrdering): Fact[] {
  return [
    { name: "half-bandwidth", label: "Half-bandwidth used", value: widest(widths) },
    orderingFact(order !== undefined),
  ];
}

/** A row of the band as the user counts it. */
export function userRow({ order }: BandOrdering, row: number): number {
  return 1 + (order?.[row] ?? row);
}

/** A bid if the order is at least `narrowness` times the half-bandwidth. */
export function narrowBid(
  ordering: BandOrdering,
  order: number,
  narrowness: number,
  merit: Bid["merit"],
  why: string,
): Bid | undefined {
  const width = widest(ordering.widths);
  if (order < Math.max(SMALLEST_ORDER, narrowness * width)) return undefined;
  const how = ordering.order ? " after reverse Cuthill-McKee" : "";
  return { merit, reason: `The half-bandwidth is only ${width}${how}, so ${why}.` };
}

/** How a band method's time compares and grows, as measured on two cores. */
export interface BandCost {
  /** From this ratio of order to half-bandwidth on, it is faster than the dense methods. */
  readonly narrowness: number;
  /** Seconds for each unit of n², and for each of n²·b, for the values of a real matrix. */
  readonly seconds: readonly [spectrum: number, chase: number];
}

/** The same bid for a spectrum, with its time. */
export function spectrumBid(
  problem: Problem,
  cost: BandCost,
  merit: Bid["merit"],
): Bid | undefined {
  const { a, b } = problem;
  const why = `the ${b ? "pencil" : "matrix"} is reduced within its band`;
  const bid = narrowBid(orderForBand(a, b), a.matrix.rows, cost.narrowness, merit, why);
  const [spectrum, chase] = cost.seconds;
  const diagonals = halfBandwidth(a, b) * (commonField(problem) === "real" ? 1 : 3);
  return bid && { ...bid, seconds: a.matrix.rows ** 2 * (spectrum + chase * diagonals) };
}
