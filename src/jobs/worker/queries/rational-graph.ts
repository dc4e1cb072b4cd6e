import type { Place } from "../../../engine/rational/cells";
import { type Pair, Polynomial } from "../../../engine/rational/polynomial";
import { Rational } from "../../../engine/rational/rational";
import { type Site, sitesOf } from "../../../engine/rational/samples";
import { cancel } from "../../../engine/rational/zeros";
import { readSamples } from "../../catalogue/rational/input";
import { entryAt, pairOf, type Table } from "../../catalogue/rational/table";
import type { PadeGraph } from "./rational-types";

const SAMPLES = 401;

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

/** The knots with a margin. About a lone knot, a little past where the series' last term takes over. */
function intervalOf(sites: readonly Site[]): [number, number] {
  const knots = sites.map(({ knot }) => knot.toNumber());
  const [low, high] = [Math.min(...knots), Math.max(...knots)];
  const { series } = sites[0];
  const ratio = (): number => series.coefficient(series.order).over(series.leading).toNumber();
  const span = series.degree - series.order;
  const reach = span > 0 ? 1.25 * Math.abs(ratio()) ** (1 / span) : 1;
  const margin =
    high > low ? 0.08 * high - 0.08 * low : Number.isFinite(reach) && reach > 0 ? reach : 1;
  return [Math.max(low - margin, -Number.MAX_VALUE), Math.min(high + margin, Number.MAX_VALUE)];
}
