import { choleskyRutishauser, type ShiftRule } from "../../../../engine/svd/cholesky-rutishauser";
import { choice } from "../../common/options";
import { qdMethod } from "../../tasks/svd/family";
import type { Family } from "../../types";
import { pivotedCholeskyEig } from "./definite";
import { qrPreconditioned } from "./preconditioned";
import { reductionMethods } from "./reductions";

const rutishauser = qdMethod(
  {
    id: "cholesky-rutishauser",
    title: "Cholesky–Rutishauser with shifts",
    when: "An alternative to dqds, with a sharper test for splitting and shifts that are seldom rejected.",
    source: "Andrisani and Di Lena, 1998",
    options: [
      choice("shift", "The paper's formula 4.5 or 4.4, or no shift, which converges linearly.", [
        "safe",
        "tight",
        "none",
      ] satisfies ShiftRule[]),
    ],
    advice: "Unshifted steps stall on close values: use a shift, or dqds.",
  },
  (matrix, observer, { options }) =>
    choleskyRutishauser(matrix, options.shift as ShiftRule, observer),
);

export const accurateFamily: Family = {
  methods: [qrPreconditioned, rutishauser, ...reductionMethods, pivotedCholeskyEig],
  labels: {
    "cholesky-rutishauser": "Cholesky–Rutishauser steps",
    "one-sided-bidiagonalization": "One-sided bidiagonalization",
    "cholesky-factorization": "Cholesky factorization",
    "two-sided-band": "Band on both sides",
  },
  series: {
    "deflation-bound": {
      title: "Cholesky–Rutishauser cycles",
      step: "Cycle",
      value: "Relative error of deflating now",
      scale: "log",
    },
    "one-sided-entries": {
      title: "One-sided bidiagonalization",
      step: "Step",
      value: "Size relative to ‖A‖",
      scale: "log",
      legend: ["Diagonal", "Superdiagonal"],
    },
    "still-to-band": {
      title: "Reduction to a band",
      step: "Group of panels",
      value: "Norm still to reduce, relative",
      scale: "log",
    },
    "outside-bidiagonal": {
      title: "Bulge chasing",
      step: "Batch of sweeps",
      value: "Norm outside the bidiagonal, relative",
      scale: "log",
    },
    "pivots-and-values": {
      title: "Pivots beside values",
      step: "Index",
      value: "Size",
      scale: "log",
      legend: ["Pivot", "Value"],
    },
  },
};
