/** The solver thread's entry point. It holds nothing between calls but warm code. */
import { randomFull } from "../../engine/gallery/random";
import { workingMemoryBytes } from "../../engine/kernels/heap";
import { Random } from "../../engine/random";
import { describeFailure } from "../failure";
import type { Input } from "../problem";
import type { Request } from "../request";
import type { Progress, Result } from "../result";
import { solve } from "../solve";
import { connectToParent } from "./link/thread";

const REHEARSAL_SHAPE = { rows: 64, cols: 64 };

export interface SolverCalls {
  /** Loads and compiles what most jobs need. */
  rehearse(nothing: void): void;
  /** `stop` is shared with the caller, who sets it to ask for what has converged so far. */
  solve(parameters: { request: Request; inputs: readonly Input[]; stop: Int32Array }): {
    result: Result;
    /** The size that the engine's memory has reached. It cannot shrink. */
    memoryBytes: number;
  };
}

export interface SolverNotices {
  progress(progress: Progress): void;
}

let rehearsed = false;

const keeper = connectToParent<SolverNotices, SolverCalls>(
  {
    rehearse,
    solve: ({ request, inputs, stop }): ReturnType<SolverCalls["solve"]> => {
      const onProgress = (progress: Progress): void => keeper.notify("progress", progress);
      const stopRequested = (): boolean => Atomics.load(stop, 0) !== 0;
      const result = solve(request, inputs, { onProgress, stopRequested });
      return { result, memoryBytes: workingMemoryBytes() };
    },
  },
  describeFailure,
);

function rehearse(): void {
  if (rehearsed) return;
  rehearsed = true;
  const inputs = [{ name: "A", matrix: randomFull(REHEARSAL_SHAPE, "real", new Random(1)) }];
  for (const task of ["svd", "eig"]) solve({ task, vectors: true, threads: 1 }, inputs);
}
