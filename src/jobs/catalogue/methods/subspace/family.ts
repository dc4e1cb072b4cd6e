import type { SeriesLabels } from "../../../result";
import type { Family } from "../../types";
import { multispaceMethod, rayleighQuotient, subspace } from "./iterations";
import { jacobiDavidsonMethod, lobpcgMethod } from "./preconditioned";

function ritzSeries(id: string, step: string, how = ""): Record<string, SeriesLabels> {
  return {
    [`${id}-values`]: { title: `Ritz values${how}`, step, value: "Ritz value", scale: "linear" },
    [`${id}-residuals`]: { title: `Residuals${how}`, step, value: "Residual / ‖A‖₁", scale: "log" },
  };
}

export const subspaceFamily: Family = {
  methods: [lobpcgMethod, jacobiDavidsonMethod, subspace, multispaceMethod, rayleighQuotient],
  labels: {
    "lobpcg-iteration": "LOBPCG iteration",
    "davidson-iteration": "Jacobi–Davidson iteration",
    "subspace-iteration": "Subspace iteration",
    "multispace-cycles": "V cycles",
    "quotient-iteration": "Rayleigh quotient iteration",
    "whole-space": "Dense decomposition",
    "coarse-level": "First coarse level",
  },
  series: {
    ...ritzSeries("lobpcg", "Iteration"),
    ...ritzSeries("davidson", "Extraction", " of Jacobi–Davidson"),
    ...ritzSeries("subspace", "Block products or solves", " of subspace iteration"),
    ...ritzSeries("multispace", "Cycle"),
    ...ritzSeries("quotient", "Step", " of Rayleigh quotient iteration"),
    "lobpcg-active": {
      title: "Active columns",
      step: "Iteration",
      value: "Columns",
      scale: "linear",
    },
    "davidson-dimension": {
      title: "Search space",
      step: "Extraction",
      value: "Dimension",
      scale: "linear",
    },
    "multispace-orders": {
      title: "V cycles",
      step: "Visit to a level",
      value: "Order",
      scale: "log",
    },
    "multispace-trace": {
      title: "Fall of the trace",
      step: "Cycle",
      value: "Decrease",
      scale: "log",
    },
  },
};
