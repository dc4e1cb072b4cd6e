import { type Command, Option } from "commander";
import { methodsOf } from "../../jobs/catalogue";
import { NEWTON_PADE } from "../../jobs/catalogue/tasks/newton-pade/table";
import type { Task } from "../../jobs/catalogue/types";
import { saveResult } from "../../jobs/export";
import type { Job, Request } from "../../jobs/request";
import { resultToJson } from "../../jobs/result-file";
import { type FinishedJob, runJob } from "../../jobs/run";
import { byteCount, complexNumber, flags, type SharedFlags, wholeNumber } from "../arguments";
import { checkDestination, extensionWarning, sourcesOf } from "../files";
import { interruptibly } from "../interrupt";
import { table } from "../layout";
import { methodRows, optionRows } from "../listing";
import { ProgressBar } from "../progress";
import { reportResult } from "../report";
import type { Terminal } from "../terminal";

interface TaskFlags
  extends SharedFlags, Pick<Request, "method" | "vectors" | "k" | "which" | "near" | "threads"> {
  readonly memory?: number;
}

/** An answer was printed, but it did not converge or failed a check. */
export class Unverified extends Error {}

export function addTaskCommand(program: Command, task: Task, terminal: Terminal): void {
  const command = program.command(task.id).description(task.summary);
  task.inputs.forEach((input, index) => {
    // A missing second file is reported by this name, so it says what the file is.
    const second = input.replace(/ \(.*\)/, "").replaceAll(" ", "-");
    const name = task.batchOf ? "files..." : index > 0 ? second : "file";
    command.argument(`<${name}>`, `${input}; - for standard input`);
  });
  // Where subsets do not apply, the job's refusal says more than "unknown option" would.
  const subset = (option: Option): Option => option.hideHelp(!task.subsets);
  const k = new Option("--k <n>", "how many values").argParser(wholeNumber(1));
  const which = new Option("--which <end>", "from which end").choices(["largest", "smallest"]);
  const near = new Option("--near <x>", "the values nearest a real or complex number");
  command
    .option("--method <id>", "one of the methods below", "auto")
    .option("--vectors", "return the vectors, factors or inverse too")
    .addOption(subset(k))
    .addOption(subset(which))
    .addOption(subset(near.argParser(complexNumber)))
    .addOption(flags.set())
    .addOption(flags.key())
    .option("--threads <n>", "at most this many threads", wholeNumber(1))
    .option("--memory <size>", "refuse a problem that needs more, such as 500MB", byteCount)
    .addOption(flags.json())
    .option("--out <path>", "save the whole result, as JSON or .npz")
    .addOption(flags.force())
    .addHelpText("after", () => methodsHelp(task, terminal.out.width))
    .action(() => runTask(task, command.args, command.opts<TaskFlags>(), terminal));
}

function methodsHelp(task: Task, width: number): string {
  const rows = [
    ["auto", "Picks a method to suit the matrix, and says why."],
    ...methodsOf(task.id).flatMap(methodRows),
  ];
  const shared = table(optionRows(task.options), width);
  const heading = shared.length > 0 ? ["", "For every method:"] : [];
  return ["", "Methods:", ...table(rows, width), ...heading, ...shared].join("\n");
}

async function runTask(
  task: Task,
  files: readonly string[],
  given: TaskFlags,
  terminal: Terminal,
): Promise<void> {
  const { method, vectors, k, which, near, threads, out, force } = given;
  await checkDestination(given);
  const sources = await sourcesOf(files, given, terminal.stdin);
  const request = { task: task.id, method, vectors, k, which, near, threads };
  const job = { ...request, options: given.set, memoryLimit: given.memory, sources };
  const { result, inputs } = await runShowingProgress(job, terminal);
  try {
    if (out !== undefined) {
      const options = { overwrite: force, input: inputs[0].matrix };
      await interruptibly((signal) => saveResult(result, out, { ...options, signal }));
      const warning = extensionWarning(out);
      if (warning) terminal.err.print([warning]);
    }
  } finally {
    // The answer is printed even if saving it failed.
    if (given.json) await terminal.out.send(resultToJson(result, { factors: out === undefined }));
    else terminal.out.print(reportResult(result, terminal.out.width));
  }
  if (!given.json) terminal.out.print(closingLines(task, given));
  if (!result.checks.passed) throw new Unverified(result.checks.summary);
}

function closingLines(task: Task, { out, vectors }: TaskFlags): string[] {
  const hasFactors = task.values.meaning !== "zeros" && task.id !== NEWTON_PADE;
  return [
    ...(out === undefined ? [] : [`Saved as ${out}.`]),
    ...(hasFactors && !vectors ? ["--vectors adds the matrices of the answer."] : []),
  ];
}

async function runShowingProgress(job: Job, { err }: Terminal): Promise<FinishedJob> {
  const bar = err.interactive ? new ProgressBar(err) : undefined;
  try {
    return await runJob(job, bar);
  } finally {
    bar?.clear();
  }
}
