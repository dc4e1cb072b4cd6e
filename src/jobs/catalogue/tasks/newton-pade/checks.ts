import { cellsOf, indexOf } from "../../../../engine/rational/cells";
import { determinant, type Pair } from "../../../../engine/rational/polynomial";
import { Rational } from "../../../../engine/rational/rational";
import { type Site, sitesOf } from "../../../../engine/rational/samples";
import { check } from "../../../checks";
import type { Check } from "../../../result";
import type { Answer, Problem } from "../../types";
import { samplesOf } from "./input";
import { type Entry, pairOf, type Table, tableOf } from "./table";

/** Each check counts the entries that break a defining condition, in exact arithmetic. */
export function verifyTable({ a }: Problem, answer: Answer): Check[] {
  const samples = samplesOf(a);
  const sites = sitesOf(samples);
  const table = tableOf(answer);
  const { entries } = table;
  const pairs = entries.map(pairOf);
  const faults = (holds: (entry: Entry, pair: Pair) => boolean): number =>
    entries.filter((entry, at) => !holds(entry, pairs[at])).length;
  const misplaced = entries.filter(({ m, n }, at) => indexOf([m, n]) !== at).length;
  const missing = Math.abs(indexOf([samples.knots.length, 0]) - entries.length);
  const counts: [name: string, measures: string, count: number][] = [
    ["completeness", "cells that are missing or out of place", missing + misplaced],
    [
      "interpolation",
      "entries where q·f − p ≠ 0 at a knot, or whose unattainable knots are wrong",
      faults((entry, pair) => interpolates(entry, pair, sites)),
    ],
    ["degrees", "entries with deg p > m, deg q > n, q not monic, or a wrong b", faults(hasItsForm)],
    [
      "least-degree",
      "entries that a pair of lower degree could replace",
      countReducible(entries, pairs),
    ],
    ["blocks", "entries that are put in the wrong block", countStrays(table, pairs)],
  ];
  return counts.map(([name, measures, count]) => check(name, measures, count, 0));
}

function interpolates({ m, n, unattainable }: Entry, { p, q }: Pair, sites: Site[]): boolean {
  const zerosOfQ: Rational[] = [];
  for (const { knot, first, count, series } of sites.filter((site) => site.first <= m + n)) {
    const conditions = Math.min(count, m + n + 1 - first);
    const below = q.expandedAbout(knot, conditions);
    const residual = below.times(series).minus(p.expandedAbout(knot, conditions));
    if (residual.order < conditions) return false;
    if (below.order > 0) zerosOfQ.push(knot);
  }
  return zerosOfQ.join() === unattainable.join();
}

function hasItsForm({ m, n, b }: Entry, { p, q }: Pair): boolean {
  const growth = n - m + p.degree - q.degree;
  const limit = growth > 0 ? "inf" : growth < 0 ? "0" : String(p.leading);
  return p.degree <= m && q.degree <= n && q.leading.equals(Rational.ONE) && b === limit;
}

/**
 * The determinant of two pairs that fit d + 1 knots vanishes at them all. If its degree is just
 * d + 1, neither pair can lose a factor and still fit. An entry's partner is the last different one
 * on its antidiagonal; the first has (Π(z − zᵢ), 0).
 */
function countReducible(entries: readonly Entry[], pairs: readonly Pair[]): number {
  let partner = { p: 0, q: 0 };
  return entries.filter(({ m, n, p, q }, at) => {
    const before = entries[at - 1];
    if (n === 0 || !before) partner = { p: m + 1, q: -Infinity };
    else if (`${before.p};${before.q}` !== `${p};${q}`) {
      partner = { p: pairs[at - 1].p.degree, q: pairs[at - 1].q.degree };
    }
    const own = pairs[at];
    return partner.p + own.q.degree !== m + n + 1 || own.p.degree + partner.q > m + n;
  }).length;
}

/** A cell lies within a block if it repeats the function above it or to its left. */
function countStrays({ entries, blocks }: Table, pairs: readonly Pair[]): number {
  const origins = new Map<number, Pair | undefined>();
  for (const block of blocks) {
    for (const cell of cellsOf(block).slice(1))
      origins.set(indexOf(cell), pairs[indexOf(block.start)]);
  }
  return entries.filter(({ m, n, unattainable }, at) => {
    const { p, q } = pairs[at];
    const equals = (other?: Pair): boolean => !!other && determinant(other, pairs[at]).isZero;
    // A function of full degrees in lowest terms fits in no earlier cell.
    const repeats =
      (p.degree < m || q.degree < n || unattainable.length > 0) &&
      ((m > 0 && equals(pairs[indexOf([m - 1, n])])) ||
        (n > 0 && equals(pairs[indexOf([m, n - 1])])));
    const origin = origins.get(at);
    return origin ? !repeats || !equals(origin) : repeats && !p.isZero;
  }).length;
}
