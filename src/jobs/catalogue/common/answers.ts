/** The facts and factors of an answer. */

import type { Dense } from "../../../engine/matrix/dense";
import type { Matrix } from "../../../engine/matrix/matrix";
import { toDense } from "../../../engine/matrix/transfer";
import type { Fact } from "../../result";
import type { Answer } from "../types";

export function factValue({ facts }: Answer, name: string): number | string | undefined {
  return facts?.find((fact) => fact.name === name)?.value;
}

export function factorOf({ factors }: Answer, name: string): Matrix {
  if (!factors?.[name]) throw new Error(`the answer has no factor ${name}`);
  return factors[name];
}

/** A factor of the answer, back in the heap. */
export function loadFactor(answer: Answer, name: string, factor = 1): Dense {
  return toDense(factorOf(answer, name), factor);
}

export function factNumber(answer: Answer, name: string): number {
  return Number(factValue(answer, name));
}

export function orderingFact(reordered: boolean): Fact {
  const value = reordered ? "reverse Cuthill-McKee" : "as given";
  return { name: "ordering", label: "Ordering", value };
}
