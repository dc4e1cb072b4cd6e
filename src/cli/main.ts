import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { tasks } from "../jobs/catalogue";
import { describeFailure, type Failure } from "../jobs/failure";
import { addGalleryCommand } from "./commands/gallery";
import { addInfoCommand } from "./commands/info";
import { addMethodsCommand } from "./commands/methods";
import { addTaskCommand, Unverified } from "./commands/task";
import { Printer, type Streams, type Terminal } from "./terminal";

const NAME = "matrix-inspector";
const MOST_KEYS_SHOWN = 20;

const STATUS = { verified: 0, failed: 1, refused: 2 } as const;

/** Runs a command line, given without the program's name. Resolves to the exit status. */
export async function main(argv: readonly string[], streams: Streams): Promise<number> {
  const terminal = {
    // Opening standard input when nothing reads it can disturb a shell's pipeline.
    get stdin() {
      return streams.stdin;
    },
    out: new Printer(streams.stdout),
    err: new Printer(streams.stderr),
  };
  const statusOf = (work: Promise<unknown>): Promise<number> =>
    work.then(
      () => STATUS.verified,
      (error: unknown) => complain(error, terminal.err),
    );
  const ran = await statusOf(buildProgram(terminal).parseAsync(argv, { from: "user" }));
  const flushed = await statusOf(terminal.out.flush());
  await terminal.err.flush().catch(() => undefined);
  return Math.max(ran, flushed);
}

function buildProgram(terminal: Terminal): Command {
  const { out, err } = terminal;
  const lines = (text: string): string[] => text.replace(/\n$/, "").split("\n");
  const program = new Command(NAME)
    .description(
      "Singular values, eigenvalues and factorizations, with evidence that they are right.",
    )
    .usage("<command> [file...] [options]")
    .version(version)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => out.print(lines(text)),
      writeErr: (text) => err.print(lines(text)),
      outputError: (text, write) => write(text.replace(/^error/, NAME)),
      getOutHelpWidth: () => out.width,
      getErrHelpWidth: () => err.width,
    })
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText("after", "\nExit status: 0 verified, 1 unconverged or failed a check, 2 refused.");
  program.commandsGroup("Tasks:");
  for (const task of tasks) addTaskCommand(program, task, terminal);
  program.commandsGroup("Other commands:");
  addInfoCommand(program, terminal);
  addMethodsCommand(program, terminal);
  addGalleryCommand(program, terminal);
  return program.helpCommand("help [command]", "The options of a command, and a task's methods.");
}

/** Says what went wrong, and returns the status for it. */
function complain(error: unknown, err: Printer): number {
  // Commander has printed its own message, or the help or version that was asked for.
  if (error instanceof CommanderError) return error.exitCode ? STATUS.refused : STATUS.verified;
  const failure: Failure =
    error instanceof Unverified
      ? { kind: "failed", message: error.message }
      : describeFailure(error);
  const { source = NAME, line, keys = [] } = failure;
  err.print([
    `${source}${line === undefined ? "" : `:${line}`}: ${failure.message}`,
    ...keys.slice(0, MOST_KEYS_SHOWN).map((key) => `  --key ${key}`),
    ...(keys.length > MOST_KEYS_SHOWN ? [`  and ${keys.length - MOST_KEYS_SHOWN} more`] : []),
  ]);
  return STATUS[failure.kind];
}
