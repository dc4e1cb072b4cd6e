import type { Matrix } from "../../../engine/matrix/matrix";
import type { Source } from "../../../formats/source";
import { findTask } from "../../catalogue";
import type { Operand, Task } from "../../catalogue/types";
import { Refusal } from "../../failure";
import { summarize, toOperand } from "../../problem";
import { readResult } from "../../read-result";
import type { Result } from "../../result";
import { RESULT_EXTENSION } from "../../result-file";
import { readInput } from "../../run";
import { fingerprint } from "./fingerprint";
import type { InputSummary, Rival } from "../protocol";
import type { Subject } from "../queries/types";

/** What has been computed. It can outlast the inputs that it came from. */
export interface Computed {
  readonly result?: Result;
  /** The fingerprint of those inputs, unless the result was read from a file. */
  readonly basis?: string;
  readonly rivals: readonly Rival[];
}

/** The large data of one inspector: its inputs, its latest result, and those compared with it. */
export class Holdings {
  inputs: readonly Operand[] = [];
  computed: Computed = { rivals: [] };
  readSeconds = 0;

  get result(): Result | undefined {
    return this.computed.result;
  }

  /** The inputs no longer have the entries that gave the result. */
  get stale(): boolean {
    const { result, basis } = this.computed;
    return !!result && !!basis && basis !== fingerprint(this.inputsOf(findTask(result.task)));
  }

  clear(): void {
    this.inputs = [];
    this.computed = { rivals: [] };
  }

  /**
   * Replaces the inputs once all are read. Without a task, a saved result is reopened; with one,
   * its matrix is the input.
   */
  async read(sources: readonly Source[], task?: Task): Promise<void> {
    const start = performance.now();
    const inputs: Operand[] = [];
    for (const source of sources) {
      if (!source.name.toLowerCase().endsWith(RESULT_EXTENSION)) {
        inputs.push(toOperand(await readInput(source, inputs.length, task)));
        continue;
      }
      const { result, input } = await readResult(source);
      // Exact data are saved beside their rounded matrix.
      const document = result.extra?.data;
      if (input) inputs.push(toOperand({ name: result.matrix.name, matrix: input, document }));
      if (!task && sources.length === 1) this.hold(result);
      else if (!input) throw new Refusal(`${source.name} was saved without its matrix.`);
    }
    this.inputs = inputs;
    this.readSeconds = (performance.now() - start) / 1000;
  }

  /** Rivals stay for as long as the task and the inputs do. */
  hold(result: Result, basis?: string): void {
    const kept = basis === this.computed.basis ? this.computed.rivals : [];
    this.computed = { result, basis, rivals: kept.filter(({ task }) => task === result.task) };
  }

  /** JSON may mean one matrix to one task and another to the next; other formats are fixed. */
  get dependsOnTask(): boolean {
    const isFixed = (input: Operand): boolean => "format" in input && input.format !== "JSON";
    return this.inputs.length === 0 || !this.inputs.every(isFixed);
  }

  summarizeInputs(): InputSummary[] {
    if (this.inputs.length === 0 && this.result) {
      return [{ ...this.result.matrix, warnings: [], comments: [], absent: true }];
    }
    return this.inputs.map((input) => {
      const { warnings = [], comments = [] } = input;
      return { ...summarize(input), warnings, comments };
    });
  }

  /** A second input stays at hand while the user runs tasks that take only one. */
  inputsOf(task: Task): Operand[] {
    return this.inputs.slice(0, task.batchOf ? Infinity : task.inputs.length);
  }

  /** To be called before anything is worked out from the result and the inputs together. */
  refuseIfStale(): void {
    if (this.stale) throw new Refusal("The matrix has changed. Run again to see this.");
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
