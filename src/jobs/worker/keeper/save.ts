import type { Labels } from "../../../formats/source";
import { writeAtomically } from "../../../formats/write/atomic";
import { saveMatrix, saveResult } from "../../export";
import { Refusal } from "../../failure";
import type { Derivations } from "./derivations";
import type { Holdings } from "./holdings";
import type { SaveOrder } from "../protocol";

/** Writes piece by piece, so that the keeper goes on answering queries meanwhile. */
export async function save(
  { content, path, overwrite }: SaveOrder,
  holdings: Holdings,
  derived: Derivations,
): Promise<void> {
  if ("bytes" in content) return writeAtomically(path, [content.bytes], { overwrite });
  if ("matrix" in content) {
    const subject = content.matrix;
    const labels = "input" in subject ? (holdings.inputs[subject.input] as Labels) : undefined;
    return saveMatrix(await derived.matrix(subject), path, { overwrite, labels });
  }
  if (!holdings.result) throw new Refusal("There is no result to save.");
  const input = holdings.stale ? undefined : holdings.inputs[0]?.matrix;
  return saveResult(holdings.result, path, { overwrite, input });
}
