/** Turns whatever a caller gave as a matrix into a job's input, or refuses it. */
import * as v from "valibot";
import type { Matrix } from "../../engine/matrix/matrix";
import { readNested } from "../../formats/json/dense";
import { listOf } from "../../formats/json/plain";
import { checkDimensions } from "../../formats/limits";
import { FormatError, type Labels, type Source } from "../../formats/source";
import { fromCompressed } from "../../formats/sparse-arrays";
import type { Task } from "../../jobs/catalogue/types";
import { Refusal } from "../../jobs/failure";
import type { Input } from "../../jobs/problem";
import { readInput } from "../../jobs/run";

const NAMES = ["A", "B"];

const text = v.string();
const texts = v.optional(v.array(text));
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const doubles = v.instance(Float64Array);
const indices = v.instance(Int32Array);

const naming = { name: v.optional(text), key: v.optional(text) };
const FILE = v.union([
  v.object({ path: text, ...naming }),
  v.object({ text, ...naming }),
  v.object({ bytes: v.instance(Uint8Array), ...naming }),
]);

const entries = { rows: count, cols: count, re: doubles, im: v.optional(doubles) };
const MATRIX = v.variant("storage", [
  v.object({ storage: v.literal("full"), ...entries }),
  v.object({ storage: v.literal("sparse"), ...entries, colStart: indices, rowIndex: indices }),
]);

/** What `readMatrix` adds to a matrix. */
const LOADED = v.object({
  name: v.optional(text),
  stack: v.optional(v.pipe(v.array(v.unknown()), v.nonEmpty())),
  rowLabels: texts,
  columnLabels: texts,
  warnings: texts,
});

/** A job's `input`-th input. A task may have its own kind of JSON file. */
export async function loadInput(
  given: unknown,
  input: number,
  task?: Task,
): Promise<Input & Labels> {
  const name = NAMES[input];
  const source = sourceOf(given, name);
  if (source) return readInput(source, input, task);
  try {
    const list = listOf(given);
    return list ? { name, ...readNested(list) } : storedInput(given, name);
  } catch (error) {
    if (error instanceof FormatError) throw new Refusal(error.message, { source: name, input });
    throw error;
  }
}

function sourceOf(given: unknown, name: string): Source | undefined {
  const file = typeof given === "string" ? { path: given } : given;
  const { success, output } = v.safeParse(FILE, file);
  if (!success) return undefined;
  return { ...output, name: output.name ?? ("path" in output ? output.path : name) };
}

function storedInput(given: unknown, name: string): Input & Labels {
  if (!Object.hasOwn(Object(given), "storage")) {
    throw new FormatError(
      "An input must be a path, { path }, { text }, { bytes }, a list of rows, or a Matrix.",
    );
  }
  const loaded = parse(LOADED, given);
  const [matrix, stack] = [checkedMatrix(given), loaded.stack?.map(checkedMatrix)];
  return { ...loaded, name: loaded.name ?? name, matrix, stack };
}

/** Sparse entries are sorted and summed, and zeros dropped, as the solvers expect. */
function checkedMatrix(given: unknown): Matrix {
  const matrix = parse(MATRIX, given);
  const { rows, cols, re, im } = matrix;
  checkDimensions(rows, cols);
  const length = matrix.storage === "full" ? rows * cols : matrix.rowIndex.length;
  for (const [name, part] of Object.entries({ re, im })) {
    if (!part || part.length === length) continue;
    throw new FormatError(`The matrix has ${length} entries, but "${name}" has ${part.length}.`);
  }
  if (matrix.storage === "full") return matrix;
  const [starts, indices] = [matrix.colStart, matrix.rowIndex].map(
    (list) => new Float64Array(list),
  );
  return fromCompressed(matrix, { by: "column", starts, indices, values: { re, im } });
}

function parse<Output>(schema: v.GenericSchema<unknown, Output>, given: unknown): Output {
  const parsed = v.safeParse(schema, given, { abortEarly: true });
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  const fault = issue.input === undefined ? "is missing" : `cannot be ${issue.received}`;
  const expected = issue.type === "instance" ? ` It must be a ${issue.expected}.` : "";
  throw new FormatError(`The matrix's field "${v.getDotPath(issue)}" ${fault}.${expected}`);
}
