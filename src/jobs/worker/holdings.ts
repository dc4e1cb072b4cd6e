import type { Matrix } from "../../engine/matrix/matrix";
import type { Source } from "../../formats/source";
import type { Operand, Task } from "../catalogue/types";
import { Refusal } from "../failure";
import { summarize, toOperand } from "../problem";
import { readResult } from "../read-result";
import type { Result } from "../result";
import { RESULT_EXTENSION } from "../result-file";
import { readInput } from "../run";
import type { InputSummary } from "./protocol";
import type { Subject } from "./queries/types";

/** The large data of one inspector: its inputs and its latest result. */
export class Holdings {
  inputs: readonly Operand[] = [];
  result?: Result;
  readSeconds = 0;

  /** Without a task, a saved result is reopened; with one, its matrix is the input. */
  async read(sources: readonly Source[], task?: Task): Promise<void> {
    const start = performance.now();
    this.inputs = [];
    this.result = undefined;
    const inputs: Operand[] = [];
    for (const source of sources) {
      if (!source.name.toLowerCase().endsWith(RESULT_EXTENSION)) {
        inputs.push(toOperand(await readInput(source, inputs.length, task)));
        continue;
      }
      const { result, input } = await readResult(source);
      if (input) inputs.push(toOperand({ name: result.matrix.name, matrix: input }));
      if (!task && sources.length === 1) this.result = result;
      else if (!input) throw new Refusal(`${source.name} was saved without its matrix.`);
    }
    this.inputs = inputs;
    this.readSeconds = (performance.now() - start) / 1000;
  }

  /** JSON may mean one matrix to one task and another to the next; other formats are fixed. */
  get dependsOnTask(): boolean {
    const isFixed = (input: Operand): boolean => "format" in input && input.format !== "JSON";
    return this.inputs.length === 0 || !this.inputs.every(isFixed);
  }

  summarizeInputs(): InputSummary[] {
    if (this.inputs.length === 0 && this.result) {
      return [{ ...this.result.matrix, warnings: [], absent: true }];
    }
    return this.inputs.map((input) => ({ ...summarize(input), warnings: input.warnings ?? [] }));
  }

  /** A second input stays at hand while the user runs tasks that take only one. */
  inputsOf(task: Task): Operand[] {
    return this.inputs.slice(0, task.batchOf ? Infinity : task.inputs.length);
  }

  matrix(subject: Subject): Matrix {
    const matrix =
      "input" in subject
        ? this.inputs[subject.input]?.matrix
        : this.result?.factors?.[subject.factor];
    if (!matrix) throw new Refusal("That matrix is no longer held.");
    return matrix;
  }
}
