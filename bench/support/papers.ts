/** The tables of docs/papers.md. Each file in bench/papers exports a `topic`. */
import { readFileSync, writeFileSync } from "node:fs";
import type { Matrix } from "../../src/engine/matrix/matrix";
import type { Request } from "../../src/jobs/request";
import type { Result } from "../../src/jobs/result";
import { solve } from "../../src/jobs/solve";

export interface Row {
  /** Author and year, with the table or example. */
  readonly source: string;
  readonly measured: string;
  readonly published: string;
  /** Computed on the spot. */
  readonly ours: string | number;
  /** Why the figures differ, where they do. */
  readonly remark?: string;
}

export interface Topic {
  readonly title: string;
  rows(): Row[] | Promise<Row[]>;
}

/** A whole job, which must pass its checks. */
export function verified(request: Request, ...matrices: Matrix[]): Result {
  const inputs = matrices.map((matrix) => ({ name: "A", matrix }));
  const result = solve({ threads: 2, ...request }, inputs);
  if (!result.checks.passed) throw new Error(`${result.method}: ${result.checks.summary}`);
  return result;
}

/** Numbers to so many significant digits, with commas between. */
export function figures(values: number | ArrayLike<number>, digits = 2): string {
  const list = typeof values === "number" ? [values] : Array.from(values);
  const write = (value: number): string =>
    value !== 0 && Math.abs(value) < 1e-3
      ? value.toExponential(digits - 1)
      : value.toPrecision(digits);
  return list.map((value) => write(value).replace("e+", "e")).join(", ");
}

const marker = (name: string): string => `<!-- bench/papers/${name}.ts -->`;

/** Replaces the topic's section of the page, and keeps the sections in the order of their files. */
export async function publish(page: string, name: string, topic: Topic): Promise<void> {
  const section = [
    marker(name),
    `## ${topic.title}`,
    "",
    "| Source | Measured | Published | Ours | Remark |",
    "|---|---|---|---|---|",
    ...(await topic.rows()).map(tableLine),
  ].join("\n");
  const [introduction, ...sections] = readFileSync(page, "utf8")
    .trim()
    .split(/\n+(?=<!-- bench\/papers\/)/);
  const others = sections.filter((text) => !text.startsWith(marker(name)));
  writeFileSync(page, `${[introduction, ...[...others, section].sort()].join("\n\n")}\n`);
  console.log(`${section}\n`);
}

function tableLine({ source, measured, published, ours, remark = "" }: Row): string {
  const cells = [source, measured, published, String(ours), remark];
  return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
}
