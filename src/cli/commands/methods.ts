import type { Command } from "commander";
import { findTask, methodsOf, tasks } from "../../jobs/catalogue";
import { flags, type SharedFlags } from "../arguments";
import { paragraphs, section, table } from "../layout";
import { methodRows } from "../listing";
import type { Terminal } from "../terminal";

export function addMethodsCommand(program: Command, { out }: Terminal): void {
  program
    .command("methods")
    .description("Every method, with when to pick it and its options.")
    .argument("[task]", "only this task's methods")
    .addOption(flags.json())
    .action(async (only: string | undefined, { json }: SharedFlags) => {
      const ids = (only === undefined ? tasks : [findTask(only)]).map(({ id }) => id);
      if (json) return out.send([JSON.stringify(ids.flatMap(methodsOf)), "\n"]);
      const lists = ids.map((id) =>
        section(id, table(methodsOf(id).flatMap(methodRows), out.width)),
      );
      out.print(paragraphs(lists));
    });
}
