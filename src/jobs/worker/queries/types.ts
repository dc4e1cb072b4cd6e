import type { Request } from "../../request";
import type { SpectrumQueries } from "./spectrum-types";
import type { PictureQueries } from "./picture-types";
import type { RationalQueries } from "./rational-types";

/**
 * What a webview may ask of the keeper. To add a query, declare it here and answer it in index.ts;
 * the host passes it through. A reply's size should depend on the view, never on the matrix.
 */
export interface Queries extends PictureQueries, SpectrumQueries, RationalQueries {
  fits(request: Request): MethodFit[];
  /** For each of these rivals, in order. One that failed has none. */
  differences(rivals: readonly string[]): Differences[];
}

/** One of the matrices that the keeper holds. */
export type Subject = { readonly input: number } | { readonly factor: string };

export interface MethodFit {
  readonly method: string;
  /** Why it cannot take the problem, as a clause. */
  readonly obstacle?: string;
}

/** |a − b| / max(|a|, |b|) for each of the result's values a, or NaN where it has no partner b. */
export interface Differences {
  readonly relative: Float64Array;
  /** Left out if no value has a partner. */
  readonly largest?: number;
}
