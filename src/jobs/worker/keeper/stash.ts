/** Results on disk, so that an inspector comes back after a reload with nothing recomputed. */
import { readFile } from "node:fs/promises";
import { Deserializer, Serializer } from "node:v8";
import { writeAtomically } from "../../../formats/write/atomic";
import type { Result } from "../../result";
import type { Computed } from "./holdings";

/** Larger factors are left out. The values, checks and history are always kept. */
const MOST_FACTOR_BYTES = 100e6;

export function stash({ result, ...rest }: Computed, path: string): Promise<void> {
  const bytes = Object.values(result?.factors ?? {}).reduce(
    (sum, { re, im }) => sum + re.byteLength + (im?.byteLength ?? 0),
    0,
  );
  const kept = result && bytes > MOST_FACTOR_BYTES ? withoutFactors(result) : result;
  // Unlike with `v8.serialize`, each array will come back with a buffer of its own.
  const serializer = new Serializer();
  serializer.writeHeader();
  serializer.writeValue({ ...rest, result: kept });
  return writeAtomically(path, [serializer.releaseBuffer()], { overwrite: true });
}

/** A stash that is missing or damaged counts as empty. */
export async function unstash(path: string): Promise<Computed> {
  try {
    const deserializer = new Deserializer(await readFile(path));
    deserializer.readHeader();
    return deserializer.readValue() as Computed;
  } catch {
    return { rivals: [] };
  }
}

function withoutFactors(result: Result): Result {
  const warning = "The factors were too large to keep across a reload. Run again to have them.";
  return { ...result, factors: undefined, warnings: [...result.warnings, warning] };
}
