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
import type { CatalogueDescription } from "../catalogue/types";
import type { Failure } from "../failure";
import type { Request } from "../request";
import type { MatrixSummary, Progress, Result } from "../result";
import type { ParametersOf } from "./channel";
import type { Shown } from "./queries/picture-types";
import type { Queries } from "./queries/types";

export interface InputSummary extends MatrixSummary {
  /** Sentences on what the reader assumed. */
  readonly warnings: readonly string[];
  /** Only this summary is known: a result was saved without its matrix. */
  readonly absent?: boolean;
}

export interface Reading {
  readonly inputs: readonly InputSummary[];
  /** Another task might read the same sources in another way. */
  readonly dependsOnTask: boolean;
  /** The result, if the source is a saved one. */
  readonly result?: ResultSummary;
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
  /** Replaces the inputs. The task, if known, may have its own way to read them. */
  read(parameters: { run: number; sources: readonly Source[]; task?: string }): Reading;
  /** Where the request leaves `vectors` out, they are computed if that is affordable. */
  solve(parameters: { run: number; request: Request }): ResultSummary;
  cancel(nothing: void): void;
  save(order: SaveOrder): void;
  query(query: Query): unknown;
}

/** Keeper to host. */
export interface KeeperNotices {
  progress(parameters: { run: number; progress: Progress }): void;
}

/** All that an inspector shows. The host owns it. */
export interface InspectorState {
  /** The name of each input's file or selection. */
  readonly names: readonly string[];
  readonly phase: "reading" | "solving" | "ready" | "cancelled" | "failed";
  /** Counts the attempts to read or solve. */
  readonly run: number;
  /** Counts the reads that succeeded. The reply to a query holds until it changes. */
  readonly revision: number;
  /** Empty until they are read. */
  readonly inputs: readonly InputSummary[];
  /** The latest request, if there has been one. */
  readonly request?: Request;
  readonly result?: ResultSummary;
  readonly failure?: Failure;
}

/** Webview to host. */
export interface HostCalls {
  catalogue(nothing: void): CatalogueDescription;
  state(nothing: void): InspectorState;
  /** Without a request, only reads. The outcome arrives as a state. */
  run(request: Request | undefined): void;
  cancel(nothing: void): void;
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
