import type { Family } from "../types";
import { lstsqBlockHouseholder, svdBlockHouseholder } from "./block-householder";
import { solveCg } from "./cg";
import { solveSparse } from "./direct";
import { solveSor } from "./sor";

const BASIS = "Rows reduced";

export const largeSystems: Family = {
  // Where conjugate gradients bid as high as the factorization, they go first.
  methods: [solveCg, solveSparse, solveSor],
  labels: {
    "sparse-ordering": "Ordering",
    "sparse-factorization": "Sparse factorization",
    "incomplete-cholesky": "Incomplete Cholesky",
    "conjugate-gradients": "Conjugate gradients",
    relaxation: "Relaxation",
    "relaxation-scan": "Scan over ω",
    "steepest-descent": "Steepest descent",
  },
  series: {
    "system-residual": { title: "Residual", step: "Step", value: "‖b − Ax‖ / ‖b‖", scale: "log" },
    "relaxation-scan": { title: "Cycles against ω", step: "ω", value: "Cycles", scale: "log" },
  },
};

export const blockHouseholder: Family = {
  methods: [svdBlockHouseholder, lstsqBlockHouseholder],
  labels: { "sparse-band": "Reduction to a band" },
  series: {
    "band-values": { title: "Leading values", step: BASIS, value: "Singular value", scale: "log" },
    "band-residuals": { title: "Residuals", step: BASIS, value: "‖Av − σu‖", scale: "log" },
    "band-error": { title: "Error at rank N", step: BASIS, value: "Frobenius norm", scale: "log" },
    "band-least-squares": {
      title: "Residuals",
      step: BASIS,
      value: "Relative size",
      scale: "log",
      legend: ["‖r‖ / ‖b‖", "‖Aᴴr‖ / (‖A‖ ‖r‖)"],
    },
  },
};
