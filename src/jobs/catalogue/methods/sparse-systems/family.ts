import type { Family } from "../../types";
import { solveCg } from "./cg";
import { solveSparse } from "./direct";
import { solveSor } from "./sor";

export const sparseSystemsFamily: Family = {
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
