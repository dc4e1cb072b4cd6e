import {
  antidiagonal,
  cellsOf,
  indexOf,
  type Place,
  staircase,
} from "../../../engine/rational/cells";
import { continuedFraction } from "../../../engine/rational/continued-fraction";
import { Rational } from "../../../engine/rational/rational";
import { sitesOf } from "../../../engine/rational/samples";
import { cancel, zerosOf } from "../../../engine/rational/zeros";
import { readSamples } from "../../catalogue/tasks/newton-pade/input";
import {
  entryAt,
  isZero,
  NEWTON_PADE,
  pairOf,
  type Table,
  tableOf,
} from "../../catalogue/tasks/newton-pade/table";
import { isLegible, rounded, termsOf } from "../../catalogue/tasks/newton-pade/wording";
import { Refusal } from "../../failure";
import type { Handlers } from "../link/channel";
import type { Holdings } from "../keeper/holdings";
import { graphOf } from "./rational-graph";
import type {
  PadeCell,
  PadeFraction,
  PadeGrid,
  PadeRoots,
  RationalQueries,
} from "./rational-types";

export function answerRationalQueries(
  holdings: Pick<Holdings, "result">,
): Handlers<RationalQueries> {
  const table = (): Table => {
    if (holdings.result?.task !== NEWTON_PADE) throw new Refusal("That table is no longer held.");
    return tableOf(holdings.result);
  };
  return {
    padeGrid: () => gridOf(table()),
    padeFormula: ({ place, exact: wanted }) => {
      const { p, q, unattainable } = entryAt(table(), place);
      const exact = wanted ?? isLegible([...p, ...q]);
      const source = `(${sourceOf(p)}) / (${sourceOf(q)})`;
      return { exact, p: termsOf(p, exact), q: termsOf(q, exact), unattainable, source };
    },
    padeFraction: ({ place: [m, n], exact, ascending }) =>
      fractionAlong(
        table(),
        ascending ? antidiagonal(m + n).slice(0, n + 1) : staircase([m, n]),
        exact,
      ),
    padeRoots: (place) => rootsOf(table(), place),
    padeGraph: ({ place, across }) => graphOf(table(), place, across),
  };
}

function gridOf({ data, entries, blocks }: Table): PadeGrid {
  const owners = new Map(
    blocks.flatMap((block, at) => cellsOf(block).map((cell) => [indexOf(cell), at] as const)),
  );
  const rows = data.knots.map((): PadeCell[] => []);
  entries.forEach((entry, at) => {
    const { m, n, unattainable } = entry;
    const b = entry.b === "inf" ? "∞" : rounded(entry.b);
    const [digits, exponent = 0] = b.split("e").map(Number);
    rows[m][n] = {
      place: [m, n],
      block: isZero(entry) ? "zero" : owners.get(at),
      b: b.replaceAll("-", "−"),
      logB: b === "∞" ? Infinity : Math.log10(Math.abs(digits)) + exponent,
      unattainable: unattainable.length > 0,
    };
  });
  return { rows, blocks };
}

function sourceOf(coefficients: readonly string[]): string {
  const terms = coefficients.flatMap((text, power) =>
    text === "0" ? [] : power === 0 ? text : `${text}*z${power > 1 ? `^${power}` : ""}`,
  );
  return (
    terms
      .join(" + ")
      .replaceAll("+ -", "- ")
      .replace(/(^|[ -])1\*/g, "$1") || "0"
  );
}

function fractionAlong(table: Table, path: Place[], wanted?: boolean): PadeFraction {
  const fraction = continuedFraction(path.map((place) => pairOf(entryAt(table, place))));
  const head = fraction.head.toStrings();
  const terms = fraction.terms.map(({ a, b }) => [a.toStrings(), b.toStrings()]);
  const exact = wanted ?? isLegible([...head, ...terms.flat(2)]);
  return {
    exact,
    head: termsOf(head, exact),
    terms: terms.map(([a, b]) => ({ a: termsOf(a, exact), b: termsOf(b, exact) })),
  };
}

function rootsOf(table: Table, [m, n]: Place): PadeRoots {
  const sites = sitesOf(readSamples(table.data)).filter(({ first }) => first <= m + n);
  const knots = sites.map(({ knot }) => knot);
  const { p, q } = cancel(pairOf(entryAt(table, [m, n])), knots);
  const centre = knots
    .reduce((sum, knot) => sum.plus(knot))
    .over(Rational.of(BigInt(knots.length)));
  return {
    poles: zerosOf(q, centre),
    zeros: zerosOf(p, centre),
    knots: knots.map((knot) => ({ re: knot.toNumber(), im: 0 })),
  };
}
