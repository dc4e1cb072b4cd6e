/** Eigenvalue methods whose transformations are not unitary, and which measure what that cost. */
import type { Family } from "../../types";
import { bhessMethod, brMethod, qrtMethod } from "./banded";
import { complexSymmetricMethod } from "./complex-symmetric";
import { vectorIterationMethod } from "./vector-iteration";

export const nonunitaryFamily: Family = {
  methods: [bhessMethod, brMethod, qrtMethod, complexSymmetricMethod, vectorIterationMethod],
  labels: {
    "bhess-reduction": "BHESS reduction",
    "qrt-reduction": "QRT reduction",
    "banded-hessenberg": "Banded Hessenberg",
    "br-iteration": "BR iteration",
    "ql-iteration": "QL iteration",
    "vector-iteration": "Vector iteration",
    "newton-refinement": "Newton refinement",
    "error-bounds": "Error bounds",
  },
  series: {
    "bhess-multiplier": {
      title: "BHESS multipliers",
      step: "Column",
      value: "Largest multiplier",
      scale: "log",
    },
    "bhess-pending": {
      title: "BHESS local bandwidth",
      step: "Column",
      value: "Rows still pending",
      scale: "linear",
    },
    "qrt-condition": {
      title: "QRT transformation",
      step: "Step, through all restarts",
      value: "Condition of P",
      scale: "log",
      legend: ["Condition", "Breakdown limit"],
    },
    "br-band": {
      title: "BR window and band",
      step: "Sweep",
      value: "Size",
      scale: "log",
      legend: ["Active window", "Upper bandwidth"],
    },
    "br-sweep": {
      title: "BR sweeps",
      step: "Sweep",
      value: "Trailing subdiagonal, scaled",
      scale: "log",
    },
    "complex-rotation": {
      title: "Complex rotations",
      step: "Column",
      value: "Norm of the rotation",
      scale: "log",
    },
    "complex-ql-sweep": {
      title: "Complex QL sweeps",
      step: "Sweep",
      value: "Leading subdiagonal, scaled",
      scale: "log",
    },
    collapse: {
      title: "Collapse of the iterates",
      step: "Test, one every five steps",
      value: "Remainder, relative to ‖A‖",
      scale: "log",
      legend: ["1 vector", "2 vectors", "3 vectors", "4 vectors"],
    },
  },
};
