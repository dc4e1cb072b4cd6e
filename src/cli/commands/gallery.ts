import type { Command } from "commander";
import { encodeMatrix, formatOfPath } from "../../formats/write/encode";
import { saveMatrix } from "../../jobs/export";
import { Refusal } from "../../jobs/failure";
import { findGalleryMatrix, gallery, makeGalleryMatrix } from "../../jobs/gallery";
import type { GalleryDescription } from "../../jobs/gallery/types";
import { flags, type SharedFlags, wholeNumber } from "../arguments";
import { checkDestination } from "../files";
import { interruptibly } from "../interrupt";
import { table } from "../layout";
import { optionRows } from "../listing";
import type { Printer, Terminal } from "../terminal";

export function addGalleryCommand(program: Command, { out }: Terminal): void {
  program
    .command("gallery")
    .description("Write a test matrix, or list those that there are.")
    .argument("[id]", "the matrix; leave it out for the list")
    .argument("[order]", "its number of rows; leave it out for its options", wholeNumber(0))
    .addOption(flags.set())
    .addOption(flags.json())
    .option("--out <path>", "save it, in the format of the extension")
    .addOption(flags.force())
    .action(async (id: string | undefined, order: number | undefined, given: SharedFlags) => {
      if (id !== undefined && order !== undefined) return write(id, order, given, out);
      if ((given.out ?? given.set) !== undefined) {
        throw new Refusal("Name a matrix and its order, as in: gallery hilbert 10");
      }
      return list(id === undefined ? gallery : [findGalleryMatrix(id)], given, out);
    });
}

async function list(
  entries: readonly GalleryDescription[],
  { json }: SharedFlags,
  out: Printer,
): Promise<void> {
  if (json) return out.send([JSON.stringify(entries), "\n"]);
  const rows = entries.flatMap(({ id, summary, options }) => [
    [id, summary],
    ...(entries.length === 1 ? optionRows(options) : []),
  ]);
  out.print(table(rows, out.width));
}

async function write(id: string, order: number, given: SharedFlags, out: Printer): Promise<void> {
  const { out: path, force: overwrite } = given;
  await checkDestination(given);
  // An extension that names no format is refused here, before the work.
  const format = formatOfPath(path ?? (given.json ? "-.json" : "-.mtx"));
  const matrix = makeGalleryMatrix(id, order, given.set);
  if (path === undefined) await out.send(encodeMatrix(matrix, format));
  else await interruptibly((signal) => saveMatrix(matrix, path, { overwrite, signal }));
}
