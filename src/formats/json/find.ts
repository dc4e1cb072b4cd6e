import { askForKey } from "../choose-key";
import { LIMITS } from "../limits";
import { FormatError, type MatrixFile, type ReadOptions, type Source } from "../source";
import { quote } from "../wording";
import { readNested, SHAPE_KEYS } from "./dense";
import type { Reading } from "./form";
import { recognise } from "./recognise";
import { JsonList, JsonObject, type JsonValue } from "./tree";

interface Candidate {
  /** The path from the root, such as `runs[2].stiffness`. */
  readonly key: string;
  readonly node: JsonList | JsonObject;
  readonly reading: Reading;
}

/** Short lists that describe a matrix beside them. */
const DESCRIPTION = new RegExp(`(^|\\.)(${SHAPE_KEYS.join("|")})$`);

const RESULT_FIELDS = ["format", "task", "method", "checks", "trace"];

/** The matrix that the document is; or else the one in it at the key or cursor, or the only one. */
export function findMatrix(root: JsonValue, { key }: Source, options: ReadOptions): MatrixFile {
  const found = (isResult(root) ? resultReading(root, key) : documentReading(root, key))(options);
  return { ...found, format: "JSON", comments: [], warnings: found.warnings ?? [] };
}

function documentReading(root: JsonValue, key?: string): Reading {
  const candidates: Candidate[] = [];
  collect(root, "", candidates, key);
  if (candidates.length === 0) return emptyReading(root);
  const { key: taken, node, reading } = choose(candidates, key);
  const flat = node instanceof JsonList && node.shape?.length === 1;
  if (!flat || node === root || key !== undefined || node.holdsCursor) return reading;
  // Perhaps the list belongs to a form whose key or type is misspelt.
  const warning = `The list ${quote(taken)} was read as one column.`;
  return (options) => ({ ...reading(options), warnings: [warning] });
}

function isResult(root: JsonValue): root is JsonObject {
  return root instanceof JsonObject && RESULT_FIELDS.every((field) => root.members.has(field));
}

/** A saved result stands for the matrix that was solved. Its factors have to be asked for. */
function resultReading(root: JsonObject, key?: string): Reading {
  const candidates: Candidate[] = [];
  for (const field of ["input", "factors"])
    collect(root.get(field) ?? null, field, candidates, key);
  if (key !== undefined && candidates.length > 0) return choose(candidates, key).reading;
  if (candidates[0]?.key === "input") return candidates[0].reading;
  const keys = candidates.map((candidate) => candidate.key);
  const advice = keys.length > 0 ? " Choose a factor by its key." : "";
  throw new FormatError(`This result was saved without its matrix.${advice}`, { keys });
}

/** Looks inside a matrix only on the way to the key that was asked for. */
function collect(node: JsonValue, key: string, found: Candidate[], asked?: string): void {
  if (!(node instanceof JsonList || node instanceof JsonObject)) return;
  const onTheWay = asked !== undefined && asked !== key && asked.startsWith(key);
  if (found.length >= LIMITS.keys && !node.holdsCursor && !asked?.startsWith(key)) return;
  const reading = recognise(node);
  if (reading) found.push({ key, node, reading });
  if (reading && !onTheWay) return;
  const inner = reading ? [] : found;
  if (node instanceof JsonObject) {
    for (const [name, value] of node.members) collect(value, memberKey(key, name), inner, asked);
  } else if (reading ? node.at(0) instanceof JsonList : !node.shape) {
    for (let at = 0; at < node.length; at++) collect(node.at(at), `${key}[${at}]`, inner, asked);
  }
  if (reading) found.push(...inner.filter((candidate) => candidate.key === asked));
}

function memberKey(parent: string, name: string): string {
  if (!/^[^.[\]]+$/.test(name)) return `${parent}[${JSON.stringify(name)}]`;
  return parent ? `${parent}.${name}` : name;
}

function choose(all: readonly Candidate[], asked?: string): Candidate {
  const proper = all.filter(({ key }) => !DESCRIPTION.test(key));
  const candidates = proper.length > 0 ? proper : all;
  const keys = candidates.map(({ key }) => key);
  if (asked === undefined) {
    const chosen = candidates.length === 1 ? candidates[0] : all.find((c) => c.node.holdsCursor);
    if (chosen) return chosen;
    throw askForKey(keys);
  }
  const byLastName = all.filter(({ key }) => key.endsWith(`.${asked}`));
  const chosen =
    all.find(({ key }) => key === asked) ??
    (byLastName.length === 1 ? byLastName[0] : all.find(({ key }) => key === ""));
  if (chosen) return chosen;
  throw askForKey(keys, asked);
}

/** A list with nothing in it is an empty matrix. Reading any other names what is in the way. */
function emptyReading(root: JsonValue): Reading {
  if (root instanceof JsonList && !(root.at(0) instanceof JsonObject))
    return () => readNested(root);
  throw new FormatError(
    "This JSON document holds no matrix. Expected a list of rows, such as [[1, 2], [3, 4]].",
  );
}
