import type { Matrix } from "../../engine/matrix/matrix";
import type { Source } from "../../formats/source";
import type { Operand, Task } from "../catalogue/types";
import { Refusal } from "../failure";
import { toOperand } from "../problem";
import type { Result } from "../result";
import { readInput } from "../run";
import type { Subject } from "./queries/types";

/** The large data of one inspector: its inputs and its latest result. */
export class Holdings {
  inputs: readonly Operand[] = [];
  result?: Result;
  readSeconds = 0;

  async read(sources: readonly Source[], task?: Task): Promise<void> {
    const start = performance.now();
    this.inputs = [];
    this.result = undefined;
    const inputs: Operand[] = [];
    for (const source of sources) {
      inputs.push(toOperand(await readInput(source, inputs.length, task)));
    }
    this.inputs = inputs;
    this.readSeconds = (performance.now() - start) / 1000;
  }

  /** A second input stays at hand while the user runs tasks that take only one. */
  inputsOf(task: Task): Operand[] {
    return this.inputs.slice(0, task.inputs.length);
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
