import type { Family } from "../../types";
import { anglesBySvd, anglesTask } from "./angles";
import { lowRankBySvd, lowRankTask } from "./lowrank";
import { pinvBySvd, pinvTask } from "./pinv";

export const fromSvdFamily: Family = {
  tasks: [pinvTask, lowRankTask, anglesTask],
  methods: [pinvBySvd, lowRankBySvd, anglesBySvd],
  labels: { assembly: "Assembly", angles: "Sines and cosines" },
  series: {
    truncation: {
      title: "Error and storage by rank",
      step: "Rank",
      value: "Relative to A",
      scale: "log",
      legend: ["Frobenius error", "2-norm error", "Storage"],
    },
  },
};
