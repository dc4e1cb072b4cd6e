import { type Matrix, positionOf } from "../engine/matrix/matrix";
import { plural } from "../formats/wording";
import { findTask, methodsOf } from "../jobs/catalogue";
import { NEWTON_PADE, tableOf } from "../jobs/catalogue/tasks/newton-pade/table";
import type { BatchMember, Fact, MatrixSummary, Result } from "../jobs/result";
import { abridge, paragraphs, type Row, section, table, wrap } from "./layout";
import { formatCount, formatEntry, formatFigure, formatSeconds } from "./numbers";
import { padeSections } from "./pade-report";
import type { Line } from "./terminal";

/** A result for people to read. Long lists are abridged; JSON has them whole. */
export function reportResult(result: Result, width: number): Line[] {
  const { matrix, secondMatrix, checks, factors = {} } = result;
  const style = checks.passed ? "good" : "bad";
  return paragraphs([
    reportMatrix(matrix, width),
    secondMatrix ? reportMatrix(secondMatrix, width) : [],
    methodSection(result, width),
    valuesSection(result, width),
    table(figureRows(result), width),
    ...ownSections(result, width),
    ...Object.entries(factors).map(([name, factor]) => factorSection(name, factor, width)),
    section("Checks", table(checkRows(result), width)),
    reportWarnings(result.warnings, width),
    [...wrap(checks.summary, width).map((text): Line => ({ text, style })), timeLine(result)],
  ]);
}

export function reportMatrix(matrix: MatrixSummary, width: number): Line[] {
  const { rows, cols, nonzeros, nonfinite } = matrix;
  const count = `${formatCount(nonzeros)} ${nonzeros === 1 ? "nonzero" : "nonzeros"}`;
  const spoilt = nonfinite > 0 ? `, ${formatCount(nonfinite)} of them NaN or infinite` : "";
  const body = [[`${rows} × ${cols}, ${count}${spoilt}`], [matrix.structure.join(", ")]];
  return section(matrix.name, table(body, width));
}

export function reportWarnings(warnings: readonly string[], width: number): Line[] {
  const rows = warnings.map((warning) => ["!", warning]);
  return section(
    "Warnings",
    table(rows, width).map((text) => ({ text, style: "warning" })),
  );
}

export function formatFact({ value }: Fact): string {
  return typeof value === "number" ? formatFigure(value) : value;
}

function methodSection({ task, method: id, reason, options }: Result, width: number): Line[] {
  const method = methodsOf(task).find((candidate) => candidate.id === id);
  const settings = Object.entries(options).map(([name, value]) => `${name}=${value}`);
  const body = [method && `${method.title} (${method.source})`, reason, settings.join(", ")];
  const rows = body.flatMap((text) => (text ? [[text]] : []));
  return section(`Method: ${id}`, table(rows, width));
}

function valuesSection({ task, values, errorBounds, totalValues }: Result, width: number): Line[] {
  const count = values.re.length;
  const position = (text: string): string => text.padStart(String(count).length);
  const rows = abridge(count, 10, 5).map((at): Row => {
    if (at === undefined) return [position("⋮"), "", ""];
    const bound = errorBounds ? `± ${errorBounds[at].toExponential(0)}` : "";
    return [position(String(at + 1)), formatEntry(values, at, 16), bound];
  });
  const whole = totalValues === undefined || totalValues === count ? "" : ` of ${totalValues}`;
  return section(`${findTask(task).values.label} (${count}${whole})`, table(rows, width));
}

function figureRows({ rank, rankThreshold, condition, facts = [] }: Result): Row[] {
  const rows: Row[] = [];
  const above = rankThreshold ? ` (values above ${formatFigure(rankThreshold, 2)})` : "";
  if (rank !== undefined) rows.push(["Rank", `${rank}${above}`]);
  if (condition !== undefined) rows.push(["Condition number", formatFigure(condition)]);
  return [...rows, ...facts.map((fact) => [fact.label, formatFact(fact)])];
}

function ownSections(result: Result, width: number): Line[][] {
  if (result.task === NEWTON_PADE) return padeSections(tableOf(result), width);
  const members = (result.extra?.members ?? []) as readonly BatchMember[];
  return [section("Matrices", table(memberRows(members), width))];
}

/** The matrices of a batch, each with the place of its values in the list above. */
function memberRows(members: readonly BatchMember[]): Row[] {
  return abridge(members.length, 10, 5).map((at): Row => {
    if (at === undefined) return ["⋮", "", "", "", ""];
    const { name, rows, cols, first, count, sweeps, condition, passed } = members[at];
    const span = count === 1 ? `value ${first + 1}` : `values ${first + 1} to ${first + count}`;
    const verdict = passed === false ? ", FAILED" : "";
    return [
      name ?? `matrix ${at + 1}`,
      `${rows} × ${cols}`,
      count > 0 ? span : "",
      plural(sweeps, "sweep"),
      count > 0 ? `condition number ${formatFigure(condition ?? Infinity, 3)}${verdict}` : "",
    ];
  });
}

/** The corners of a factor, with as many columns as fit. */
function factorSection(name: string, factor: Matrix, width: number): Line[] {
  const zero = { re: new Float64Array(1), im: factor.im && new Float64Array(1) };
  const cell = (at: number): string =>
    at < 0 ? formatEntry(zero, 0, 5) : formatEntry(factor, at, 5);
  const fitting = Math.floor(width / (cell(-1).length + 3));
  const cols = abridge(factor.cols, Math.max(1, fitting - 2), 1);
  const rows = abridge(factor.rows, 5, 2).map((row) => [
    ...cols.map((col) => {
      if (row === undefined) return col === undefined ? "" : " ⋮";
      return col === undefined ? "…" : cell(positionOf(factor, row, col));
    }),
    "",
  ]);
  return section(`${name} (${factor.rows} × ${factor.cols})`, table(rows, width));
}

function checkRows({ checks }: Result): Row[] {
  return checks.list.map(({ name, measures, value, bound, passed }) => [
    passed ? "pass" : "FAIL",
    name,
    `${formatFigure(value, 2)} ${passed ? "≤" : ">"} ${formatFigure(bound, 2)}`,
    measures,
  ]);
}

function timeLine({ seconds, threads }: Result): string {
  const [read, solve, verify] = [seconds.read, seconds.solve, seconds.verify].map(formatSeconds);
  return `Read in ${read}, solved in ${solve} and checked in ${verify}, on ${plural(threads, "thread")}.`;
}
