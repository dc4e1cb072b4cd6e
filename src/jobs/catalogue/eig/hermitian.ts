import { decomposeHermitian, isTridiagonal } from "../../../engine/eigen/hermitian/decompose";
import type { Family, Method } from "../types";
import { eigAnswer } from "./answer";
import {
  hermitianWarnings,
  isHermitian,
  refuseNonHermitian,
  symmetryWord,
} from "./hermitian-input";
import { eigTask } from "./task";

const divideConquer: Method = {
  task: "eig",
  id: "divide-conquer",
  title: "Divide and conquer",
  when: "The fastest way to all the eigenvectors of a Hermitian matrix.",
  source: "Cuppen, 1981",
  accepts: "a real symmetric or complex Hermitian matrix",
  refuses: ({ a }) => refuseNonHermitian(a),
  suits: ({ a }) =>
    isHermitian(a)
      ? {
          merit: "general",
          reason: `The matrix is ${symmetryWord(a)}, which suits divide and conquer.`,
        }
      : undefined,
  memory({ a: { structure }, vectors }) {
    const squares = Number(!isTridiagonal(structure)) + (vectors ? 2 : 0);
    return (
      (structure.field === "real" ? 8 : 16) * structure.rows * (squares * structure.rows + 600)
    );
  },
  run({ a, vectors }, observer) {
    const pairs = decomposeHermitian(a.matrix, a.structure, { vectors }, observer);
    return { ...eigAnswer(pairs, false), warnings: hermitianWarnings(a) };
  },
};

export const hermitianCore: Family = {
  tasks: [eigTask],
  methods: [divideConquer],
  labels: { tridiagonalization: "Tridiagonalization", tridiagonal: "Tridiagonal" },
};
