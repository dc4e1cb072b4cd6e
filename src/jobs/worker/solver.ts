/** The solver thread's entry point. It holds nothing between calls but warm code. */
import { workingMemoryBytes } from "../../engine/kernels/heap";
import { describeFailure } from "../failure";
import type { Input } from "../problem";
import type { Request } from "../request";
import type { Progress, Result } from "../result";
import { solve } from "../solve";
import { connectToParent } from "./thread";

export interface SolverCalls {
  solve(parameters: { request: Request; inputs: readonly Input[] }): {
    result: Result;
    /** The size that the engine's memory has reached. It cannot shrink. */
    memoryBytes: number;
  };
}

export interface SolverNotices {
  progress(progress: Progress): void;
}

const keeper = connectToParent<SolverNotices, SolverCalls>(
  {
    solve: ({ request, inputs }): ReturnType<SolverCalls["solve"]> => {
      const onProgress = (progress: Progress): void => keeper.notify("progress", progress);
      const result = solve(request, inputs, { onProgress });
      return { result, memoryBytes: workingMemoryBytes() };
    },
  },
  describeFailure,
);
