import type { Feed } from "../input/feed";
import { Lines } from "../input/lines";
import { LIMITS } from "../limits";
import type { MatrixFile } from "../source";
import { Body } from "./body";
import { findColumns } from "./columns";
import { findDelimiter, findMark } from "./dialect";
import { findLayout } from "./layout";
import { isComment, isFiller, readRecord, type TextRecord } from "./records";

/** The dialect and layout are found from the first rows: this many, or fewer if they are long. */
const SAMPLE = { rows: 200, leastRows: 6, characters: 200_000, lines: 100_000 };

/** Excel's way of naming the delimiter. */
const DELIMITER_LINE = /^"?sep=([\t;|, ])"?[\s,;]*$/i;

const FORMAT_NAMES: Readonly<Record<string, string>> = { ",": "CSV", ";": "CSV", "\t": "TSV" };

/** CSV, TSV and tables parted by blanks or bars, with or without titles, header and labels. */
export async function readTable(feed: Feed): Promise<MatrixFile> {
  const lines = new Lines(feed);
  const sample = await readSample(lines);
  const declared = DELIMITER_LINE.exec(sample[0]?.text ?? "")?.[1];
  if (declared) sample.shift();
  const content = sample.filter(({ text }) => isContent(text));
  const delimiter = declared ?? findDelimiter(content);

  const warnings = new Set<string>();
  const columns = findColumns(content, delimiter, warnings);
  const rows = content.map((record) => ({ ...record, cells: columns.split(record) }));
  const layout = findLayout(rows, warnings);
  const numbers = rows
    .filter(({ line }) => line >= layout.firstLine)
    .map(({ cells, line }) => ({
      cells: cells.slice(layout.margin + Number(layout.labelled)),
      line,
    }));
  const body = new Body(layout, columns, findMark(numbers, delimiter, warnings), warnings);

  for (const record of sample) body.take(record);
  while (await lines.load()) {
    body.takePlainRows(lines);
    if (lines.ready) body.take(await readRecord(lines));
  }
  const found = body.finish();
  if (feed.legacyText && (found.rowLabels || found.columnLabels)) {
    warnings.add("The text is not UTF-8, so labels were read as Windows-1252.");
  }
  const format = FORMAT_NAMES[delimiter] ?? "Table";
  return { ...found, format, comments: body.comments, warnings: [...warnings] };
}

function isContent(text: string): boolean {
  return !isFiller(text) && !isComment(text);
}

async function readSample(lines: Lines): Promise<TextRecord[]> {
  const sample: TextRecord[] = [];
  let rows = 0;
  let characters = 0;
  while (sample.length < SAMPLE.lines && (lines.ready || (await lines.load()))) {
    if (lines.skipEmpty()) continue;
    const record = await readRecord(lines);
    sample.push(record);
    characters += record.text.length;
    if (isContent(record.text)) rows++;
    if (rows >= (characters > SAMPLE.characters ? SAMPLE.leastRows : SAMPLE.rows)) break;
    if (characters > LIMITS.lineBytes) break;
  }
  return sample;
}
