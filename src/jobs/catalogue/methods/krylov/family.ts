import type { SeriesLabels } from "../../../result";
import type { Family } from "../../types";
import { arnoldi } from "./arnoldi";
import { lanczos } from "./lanczos";
import { lanczosPencil } from "./lanczos-pencil";
import { lanczosSvd } from "./lanczos-svd";
import { lookAheadLanczos } from "./look-ahead";

function searchSeries(
  id: string,
  step: string,
  value: string,
  how = "",
): Record<string, SeriesLabels> {
  return {
    [`${id}-values`]: { title: `Ritz values${how}`, step, value, scale: "linear" },
    [`${id}-residuals`]: {
      title: `Residuals${how}`,
      step,
      value: "Residual, relative",
      scale: "log",
    },
  };
}

export const krylovFamily: Family = {
  methods: [lanczos, lanczosSvd, lanczosPencil, arnoldi, lookAheadLanczos],
  labels: {
    "krylov-iteration": "Krylov iteration",
    completeness: "Search for missed values",
    "shift-factorization": "Sparse factorization",
    "ritz-vectors": "Ritz vectors",
  },
  series: {
    biorthogonality: {
      title: "Look-ahead Lanczos",
      step: "Step",
      value: "Least singular value of WᵀV",
      scale: "log",
    },
    ...searchSeries("ritz", "Products", "Ritz value"),
    ...searchSeries("outer", "Products", "Modulus of the Ritz value"),
    ...searchSeries(
      "inverted",
      "Products and solves",
      "Ritz value, real part",
      " under shift-and-invert",
    ),
  },
};
