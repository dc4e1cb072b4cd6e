import { forEachNonzero, type Matrix } from "../engine/matrix/matrix";
import { analyse } from "../engine/structure/analyse";
import type { Operand, Problem, Task } from "./catalogue/types";
import { Refusal } from "./failure";
import { resolveOptions } from "./options";
import type { Request } from "./request";
import type { MatrixSummary } from "./result";
import { describeStructure } from "./wording";

/** A matrix in memory, as a job takes it. A reader's `MatrixFile` with a name is one. */
export type Input = Omit<Operand, "structure"> & Partial<Pick<Operand, "structure">>;

export function toOperand(input: Input): Operand {
  return { ...input, structure: input.structure ?? analyse(input.matrix) };
}

export function summarize({ name, structure }: Operand): MatrixSummary {
  return { name, ...structure, structure: describeStructure(structure) };
}

/** Checks a request against its task and inputs. The problem holds the task's options only. */
export function poseProblem(task: Task, request: Request, inputs: readonly Input[]): Problem {
  if (task.batchOf ? inputs.length === 0 : inputs.length !== task.inputs.length) {
    const wanted = task.inputs.length === 1 ? "one input" : `${task.inputs.length} inputs`;
    const names = task.inputs.join(" and ");
    throw new Refusal(`${task.id} takes ${wanted} (${names}), not ${inputs.length}.`);
  }
  const operands = inputs.map(toOperand);
  operands.forEach(refuseNonfinite);
  refuseBadSubset(task, request);
  const { k, which, near, vectors = false } = request;
  const options = resolveOptions(task.options ?? [], request.options ?? {});
  const [a, b] = task.batchOf ? [joinStacks(operands)] : operands;
  const problem = { a, b, vectors, k, which, near, options };
  const objection = task.refuses?.(problem);
  if (objection) throw new Refusal(objection);
  return problem;
}

/** All the matrices of all the inputs, in order, as one stack. */
function joinStacks(operands: readonly Operand[]): Operand {
  if (operands.length === 1) return operands[0];
  return {
    ...operands[0],
    stack: operands.flatMap(({ matrix, stack }) => stack ?? [matrix]),
    stackNames: operands.flatMap(
      ({ name, stack }) => stack?.map((_, at) => `${name}, matrix ${at + 1}`) ?? [name],
    ),
  };
}

function refuseBadSubset(task: Task, { k, which, near }: Request): void {
  if (!task.subsets && (k ?? which ?? near) !== undefined) {
    throw new Refusal(`${task.id} gives its whole answer: k, which and near do not apply.`);
  }
  if (k !== undefined && !(Number.isInteger(k) && k >= 1)) {
    throw new Refusal(`k must be a whole number of at least 1, not ${k}.`);
  }
  if (near && !Number.isFinite(near.re + near.im)) {
    throw new Refusal("The target must be a finite number, such as 2.5 or 1-2i.");
  }
  if (which !== undefined && near !== undefined) {
    throw new Refusal("Ask for the values at one end, or for those near a target, but not both.");
  }
}

function refuseNonfinite({ name, matrix, stack, structure }: Operand, input: number): void {
  if (!stack && structure.nonfinite === 0) return;
  (stack ?? [matrix]).forEach((member, position) => {
    const entry = allFinite(member.re) && allFinite(member.im) ? undefined : firstNonfinite(member);
    if (!entry) return;
    const within = stack ? ` of matrix ${position + 1}` : "";
    const count = !stack && structure.nonfinite > 1 ? ` (${structure.nonfinite} are not)` : "";
    throw new Refusal(
      `The entry in row ${entry.row + 1}, column ${entry.col + 1}${within} is ${entry.value}. ` +
        `Every entry must be finite${count}.`,
      { source: name, input },
    );
  });
}

function allFinite(entries?: Float64Array): boolean {
  for (let at = 0; entries && at < entries.length; at++) {
    if (!Number.isFinite(entries[at])) return false;
  }
  return true;
}

/** The first in reading order, row by row. */
function firstNonfinite(matrix: Matrix): { row: number; col: number; value: number } | undefined {
  let first: { row: number; col: number; value: number } | undefined;
  forEachNonzero(matrix, (row, col, re, im) => {
    const value = Number.isFinite(re) ? im : re;
    if (!Number.isFinite(value) && (!first || row < first.row)) first = { row, col, value };
  });
  return first;
}
