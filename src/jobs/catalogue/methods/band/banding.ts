/** What the band methods' entries have in common. */
import { type BandOrdering, orderForBand, widest } from "../../../../engine/band/ordering";
import type { Fact } from "../../../result";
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

export function bandFacts({ order, widths }: BandOrdering): Fact[] {
  return [
    { name: "half-bandwidth", label: "Half-bandwidth used", value: widest(widths) },
    { name: "ordering", label: "Ordering", value: order ? "reverse Cuthill-McKee" : "as given" },
  ];
}

/** A row of the band as the user counts it. */
export function userRow({ order }: BandOrdering, row: number): number {
  return 1 + (order?.[row] ?? row);
}
