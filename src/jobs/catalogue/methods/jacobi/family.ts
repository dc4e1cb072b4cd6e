import type { SeriesLabels } from "../../../result";
import type { Family } from "../../types";
import { batchJacobi, singleJacobi } from "./batch";
import { batchSvdTask } from "../../tasks/batch-svd/task";
import { jacobiEigMethods } from "./eig";
import { jacobiSvdMethods } from "./svd";

function bySweep(title: string, value: string, scale: SeriesLabels["scale"]): SeriesLabels {
  return { title, step: "Sweep", value, scale };
}

export const jacobiFamily: Family = {
  tasks: [batchSvdTask],
  methods: [...jacobiSvdMethods, singleJacobi, batchJacobi, ...jacobiEigMethods],
  labels: {
    "jacobi-sweeps": "Jacobi sweeps",
    "jacobi-base-case": "Direct solution of the base case",
    "accuracy-estimate": "Accuracy estimate",
    "diagonal-blocks": "Diagonal blocks",
  },
  series: {
    "jacobi-cosine": bySweep("Jacobi sweeps", "Largest cosine between columns", "log"),
    "jacobi-off": bySweep("Jacobi sweeps", "Off-diagonal norm relative to ‖A‖", "log"),
    "block-jacobi-off": {
      ...bySweep("Block Jacobi sweeps", "Size relative to ‖A‖", "log"),
      legend: ["Off-diagonal norm", "Largest off-diagonal entry"],
    },
    "jacobi-rotations": bySweep("Rotations", "Pairs rotated", "linear"),
    "jacobi-flops": bySweep("Work", "Flops / n³", "linear"),
    "jacobi-skipped": bySweep("Threshold", "Share of pairs skipped", "linear"),
    "batch-active": bySweep("Masking", "Matrices still changing", "linear"),
    "davies-modi-test": {
      title: "Davies–Modi test",
      step: "Trial",
      value: "Expected error of the finish",
      scale: "log",
    },
  },
};
