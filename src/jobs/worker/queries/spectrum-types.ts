import type { Numbers } from "../../../engine/matrix/matrix";
import type { Energy } from "../../../engine/spectrum/energy";
import type { Discs } from "../../../engine/spectrum/gershgorin";
import type { Sampling, Window } from "../../../engine/spectrum/portrait";
import type { Integrator } from "../../../engine/spectrum/stability";

/** Questions about the latest result's values, and the first input's place in the complex plane. */
export interface SpectrumQueries {
  /** The indices of the values whose error bounds are too wide to trust them. */
  doubtful(nothing: null): Int32Array;
  /** For each value, the least index among those that agree with it to so many digits. */
  clusters(request: { digits: number }): Int32Array;
  energy(nothing: null): Energy;
  pair(request: { index: number }): Pair;
  gershgorin(request: { by: "rows" | "cols" }): Discs;
  stability(request: StabilityRequest): Stability;
  /** Works for a moment. Ask again, with another `round`, until `fraction` is 1. */
  pseudospectra(request: Omit<Window, "cells"> & { round: number }): Pseudospectra;
  /** Ends that work at once, and frees its memory. */
  stopPseudospectra(nothing: null): void;
}

/** What belongs to one value. Without vectors, there is no residual either. */
export interface Pair {
  readonly index: number;
  readonly vectors: readonly SampledVector[];
  readonly residual?: { readonly measures: string; readonly value: number };
}

/** Of a long vector, only the highest and lowest entries of each short run are kept. */
export interface SampledVector extends Numbers {
  readonly name: string;
  readonly length: number;
  readonly indices: Int32Array;
}

export interface StabilityRequest {
  readonly integrator: Integrator;
  /** Of y′ = ±Ay. By default, the one with fewer growing modes. */
  readonly sign?: 1 | -1;
  /** By default, the largest stable step. */
  readonly step?: number;
}

export interface Stability {
  readonly sign: 1 | -1;
  /** Every step up to this one is stable for the modes that do not grow in truth. */
  readonly largestStep: number;
  /** The index of the value that sets it. */
  readonly limiting?: number;
  /** How many modes grow in truth. */
  readonly growing: number;
  /** The step that the region is drawn for. */
  readonly step: number;
  /** The indices of the modes that grow in truth, or at that step. */
  readonly unstable: Int32Array;
  /** The region's edge in the plane of A's eigenvalues. Without one, it is the half-plane of decay. */
  readonly boundary?: Required<Numbers>;
}

export interface Pseudospectra extends Sampling {
  /** log₁₀ of the size of rounding errors in A. */
  readonly roundingLevel: number;
}
