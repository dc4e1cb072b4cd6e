import type { Family } from "../../types";
import { newtonPadeQd } from "./qd";
import { newtonPadeTask } from "./task";

export const newtonPadeFamily: Family = {
  tasks: [newtonPadeTask],
  methods: [newtonPadeQd],
  labels: { "pade-sweep": "QD sweep", "lowest-terms": "Lowest terms" },
  series: {
    "pade-digits": {
      title: "Digits",
      step: "Knots used",
      value: "Digits of the longest integer",
      scale: "linear",
    },
    "pade-staircase": {
      title: "Main staircase",
      step: "m + n",
      value: "Change in value",
      scale: "log",
    },
  },
};
