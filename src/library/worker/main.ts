/** The entry point of the library's thread. Callers may be untyped, so nothing is taken on trust. */
import { workingMemoryBytes } from "../../engine/kernels/heap";
import { findTask } from "../../jobs/catalogue";
import { describeFailure } from "../../jobs/failure";
import { solve } from "../../jobs/solve";
import { connectToParent } from "../../jobs/worker/link/thread";
import type { LoadedMatrix, Result } from "../types";
import { loadInput } from "./inputs";
import { checkReadSettings, parseTaskSettings } from "./settings";

export interface LibraryCalls {
  read(parameters: { input: unknown; settings: object }): LoadedMatrix;
  run(parameters: { task: string; input: unknown; settings: object }): Result;
  memoryBytes(nothing: void): number;
}

const ROUNDED =
  "The source defines this matrix by generators or factors, and these are its rounded entries. " +
  "For full accuracy, give runTask the source itself.";

connectToParent<object, LibraryCalls>(
  {
    read: async ({ input, settings }) => {
      checkReadSettings(settings);
      const loaded = await loadInput(input, 0);
      const { matrix, name, stack, rowLabels, columnLabels, warnings = [] } = loaded;
      const rounded = loaded.generators ?? loaded.qdRow ?? loaded.factored;
      const sentences = rounded ? [...warnings, ROUNDED] : warnings;
      return { ...matrix, name, stack, rowLabels, columnLabels, warnings: sentences };
    },
    run: async ({ task: id, input, settings }) => {
      const start = performance.now();
      const task = findTask(id);
      const { b, ...request } = parseTaskSettings(settings);
      const inputs = [await loadInput(input, 0, task)];
      if (b !== undefined) inputs.push(await loadInput(b, 1, task));
      const read = (performance.now() - start) / 1000;
      const result = solve({ ...request, task: id }, inputs);
      return { ...result, seconds: { ...result.seconds, read } };
    },
    memoryBytes: workingMemoryBytes,
  },
  describeFailure,
);
