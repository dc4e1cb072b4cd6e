import { onTestFinished } from "vitest";
import { toFull } from "../../src/engine/matrix/sparse";
import { methods, tasks } from "../../src/jobs/catalogue";
import type { Method, Task } from "../../src/jobs/catalogue/types";
import { check } from "../../src/jobs/checks";

/** A task whose answer is the matrix's own entries, for testing what surrounds the solvers. */
const toyTask: Task = {
  id: "toy",
  title: "List Entries",
  summary: "The entries, column by column.",
  inputs: ["matrix"],
  values: { label: "Entries", scale: "linear" },
  subsets: true,
  verify: ({ a }, { values }) => [
    check("first-entry", "its error", Math.abs(values.re[0] - toFull(a.matrix).re[0]), 0),
  ],
  trust: () => "The entries are exact.",
};

export const copyEntries: Method["run"] = ({ a }) => ({
  values: toFull(a.matrix),
  factors: { A: a.matrix },
});

export const wrongEntries: Method["run"] = () => ({ values: { re: Float64Array.of(-99) } });

export const bidding = (merit) => () => ({ merit, reason: `It is ${merit}.` });

/** Adds the task to the catalogue until the current test ends, with a method for each variation. */
export function installToyTask(...variations: Partial<Method>[]) {
  const [allTasks, allMethods] = [tasks as Task[], methods as Method[]];
  allTasks.push(toyTask);
  for (const variation of variations) {
    allMethods.push({
      task: "toy",
      id: "copy",
      title: "Copying",
      when: "Always.",
      source: "folklore",
      accepts: "any matrix",
      suits: bidding("general"),
      memory: () => 0,
      run: copyEntries,
      ...variation,
    });
  }
  onTestFinished(() => {
    allTasks.pop();
    allMethods.length -= variations.length;
  });
}
