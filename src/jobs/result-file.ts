import type { Matrix, Numbers } from "../engine/matrix/matrix";
import { Encoded, encodeJson, jsonList, jsonNumber, matrixAsJson } from "../formats/write/json";
import type { Result } from "./result";

export const RESULT_EXTENSION = ".matrix-result.json";

export interface ResultContent {
  /** Whether to include the factors; they are by default. */
  readonly factors?: boolean;
  /** The matrix that was solved, so that the result reopens with its pattern. */
  readonly input?: Matrix;
}

/** The result as one strict JSON object and a line end, in pieces. */
export function* resultToJson(result: Result, content: ResultContent = {}): Generator<string> {
  const { extra, factors, values, ...summary } = result;
  const kept = content.factors === false ? undefined : factors;
  yield* encodeJson({
    ...summary,
    values: valuesAsJson(values),
    ...extra,
    factors:
      kept &&
      Object.fromEntries(
        Object.entries(kept).map(([name, factor]) => [name, matrixAsJson(factor)]),
      ),
    input: content.input && matrixAsJson(content.input),
  });
  yield "\n";
}

function valuesAsJson({ re, im }: Numbers): Float64Array | Encoded {
  if (!im) return re;
  return new Encoded(jsonList(re.length, (at) => `[${jsonNumber(re[at])},${jsonNumber(im[at])}]`));
}
