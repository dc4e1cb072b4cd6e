import type { Observer } from "../../../../engine/observer";
import { type Cell, NewtonPadeSweep } from "../../../../engine/rational/newton-pade";
import type { Pair } from "../../../../engine/rational/polynomial";
import { Rational } from "../../../../engine/rational/rational";
import { type Samples, sitesOf } from "../../../../engine/rational/samples";
import { plural } from "../../../../formats/wording";
import { Refusal } from "../../../failure";
import type { Answer, Method, Problem } from "../../types";
import { MOST_KNOTS, readNumber, roundingWarnings, samplesOf } from "./input";
import { type Entry, NEWTON_PADE, type Table } from "./table";

/** Limits on the digits of one integer, and of the whole table. */
const MOST_DIGITS = { each: 4000, all: 40e6 };

export const newtonPadeQd: Method = {
  task: NEWTON_PADE,
  id: "qd",
  title: "QD algorithm",
  when: "Fills the table by rhombus rules that pass round singular blocks, and solves no linear system.",
  source: "Beckermann and Carstensen, 1996",
  accepts: `up to ${MOST_KNOTS} rational knots and values, or coefficients of a series`,
  suits: () => ({
    merit: "exact",
    reason: "The data are rational, so singular blocks can be found by exact tests for zero.",
  }),
  // A digit is held as text, in the checks' integers, and in a copy for another thread.
  memory: () => 3 * MOST_DIGITS.all,
  run,
};

function run(problem: Problem, observer: Observer): Answer {
  const samples = samplesOf(problem.a);
  const point = pointOf(problem, samples);
  const sweep = new NewtonPadeSweep(samples, observer);
  const antidiagonals = sweepWithinLimits(sweep, samples.knots.length, observer);
  const value = followStaircase(antidiagonals, point, observer);
  const table: Table = {
    data: { knots: samples.knots.map(String), values: samples.values.map(String) },
    entries: writeEntries(antidiagonals, samples, observer),
    blocks: sweep.blocks,
  };
  const last = antidiagonals.length - 1;
  const corner = `[${Math.ceil(last / 2)}/${Math.floor(last / 2)}]`;
  return {
    values: { re: Float64Array.from(antidiagonals, ([{ b }]) => (b as Rational).toNumber()) },
    extra: { ...table },
    facts: [
      { name: "approximants", label: "Approximants", value: table.entries.length },
      { name: "singular-blocks", label: "Singular blocks", value: table.blocks.length },
      { name: "value", label: `${corner} at z = ${point}`, value: value?.toNumber() ?? "a pole" },
    ],
    warnings: roundingWarnings(problem.a),
  };
}

function pointOf({ options: { at } }: Problem, samples: Samples): Rational {
  if (at !== undefined && at !== "") return readNumber(at, "The option at");
  const [first, second = first.plus(Rational.ONE)] = sitesOf(samples).map(({ knot }) => knot);
  return first.plus(second).over(Rational.of(2n));
}

/** The sweep costs less than writing its fractions out, so it finds an oversized table early. */
function sweepWithinLimits(sweep: NewtonPadeSweep, count: number, observer: Observer): Cell[][] {
  observer.stage("pade-sweep");
  const antidiagonals: Cell[][] = [];
  let total = 0;
  for (const cells of sweep.antidiagonals()) {
    const lengths = cells.map(({ pair: { p, q } }) => Math.log10(2) * Math.max(p.bits, q.bits));
    const longest = Math.ceil(Math.max(...lengths));
    total += lengths.reduce((sum, digits) => sum + 2 * digits * (cells.length + 1), 0);
    if (longest > MOST_DIGITS.each || total > MOST_DIGITS.all) {
      throw new Refusal(
        `The exact table is too large: at value ${cells.length} of ${count} its numbers have about ` +
          `${longest} digits. Keep the first ${plural(antidiagonals.length, "value")}, or give fewer digits.`,
      );
    }
    antidiagonals.push(cells);
    observer.step("pade-digits", longest);
    observer.progress((antidiagonals.length / count) ** 4);
  }
  return antidiagonals;
}

/** Reports the change along [0/0], [1/0], [1/1], [2/1], …, and returns the last value. */
function followStaircase(
  antidiagonals: Cell[][],
  point: Rational,
  observer: Observer,
): Rational | undefined {
  const values = antidiagonals.map((cells, d) => valueAt(cells[Math.floor(d / 2)].pair, point));
  values.slice(1).forEach((value, d) => {
    const change = value && values[d] && value.minus(values[d]);
    observer.step("pade-staircase", Math.abs(change?.toNumber() ?? NaN));
  });
  return values.at(-1);
}

/** Nothing at a pole. A factor that p and q share there cancels. */
function valueAt({ p, q }: Pair, point: Rational): Rational | undefined {
  const [above, below] = [p, q].map((part) => part.expandedAbout(point, q.degree + 1));
  if (above.order < below.order) return undefined;
  return above.coefficient(below.order).over(below.coefficient(below.order));
}

function writeEntries(antidiagonals: Cell[][], samples: Samples, observer: Observer): Entry[] {
  observer.stage("lowest-terms");
  const sites = sitesOf(samples);
  return antidiagonals.flatMap((cells, d) => {
    observer.progress((d / antidiagonals.length) ** 4);
    return cells.map(({ b, pair }, n) => ({
      m: d - n,
      n,
      b: String(b),
      p: pair.p.toStrings(),
      q: pair.q.toStrings(),
      unattainable: sites
        .filter(({ knot, first }) => first <= d && pair.q.expandedAbout(knot, 1).isZero)
        .map(({ knot }) => String(knot)),
    }));
  });
}
