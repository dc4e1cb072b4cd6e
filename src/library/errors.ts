/** The input or the request is at fault, and the message names the cause. */
export class RefusalError extends Error {
  override readonly name = "RefusalError";
  /** The name of the input at fault. */
  readonly source?: string;
  /** The place in it, counted from 1. */
  readonly line?: number;
  readonly column?: number;
  /** The keys to choose among, when it holds several matrices. */
  readonly keys?: readonly string[];

  constructor(
    message: string,
    { source, line, column, keys }: Pick<RefusalError, "source" | "line" | "column" | "keys"> = {},
  ) {
    super(message);
    const given = Object.entries({ source, line, column, keys });
    Object.assign(this, Object.fromEntries(given.filter(([, value]) => value !== undefined)));
  }
}

/** A sound request got no answer, as when an iteration does not converge. */
export class SolverError extends Error {
  override readonly name = "SolverError";
}
