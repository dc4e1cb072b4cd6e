import { detectKind, isFileOfType, isNamed } from "./detect";
import { asText } from "./input/encoding";
import type { Feed } from "./input/feed";
import { withFeed } from "./input/open";
import { findMatrix } from "./json/find";
import { JsonSyntaxError, parseJson } from "./json/parse";
import { type JsonValue, toPlain } from "./json/tree";
import { LIMITS } from "./limits";
import { literalAround, literalStart, readLiteral } from "./literal";
import { readMatrixMarket } from "./matrix-market/read";
import { ZIP_SIGNATURES } from "./numpy/archive";
import { NPY_SIGNATURE, readNpy } from "./numpy/npy";
import { readNpz } from "./numpy/npz";
import { FormatError, type MatrixFile, type ReadOptions, type Source } from "./source";
import { readTable } from "./table/read";
import { megabytes } from "./wording";

/** Reads a matrix in any format, or throws a `FormatError` that names the cause. */
export function readMatrix(source: Source, options: ReadOptions = {}): Promise<MatrixFile> {
  return withFeed(source, async (feed) => {
    if (isArchive(feed)) return readNpz(source);
    if (!feed.has(NPY_SIGNATURE)) return readText(await asText(feed), source, options);
    return { ...(await readNpy(feed)), format: "NumPy", comments: [], warnings: [] };
  });
}

/** The source's JSON value, or undefined if it is in another format. */
export async function readDocument(source: Source): Promise<unknown> {
  const tree = await readJsonTree(source).catch((error) => {
    if (error instanceof JsonSyntaxError && !isFileOfType(source, /json/)) return undefined;
    throw error;
  });
  return tree === undefined ? undefined : toPlain(tree);
}

/** As `readDocument`, with lists of numbers left packed. */
export function readJsonTree(source: Source): Promise<JsonValue | undefined> {
  return withFeed(source, async (feed) => {
    if (isArchive(feed) || feed.has(NPY_SIGNATURE)) return undefined;
    const text = await asText(feed);
    return detectKind(text, source) === "json" ? parseJson(text) : undefined;
  });
}

function isArchive(feed: Feed): boolean {
  return ZIP_SIGNATURES.some((signature) => feed.has(signature));
}

async function readText(feed: Feed, source: Source, options: ReadOptions): Promise<MatrixFile> {
  if (feed.ended && feed.peek().toString().trim() === "") {
    throw new FormatError(`The ${"text" in source ? "text" : "file"} is empty.`);
  }
  const kind = detectKind(feed, source);
  if (kind === "matrix-market") return readMatrixMarket(feed);
  if (kind === "json") return readJson(feed, source, options);
  const atCursor = literalAtCursor(source);
  if (atCursor) return atCursor;
  if (kind === "literal") return readWholeLiteral(feed);
  const table = await readTable(feed);
  if (!isNamed(source, /mtx/)) return table;
  const warning = "This text has no Matrix Market banner, so it was read as a plain table.";
  return { ...table, warnings: [warning, ...table.warnings] };
}

/** Text in brackets that is not JSON gets a second reading, as a literal. */
async function readJson(feed: Feed, source: Source, options: ReadOptions): Promise<MatrixFile> {
  try {
    const tree = await parseJson(feed, { cursor: source.cursor, condense: true });
    return findMatrix(tree, source, options);
  } catch (error) {
    const small = feed.dropped < LIMITS.literalBytes;
    if (!(error instanceof JsonSyntaxError && small) || isFileOfType(source, /json[cl]?/))
      throw error;
    return withFeed(source, async (again) => readWholeLiteral(await asText(again))).catch(
      (second) => {
        throw second instanceof FormatError && gotFurther(error, second) ? error : second;
      },
    );
  }
}

/** The notation that explains more of the text is the one that was meant. */
function gotFurther({ place: a }: FormatError, { place: b }: FormatError): boolean {
  return ((a.line ?? 0) - (b.line ?? Infinity) || (a.column ?? 0) - (b.column ?? 0)) > 0;
}

async function readWholeLiteral(feed: Feed): Promise<MatrixFile> {
  await feed.fill(LIMITS.literalBytes);
  if (!feed.ended) {
    throw new FormatError(
      `A MATLAB or NumPy literal is limited to ${megabytes(LIMITS.literalBytes)}. ` +
        "Save the matrix as CSV, .npy or Matrix Market.",
    );
  }
  const text = feed.text(feed.at, feed.end);
  const start = literalStart(text);
  if (start === undefined) throw new FormatError("Expected a matrix in brackets.", { line: 1 });
  return readLiteral(text, start, true);
}

/** In source code or notes, the matrix is the bracket around the cursor. */
function literalAtCursor(source: Source): MatrixFile | undefined {
  if (!("text" in source) || source.cursor === undefined) return undefined;
  if (source.text.length > LIMITS.literalBytes || isNamed(source, /csv|tsv/)) return undefined;
  const start = literalAround(source.text, source.cursor);
  return start === undefined ? undefined : readLiteral(source.text, start, false);
}
