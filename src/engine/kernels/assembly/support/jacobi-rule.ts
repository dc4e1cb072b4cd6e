/**
 * The doubles of a rule: which pairs a Jacobi sweep skips, and a tally of what it met.
 * The kernels and their wrappers share this layout.
 */
export const enum Rule {
  /** Skip a pair whose coupling is below this. */
  Threshold,
  /** Skip a pair whose coupling is at most this share of its diagonal entries' geometric mean. */
  Cosine,
  /** Skip a pair with a diagonal entry below this, in modulus. */
  Floor,
  /** If not 0, clear a coupling that rounding loses beside both diagonal entries. */
  Clear,
  /** Each rotation takes this multiple of its squared coupling from the squared threshold. */
  Decay,
  /** If not 0, put the longer column of each pair first. */
  Exchange,
  Rotations,
  /** The largest squared cosine between two columns. */
  Largest,
  /** Pairs that were rotated or exchanged. */
  Changes,
  /** Whole cache lines, so that threads can keep their rules side by side. */
  Length = 16,
}

/** A rotation's record: two 32-bit indices, c, σ as two parts, and two new diagonal entries. */
export const enum Record {
  Cosine = 8,
  Sine = 16,
  ImaginarySine = 24,
  First = 32,
  Second = 40,
  /** Holds the real part of a coupling until its phase is needed. */
  Spare = 48,
  Bytes = 64,
}
