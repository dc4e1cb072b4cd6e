import type { Command } from "commander";
import { encodeJson } from "../../formats/write/json";
import { summarize, toOperand } from "../../jobs/problem";
import { readInput } from "../../jobs/run";
import { gatherStatistics, type Statistic } from "../../jobs/statistics";
import { flags, type SharedFlags } from "../arguments";
import { sourcesOf } from "../files";
import { paragraphs, section, table } from "../layout";
import { formatCount, formatShare } from "../numbers";
import { formatFact, reportMatrix, reportWarnings } from "../report";
import type { Line, Terminal } from "../terminal";

export function addInfoCommand(program: Command, terminal: Terminal): void {
  program
    .command("info")
    .description("The size, structure and statistics of a matrix, without solving.")
    .argument("<file>", "the matrix; - for standard input")
    .addOption(flags.key())
    .addOption(flags.json())
    .action((file: string, given: SharedFlags) => showInfo(file, given, terminal));
}

async function showInfo(file: string, given: SharedFlags, { stdin, out }: Terminal): Promise<void> {
  const [source] = await sourcesOf([file], given, stdin);
  const operand = toOperand(await readInput(source));
  const matrix = summarize(operand);
  const statistics = gatherStatistics(operand.matrix, operand.structure);
  const warnings = [...(operand.warnings ?? [])];
  const stacked = operand.stack?.length ?? 1;
  if (stacked > 1) warnings.push(`These figures are for the first of ${stacked} matrices.`);
  if (given.json) {
    return out.send([
      ...encodeJson({ format: 1, task: "info", matrix, warnings, statistics }),
      "\n",
    ]);
  }
  out.print(
    paragraphs([
      reportMatrix(matrix, out.width),
      ...statisticsSections(statistics, out.width),
      reportWarnings(warnings, out.width),
    ]),
  );
}

function statisticsSections(statistics: readonly Statistic[], width: number): Line[][] {
  const widest = Math.max(...statistics.map(({ label }) => label.length));
  return [...new Set(statistics.map(({ group }) => group))].map((group) => {
    const rows = statistics
      .filter((statistic) => statistic.group === group)
      .map((statistic) => [statistic.label.padEnd(widest), formatStatistic(statistic)]);
    return section(group, table(rows, width));
  });
}

function formatStatistic(statistic: Statistic): string {
  if (statistic.unit === "count") return formatCount(Number(statistic.value));
  return statistic.unit === "share" ? formatShare(Number(statistic.value)) : formatFact(statistic);
}
