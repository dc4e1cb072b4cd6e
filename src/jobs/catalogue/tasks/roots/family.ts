import type { Family } from "../../types";
import { rootsQd } from "./qd";
import { rootsTask } from "./task";

export const rootsFamily: Family = {
  tasks: [rootsTask],
  methods: [rootsQd],
  labels: {
    "qd-scheme": "qd scheme",
    "root-squaring": "Root squaring",
    "newton-zeros": "Newton's method",
    polishing: "Polishing",
  },
  series: {
    "qd-scheme": {
      title: "qd scheme",
      step: "Step",
      value: "Relative size",
      legend: Array.from({ length: 32 }, (_, k) => `e${k + 1}`),
      scale: "log",
    },
    "root-squaring": {
      title: "Root squaring",
      step: "Round",
      value: "Largest share of the cross terms",
      scale: "log",
    },
    "newton-zero": {
      title: "Newton's method with deflation",
      step: "Step",
      value: "Backward error",
      scale: "log",
    },
  },
};
