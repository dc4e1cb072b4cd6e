import type { Place } from "../../../engine/rational/cells";
import { type Pair, Polynomial } from "../../../engine/rational/polynomial";
import { Rational } from "../../../engine/rational/rational";
import { type Site, sitesOf } from "../../../engine/rational/samples";
import { cancel } from "../../../engine/rational/zeros";
import { readSamples } from "../../catalogue/tasks/newton-pade/input";
import { entryAt, pairOf, type Table } from "../../catalogue/tasks/newton-pade/table";
import type { PadeGraph } from "./rational-types";

const SAMPLES = 401;
const EARLY_TERMS = 13;

export function graphOf(
  table: Table,
  [m, n]: Place,
  across?: readonly [number, number],
): PadeGraph {
  const sites = sitesOf(readSamples(table.data));
  const entry = entryAt(table, [m, n]);
  const [from, to] = across ?? intervalOf(sites);
  const x = Float64Array.from({ length: SAMPLES }, (_, i) => {
    const share = i / (SAMPLES - 1);
    return from * (1 - share) + to * share;
  });
  const places = Array.from(x, (value) => Rational.parse(String(value)) ?? Rational.ZERO);
  const knots = sites.map(({ knot }) => knot);
  const taylor = sites.length === 1 && pairOf(entryAt(table, [sites[0].count - 1, 0]));
  return {
    x,
    y: sample(cancel(pairOf(entry), knots), places),
    series: taylor ? sample(taylor, places) : undefined,
    points: sites.map(({ knot, first, series }) => {
      const role = entry.unattainable.includes(String(knot)) ? "unattainable" : "fitted";
      const y = series.coefficient(0).toNumber();
      return { x: knot.toNumber(), y, role: first > m + n ? "later" : role };
    }),
  };
}

/** Exact evaluation, since the terms cancel heavily. The curve breaks where q changes sign. */
function sample({ p, q }: Pair, places: readonly Rational[]): Float64Array {
  const below = places.map((place) => q.ratioAt(Polynomial.ONE, place));
  return Float64Array.from(places, (place, i) =>
    below[i] * below[i - 1] < 0 ? NaN : p.ratioAt(q, place),
  );
}

/** The knots, with a margin. */
function intervalOf(sites: readonly Site[]): [number, number] {
  const knots = sites.map(({ knot }) => knot.toNumber());
  const [low, high] = [Math.min(...knots), Math.max(...knots)];
  const margin = high > low ? 0.08 * high - 0.08 * low : reachOf(sites[0].series);
  return [Math.max(low - margin, -Number.MAX_VALUE), Math.min(high + margin, Number.MAX_VALUE)];
}

/** A little past where the last of a series' early terms overtakes the first. */
function reachOf(series: Polynomial): number {
  const sizes = series
    .toNumbers()
    .slice(series.order, series.order + EARLY_TERMS)
    .map(Math.abs);
  const last = sizes.findLastIndex((size) => size > 0);
  const reach = last > 0 ? 1.25 * (sizes[0] / sizes[last]) ** (1 / last) : 1;
  return reach > 0 && reach < Infinity ? reach : 1;
}
