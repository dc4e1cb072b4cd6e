import type { Matrices } from "../array-builder";
import type { Labels, MatrixFile, ReadOptions } from "../source";
import type { JsonObject } from "./tree";

export interface Found
  extends Matrices, Labels, Pick<MatrixFile, "generators" | "qdRow" | "factored"> {
  readonly warnings?: readonly string[];
}

/** Builds a matrix that has been recognised. Only the one that is chosen gets built. */
export type Reading = (options: ReadOptions) => Found;

/** Recognises, by its keys, one way of writing a matrix as an object. */
export type Form = (object: JsonObject) => Reading | undefined;
