import type { Matrix } from "../../../../engine/matrix/matrix";
import { toFull } from "../../../../engine/matrix/sparse";
import { Rational } from "../../../../engine/rational/rational";
import { type Samples, sitesOf } from "../../../../engine/rational/samples";
import { quote } from "../../../../formats/wording";
import { Refusal } from "../../../failure";
import type { Operand } from "../../types";
import { NEWTON_PADE } from "./table";

export const MOST_KNOTS = 61;
const MOST_CHARACTERS = 400;
/** Any decimal of this many digits survives being read as a double. */
const SAFE_DIGITS = 15;

const FORMS = 'A Newton-Padé table needs the lists "knots" and "values", or the list "series".';

type Lists = Partial<Record<"type" | "knots" | "values" | "series", unknown>>;

/** The knots and their values as two columns. JSON in any other form is read as a matrix. */
export function interpret(document: unknown): Matrix | undefined {
  const { type, knots, series } = Object(document) as Lists;
  if (type !== NEWTON_PADE && knots === undefined && series === undefined) return undefined;
  const samples = readSamples(document as Lists);
  const re = Float64Array.from([...samples.knots, ...samples.values], (x) => x.toNumber());
  return { storage: "full", rows: samples.knots.length, cols: 2, re };
}

export function samplesOf(operand: Operand): Samples {
  return readSamples(listsOf(operand));
}

/** Numbers that were probably rounded before they arrived make a table of their own. */
export function roundingWarnings(operand: Operand): string[] {
  const { knots, values, series } = listsOf(operand);
  const digits = (x: number): number => x.toExponential().replace(/e.*|\D/g, "").length;
  const long = [knots, values, series]
    .flat()
    .find((x) => typeof x === "number" && digits(x) > SAFE_DIGITS);
  if (long === undefined) return [];
  return [
    `A number of more than ${SAFE_DIGITS} digits was taken as exactly ${long}, and rounding hides ` +
      'singular blocks. In JSON, write long numbers and fractions as strings, such as "1/3".',
  ];
}

function listsOf({ document, matrix }: Operand): Lists {
  if (document !== undefined) return document as Lists;
  const { rows, cols } = matrix;
  const isSeries = cols === 1 || (rows === 1 && cols !== 2);
  if (!isSeries && cols !== 2) {
    throw new Refusal(
      `${FORMS} A matrix can stand for them as two columns or one, but this is ${rows} × ${cols}.`,
    );
  }
  refuseCount(isSeries ? rows * cols : rows);
  if (matrix.im?.some(Boolean)) throw new Refusal("The data must be real, and some are complex.");
  const entries = [...toFull(matrix).re];
  return isSeries
    ? { series: entries }
    : { knots: entries.slice(0, rows), values: entries.slice(rows) };
}

export function readSamples({ knots, values, series }: Lists): Samples {
  if (series !== undefined) {
    if ((knots ?? values) !== undefined) throw new Refusal(`${FORMS} It cannot take both.`);
    const coefficients = readList("series", series);
    return { knots: coefficients.map(() => Rational.ZERO), values: coefficients };
  }
  const samples = { knots: readList("knots", knots), values: readList("values", values) };
  const counts = [samples.knots.length, samples.values.length];
  if (counts[0] !== counts[1]) {
    throw new Refusal(
      `Each knot needs one value, but "knots" has ${counts[0]} and "values" ${counts[1]}.`,
    );
  }
  for (const { knot, first } of sitesOf(samples)) {
    const earlier = samples.knots.findIndex((other) => other.equals(knot));
    if (earlier === first) continue;
    throw new Refusal(
      `Knots ${earlier + 1} and ${first + 1} are both ${knot}. Equal knots must be adjacent, ` +
        "with the values f, f′, f″/2!, and so on.",
    );
  }
  return samples;
}

function readList(name: string, list: unknown): Rational[] {
  if (!Array.isArray(list)) {
    throw new Refusal(
      `${FORMS} Here "${name}" is ${list === undefined ? "missing" : "not a list"}.`,
    );
  }
  refuseCount(list.length);
  return list.map((item, at) => readNumber(item, `Item ${at + 1} of "${name}"`));
}

function refuseCount(count: number): void {
  if (count === 0) throw new Refusal("A Newton-Padé table needs at least one value.");
  if (count <= MOST_KNOTS) return;
  throw new Refusal(
    `An exact Newton-Padé table takes at most ${MOST_KNOTS} values, and there are ${count}.`,
  );
}

/** A JSON number means the shortest decimal that reads as it. */
export function readNumber(item: unknown, subject: string): Rational {
  const isScalar = typeof item === "number" || typeof item === "string";
  const text = isScalar ? String(item).trim().replace("−", "-") : JSON.stringify(item);
  if (text.length > MOST_CHARACTERS) {
    throw new Refusal(`${subject} is longer than ${MOST_CHARACTERS} characters.`);
  }
  const number = Rational.parse(text);
  if (!number) {
    throw new Refusal(
      `${subject} is ${quote(text)}, not a finite decimal or a fraction such as "-1/3".`,
    );
  }
  if (Number.isFinite(number.toNumber())) return number;
  throw new Refusal(`${subject} is too large: the limit is about 1.8e308.`);
}
