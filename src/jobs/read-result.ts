import * as v from "valibot";
import type { Matrix, Numbers } from "../engine/matrix/matrix";
import type { EventKind } from "../engine/observer";
import { readExpected } from "../formats/json/recognise";
import { JsonObject, type JsonValue, toPlain } from "../formats/json/tree";
import { readJsonTree } from "../formats/read";
import { FormatError, type Source } from "../formats/source";
import { quote } from "../formats/wording";
import { isTable, NEWTON_PADE } from "./catalogue/tasks/newton-pade/table";
import type { Result } from "./result";

export interface SavedResult {
  readonly result: Result;
  /** The matrix that was solved, if it was saved too. */
  readonly input?: Matrix;
}

const FORMAT = 1;

const number = v.union([
  v.number(),
  v.pipe(v.picklist(["Infinity", "-Infinity", "NaN"]), v.transform(Number)),
]);
const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const text = v.string();
const flag = v.boolean();
const doubles = v.pipe(
  v.array(number),
  v.transform((list) => Float64Array.from(list)),
);
const values = v.union([
  v.pipe(
    doubles,
    v.transform((re): Numbers => ({ re })),
  ),
  v.pipe(
    v.array(v.strictTuple([number, number])),
    v.transform((pairs): Numbers => {
      const [re, im] = [0, 1].map((part) => Float64Array.from(pairs, (pair) => pair[part]));
      return { re, im };
    }),
  ),
]);

const summary = v.looseObject({
  name: text,
  structure: v.array(text),
  rows: count,
  cols: count,
  field: v.picklist(["real", "complex"]),
  nonzeros: count,
  nonfinite: count,
  frobenius: number,
  largest: number,
  symmetric: flag,
  hermitian: flag,
  skewHermitian: flag,
  positiveDiagonal: flag,
  lowerBandwidth: count,
  upperBandwidth: count,
  profile: count,
  rowGrading: number,
  columnGrading: number,
});

const series = v.looseObject({
  id: text,
  title: text,
  step: text,
  value: text,
  scale: v.picklist(["log", "linear"]),
  legend: v.optional(v.array(text)),
  steps: v.array(number),
  curves: v.array(v.array(v.nullable(number))),
  events: v.array(
    v.looseObject({
      kind: v.custom<EventKind>((kind) => typeof kind === "string"),
      step: number,
      value: v.optional(number),
    }),
  ),
});

const trace = v.looseObject({
  stages: v.array(v.looseObject({ id: text, label: text, seconds: number })),
  series: v.array(series),
  counts: v.record(text, number),
  forms: v.array(
    v.looseObject({
      id: text,
      label: text,
      rows: count,
      cols: count,
      spans: v.array(v.strictTuple([number, number, number])),
    }),
  ),
});

const check = v.looseObject({
  name: text,
  measures: text,
  value: number,
  bound: number,
  passed: flag,
});
const fact = v.looseObject({ name: text, label: text, value: v.union([number, text]) });

const member = v.looseObject({
  name: v.optional(text),
  rows: count,
  cols: count,
  first: count,
  count,
  sweeps: count,
  converged: flag,
  condition: v.nullable(number),
  residual: v.optional(number),
});

/** A field that is added to `Result` must be optional here, for files saved before it. */
const FIELDS = {
  format: v.literal(FORMAT),
  task: text,
  method: text,
  reason: v.optional(text),
  options: v.record(text, v.union([number, text, flag])),
  matrix: summary,
  secondMatrix: v.optional(summary),
  values,
  errorBounds: v.optional(doubles),
  residuals: v.optional(doubles),
  conditionNumbers: v.optional(doubles),
  pivots: v.optional(doubles),
  totalValues: v.optional(count),
  rank: v.optional(count),
  rankThreshold: v.optional(number),
  condition: v.optional(number),
  facts: v.optional(v.array(fact)),
  converged: flag,
  checks: v.looseObject({ passed: flag, summary: text, list: v.array(check) }),
  trace,
  seconds: v.looseObject({ read: number, solve: number, verify: number }),
  threads: count,
  warnings: v.array(text),
} satisfies Record<Exclude<keyof Result, "factors" | "extra">, unknown>;

/** Reopens what `resultToJson` wrote, after checking every field that a view relies on. */
export async function readResult(source: Source): Promise<SavedResult> {
  const root = await readJsonTree(source);
  checkFormat(root);
  const members = [...root.members].filter(([key]) => key !== "factors" && key !== "input");
  const plain = members.map(([key, value]) => [key, toPlain(value)] as const);
  const parsed = v.safeParse(v.object(FIELDS), Object.fromEntries(plain), { abortEarly: true });
  if (!parsed.success) {
    const [issue] = parsed.issues;
    const fault = issue.input === undefined ? "is missing" : "has the wrong form";
    throw damaged(v.getDotPath(issue) ?? "", fault);
  }
  for (const field of ["errorBounds", "residuals", "conditionNumbers"] as const) {
    const { length } = parsed.output[field] ?? parsed.output.values.re;
    if (length !== parsed.output.values.re.length)
      throw damaged(field, "does not match the values");
  }
  const extra = plain.filter(([key]) => !Object.hasOwn(FIELDS, key));
  const batch = extra.find(([key]) => key === "members");
  if (batch && !v.is(v.array(member), batch[1])) throw damaged("members", "has the wrong form");
  if (parsed.output.task === NEWTON_PADE && !isTable(Object.fromEntries(extra))) {
    throw damaged("entries", "is not a whole table");
  }
  const result: Result = {
    ...parsed.output,
    factors: factorsOf(root.get("factors")),
    extra: extra.length > 0 ? Object.fromEntries(extra) : undefined,
  };
  return { result, input: inputOf(root.get("input"), result) };
}

function checkFormat(root: JsonValue | undefined): asserts root is JsonObject {
  const format = root instanceof JsonObject ? root.get("format") : undefined;
  if (typeof format !== "number") {
    throw new FormatError(
      "This is not a result saved by Matrix Inspector: it has no format number.",
    );
  }
  if (format > FORMAT) {
    throw new FormatError(
      `This result is in format ${format}, and this release reads format ${FORMAT}. ` +
        "Update Matrix Inspector to open it.",
    );
  }
}

function factorsOf(factors: JsonValue | undefined): Result["factors"] {
  if (factors === undefined) return undefined;
  if (!(factors instanceof JsonObject)) throw damaged("factors", "has the wrong form");
  return Object.fromEntries(
    [...factors.members].map(([name, value]) => [name, matrixOf(value, `factors.${name}`)]),
  );
}

function inputOf(value: JsonValue | undefined, { matrix }: Result): Matrix | undefined {
  if (value === undefined) return undefined;
  const input = matrixOf(value, "input");
  if (input.rows === matrix.rows && input.cols === matrix.cols) return input;
  throw damaged("input", `is not ${matrix.rows} × ${matrix.cols}`);
}

function matrixOf(value: JsonValue, field: string): Matrix {
  const found = readExpected(value);
  if (!found || found.stack) throw damaged(field, "is not a matrix");
  return found.matrix;
}

function damaged(field: string, fault: string): FormatError {
  return new FormatError(`This result is damaged: the field ${quote(field)} ${fault}.`);
}
