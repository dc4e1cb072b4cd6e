import type { Family } from "../../types";
import { choleskyMethod, choleskyTask } from "./cholesky";
import { luGauss, luTask } from "./lu";
import { qrMethods } from "./qr";
import { qrTask } from "./qr-task";

export const factorFamily: Family = {
  tasks: [qrTask, luTask, choleskyTask],
  methods: [...qrMethods, luGauss, choleskyMethod],
  labels: {
    elimination: "Elimination",
    cholesky: "Cholesky factorization",
    certificate: "Certificate of definiteness",
    "condition-estimate": "Condition estimate",
    "pivoted-qr": "Pivoted QR factorization",
    orthogonalization: "Orthogonalization",
    "forming-factors": "Forming the factors",
  },
  series: {
    pivots: { title: "Pivots", step: "Step", value: "Modulus", scale: "log" },
    "gram-block": {
      title: "Accepted blocks",
      step: "Gram matrix",
      value: "Columns",
      scale: "linear",
    },
    "gram-cancellation": {
      title: "Cancellation in the Gram matrices",
      step: "Column tried",
      value: "Part cancelled, over the pivot",
      scale: "log",
      legend: ["Column", "Threshold"],
    },
    "column-shrinkage": {
      title: "Gram-Schmidt",
      step: "Column",
      value: "Length left, relative",
      scale: "log",
    },
  },
};
