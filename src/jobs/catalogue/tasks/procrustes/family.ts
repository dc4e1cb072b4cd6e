import type { Family } from "../../types";
import { flipFlopMethod } from "./flip-flop";
import { procrustesTask } from "./task";

export const procrustesFamily: Family = {
  tasks: [procrustesTask],
  methods: [flipFlopMethod],
  labels: { "flip-flop": "Flip-flop", "closed-form": "Direct solution" },
  series: {
    "procrustes-residual": {
      title: "Flip-flop",
      step: "Half-step",
      value: "‖A − XBY‖",
      scale: "log",
      legend: ["X first", "Y first", "Lower bound"],
    },
  },
};
