/**
 * The calls between an inspector's four parts:
 *
 *   webview ⇄ extension host ⇄ keeper thread ⇄ solver thread (and its pool)
 *
 * The keeper reads the inputs and holds them and the result, so it answers queries while the
 * solver is busy, and loses nothing when the solver is cancelled or retired.
 */
import type { Field, Shape } from "../../engine/matrix/matrix";
import type { Source } from "../../formats/source";
import type { Failure } from "../failure";
import type { Request } from "../request";
import type { MatrixSummary, Progress, Result } from "../result";
import type { ParametersOf } from "./link/channel";
import type { Shown } from "./queries/picture-types";
import type { Queries } from "./queries/types";

export interface InputSummary extends MatrixSummary {
  /** Sentences on what the reader assumed. */
  readonly warnings: readonly string[];
  readonly comments: readonly string[];
  /** Only this summary is known: a result was saved without its matrix. */
  readonly absent?: boolean;
}

/** All that the keeper has computed, in brief. */
export interface Results {
  readonly result?: ResultSummary;
  /** The inputs have changed since the result was computed. */
  readonly stale: boolean;
  readonly rivals: readonly Rival[];
}

export interface Reading extends Results {
  readonly inputs: readonly InputSummary[];
  /** Another task might read the same sources in another way. */
  readonly dependsOnTask: boolean;
}

/** Another method or matrix, set beside the result. It has a result of its own, or a failure. */
export interface Rival {
  readonly id: string;
  readonly task: string;
  readonly method: string;
  /** The name of its matrix, if that is not the inspector's own. */
  readonly other?: string;
  readonly result?: ResultSummary;
  readonly failure?: Failure;
}

export interface Order {
  readonly run: number;
  /** Where it leaves `vectors` out, they are computed if that is affordable. */
  readonly request: Request;
  /** The method to take, if the request names none and this one fits. */
  readonly preferred?: string;
}

/** A result with its factors left behind in the keeper. */
export interface ResultSummary extends Omit<Result, "factors"> {
  /** The run that gave it. */
  readonly run: number;
  readonly factors: readonly (Shape & { readonly name: string; readonly field: Field })[];
}

export type Query = {
  [Name in keyof Queries]: { readonly name: Name; readonly body: ParametersOf<Queries[Name]> };
}[keyof Queries];

export type SaveContent =
  { readonly matrix: Shown } | { readonly result: true } | { readonly bytes: Uint8Array };

export interface SaveOrder {
  readonly content: SaveContent;
  /** Its extension picks the format. */
  readonly path: string;
  readonly overwrite: boolean;
}

/** What a view offers for saving, and what to call it. A plot comes in both of its formats. */
export type SaveRequest = { readonly name: string } & (
  Exclude<SaveContent, { bytes: Uint8Array }> | Readonly<Record<"svg" | "png", Uint8Array>>
);

/** Host to keeper. */
export interface KeeperCalls {
  /** Readies a solver before there is a job for it. */
  warm(nothing: void): void;
  /**
   * Replaces the inputs. The task, if known, may have its own way to read them. With `again`, the
   * results are kept, and so are the inputs if the new ones cannot be read.
   */
  read(parameters: {
    run: number;
    sources: readonly Source[];
    task?: string;
    again: boolean;
  }): Reading;
  solve(order: Order): Results;
  /** Adds a rival. `other` stands in for the first input. */
  compare(order: Order & { other?: Source }): Results;
  dismiss(rivals: readonly string[]): Results;
  stop(nothing: void): void;
  cancel(nothing: void): void;
  stash(path: string): void;
  unstash(path: string): void;
  save(order: SaveOrder): void;
  query(query: Query): unknown;
}

/** Keeper to host. */
export interface KeeperNotices {
  progress(parameters: { run: number; progress: Progress }): void;
}

/** All that an inspector shows. The host owns it. */
export interface InspectorState extends Results {
  /** The name of each input's file or selection. */
  readonly names: readonly string[];
  readonly phase: "reading" | "reloading" | "solving" | "ready" | "cancelled" | "failed";
  /** Counts the attempts to read or solve. */
  readonly run: number;
  /** Counts the reads that succeeded. The reply to a query holds until it changes. */
  readonly revision: number;
  /** Empty until they are read. */
  readonly inputs: readonly InputSummary[];
  /** The latest request, if there has been one. */
  readonly request?: Request;
  readonly failure?: Failure;
  /** The rivals that are still to come. The first is being computed. */
  readonly queue?: readonly Contender[];
  /** The user's choice of a method for each task. */
  readonly defaultMethods: Readonly<Record<string, string | undefined>>;
}

export type Contender = Pick<Rival, "method" | "other">;

/** Webview to host. */
export interface HostCalls {
  state(nothing: void): InspectorState;
  /** Without a request, only reads. The outcome arrives as a state. */
  run(request: Request | undefined): void;
  /** Has the method end early, with what has converged. */
  stop(nothing: void): void;
  cancel(nothing: void): void;
  /** Asks the user which methods or matrix to compare with the result of this request. */
  compare(request: Request): void;
  dismiss(rivals: readonly string[]): void;
  /** Asks the user for another second input of this task. */
  chooseSecondInput(task: string): void;
  /** Opens the text at the place of the failure. */
  revealFailure(nothing: void): void;
  copy(text: string): void;
  copyMatrix(subject: Shown): void;
  /** Asks the user for a format and a place. */
  save(request: SaveRequest): void;
  query(query: Query): unknown;
}

/** Host to webview. */
export interface WebviewNotices {
  state(state: InspectorState): void;
  progress(progress: Progress): void;
}
