/** An iteration reached its cap with `remaining` values still to find. */
export class NotConverged extends Error {
  constructor(
    readonly steps: number,
    readonly remaining: number,
  ) {
    super("not converged");
  }
}

/** The matrix turned out to lack a property that the algorithm needs, at pivot or step `index`. */
export class Unsuitable extends Error {
  constructor(
    readonly defect: "singular" | "not-definite" | "rank-deficient" | "breakdown" | "out-of-range",
    readonly index: number,
  ) {
    super(defect);
  }
}

/** The working memory cannot grow to `bytes`. */
export class OutOfMemory extends Error {
  constructor(readonly bytes: number) {
    super("out of memory");
  }
}
