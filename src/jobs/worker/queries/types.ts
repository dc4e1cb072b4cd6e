import type { Request } from "../../request";
import type { SpectrumQueries } from "./spectrum-types";
import type { PictureQueries } from "./picture-types";

/**
 * What a webview may ask of the keeper. To add a query, declare it here and answer it in index.ts;
 * the host passes it through. A reply's size should depend on the view, never on the matrix.
 */
export interface Queries extends PictureQueries, SpectrumQueries {
  fits(request: Request): MethodFit[];
}

/** One of the matrices that the keeper holds. */
export type Subject = { readonly input: number } | { readonly factor: string };

export interface MethodFit {
  readonly method: string;
  /** Why it cannot take the problem, as a clause. */
  readonly obstacle?: string;
}
