import { oneSidedJacobi } from "../../../engine/jacobi/one-sided";
import { toDense } from "../../../engine/matrix/transfer";
import { restore } from "../../../engine/svd/decompose";
import type { Family, Method } from "../types";
import { svdAnswer, svdMemory } from "./answer";

const scalar: Method = {
  task: "svd",
  id: "jacobi",
  title: "One-sided Jacobi",
  when: "Every digit of every value when the columns are badly scaled; slower than bidiagonalization.",
  source: "Hestenes, 1958",
  accepts: "any real or complex matrix",
  memory: svdMemory,
  run({ a, vectors }, observer) {
    const dense = toDense(a.matrix);
    const flipped = dense.rows < dense.cols;
    const svd = oneSidedJacobi(flipped ? dense.adjoint() : dense, { vectors }, observer);
    return svdAnswer(restore(svd, flipped, 1));
  },
};

export const jacobiSvd: Family = {
  methods: [scalar],
  labels: { "jacobi-sweeps": "Jacobi sweeps" },
  series: {
    "jacobi-rotations": {
      title: "Rotations",
      step: "Sweep",
      value: "Rotations applied",
      scale: "linear",
    },
    "jacobi-cosine": {
      title: "Jacobi sweeps",
      step: "Sweep",
      value: "Largest cosine between columns",
      scale: "log",
    },
  },
};
