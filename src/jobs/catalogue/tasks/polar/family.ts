import type { Family } from "../../types";
import { polarByNewton, polarByPade } from "./methods";
import { signByNewton, signByPade, signTask } from "./sign";
import { squareRootByPolar, squareRootTask } from "./square-root";
import { svdByPolar } from "./svd";
import { polarTask } from "./task";

export const polarFamily: Family = {
  tasks: [polarTask, signTask, squareRootTask],
  methods: [polarByNewton, polarByPade, signByNewton, signByPade, squareRootByPolar, svdByPolar],
  labels: {
    "newton-iteration": "Newton iteration",
    "pade-iteration": "Padé iteration",
    "halley-iteration": "Halley iteration",
    "schulz-iteration": "Schulz iteration",
    "series-iteration": "Björck–Bowie iteration",
    "complete-orthogonal": "Complete orthogonal decomposition",
    "hermitian-factor": "Hermitian factor",
  },
  series: {
    "polar-defect": { title: "Polar iteration", step: "Iterate", value: "‖XᴴX − I‖", scale: "log" },
    "newton-change": {
      title: "Newton iteration",
      step: "Step",
      value: "Size",
      scale: "log",
      legend: ["Relative change in X", "Scaling γ"],
    },
    "sign-defect": { title: "Sign iteration", step: "Iterate", value: "‖X² − I‖", scale: "log" },
  },
};
