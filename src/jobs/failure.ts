import { NotConverged, OutOfMemory, Unsuitable } from "../engine/errors";
import { FormatError, type Place } from "../formats/source";
import { formatBytes } from "./wording";

/** A request that cannot be carried out. The message is a sentence that names the cause. */
export class Refusal extends Error {
  constructor(
    message: string,
    /** The source at fault, by name and by its position in the job, and the place in it. */
    readonly place: Place & { readonly source?: string; readonly input?: number } = {},
  ) {
    super(message);
  }
}

/** A refusal by one method, of what it found while running. `auto` goes on to its next choice. */
export class Misfit extends Refusal {
  constructor(
    readonly finding: string,
    advice: string,
  ) {
    super(`${finding} ${advice}`);
  }
}

/** A method that gave no answer, with the catalogue's advice added to the cause. */
export class SolverFailure extends Error {}

/** Why a job gave no result, as plain data. */
export interface Failure extends Place {
  /** "refused": the input or request is at fault. "failed": the solver or this program is. */
  readonly kind: "refused" | "failed";
  readonly message: string;
  readonly source?: string;
  readonly input?: number;
}

const DEFECTS: Record<Unsuitable["defect"], (position: number) => string> = {
  singular: (position) => `The matrix is singular: pivot ${position} is zero.`,
  "not-definite": (position) =>
    `The matrix is not positive definite: pivot ${position} is not positive.`,
  "rank-deficient": (position) =>
    `The matrix is rank deficient: column ${position} depends on those before it.`,
  breakdown: (position) => `The method broke down at step ${position} and could not recover.`,
  "out-of-range": () => "The values span more orders of magnitude than this method can hold.",
};

export function describeFailure(error: unknown): Failure {
  if (error instanceof Refusal || error instanceof FormatError) {
    return { kind: "refused", message: error.message, ...error.place };
  }
  if (error instanceof SolverFailure) return { kind: "failed", message: error.message };
  if (error instanceof Unsuitable) {
    const kind = error.defect === "breakdown" ? "failed" : "refused";
    return { kind, message: DEFECTS[error.defect](error.index + 1) };
  }
  if (error instanceof OutOfMemory) {
    const message = `Ran out of memory: ${formatBytes(error.bytes)} of working space is not available.`;
    return { kind: "refused", message };
  }
  if (error instanceof NotConverged) {
    const message = `No convergence after ${error.steps} steps, with ${error.remaining} values still to find.`;
    return { kind: "failed", message };
  }
  if (
    error instanceof RangeError &&
    /allocation failed|array (buffer )?length/i.test(error.message)
  ) {
    return { kind: "refused", message: "Ran out of memory." };
  }
  const cause = error instanceof Error ? error.message : String(error);
  return { kind: "failed", message: `Internal error: ${cause}` };
}
