import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { hermitianFromLower } from "../src/engine/gallery/random";
import type { Field } from "../src/engine/matrix/matrix";
import {
  against,
  bestResult,
  bestSeconds,
  profileOf,
  randomSquare,
  report,
} from "./support/measure";
import { pythonSeconds } from "./support/python";

/** Parts: "numpy", "javascript" and "stages". */
export async function run(part?: string): Promise<void> {
  if (!part || part === "numpy") {
    await besideNumPy("Symmetric eigenvalues, n = 2000", 2000, "real", false, 1.5);
    await besideNumPy("Symmetric, with vectors, n = 2000", 2000, "real", true, 2);
    await besideNumPy("Hermitian, with vectors, n = 1000", 1000, "complex", true, 2);
  }
  if (!part || part === "javascript") besideMlMatrix();
  if (!part || part === "stages") {
    twoStagesBesideOne(3500, "real");
    twoStagesBesideOne(2500, "complex");
  }
}

async function besideNumPy(
  what: string,
  order: number,
  field: Field,
  vectors: boolean,
  target: number,
): Promise<void> {
  const matrix = hermitianFromLower(randomSquare(order, field));
  const result = bestResult({ task: "eig", vectors }, [matrix]);
  const { solve } = result.seconds;
  const peer = await pythonSeconds(`numpy.linalg.${vectors ? "eigh" : "eigvalsh"}(A)`, [matrix]);
  const detail = `${against(solve, peer)}; ${profileOf(result)}`;
  report(`${what}: time over NumPy's`, solve / peer, `≤ ${target}`, detail);
}

function besideMlMatrix(): void {
  const matrix = hermitianFromLower(randomSquare(1000));
  const { solve } = bestResult({ task: "eig", vectors: true }, [matrix]).seconds;
  const copy = Matrix.from1DArray(1000, 1000, matrix.re);
  const peer = bestSeconds(() => new EigenvalueDecomposition(copy, { assumeSymmetric: true }), 1);
  const what = "Symmetric, with vectors, n = 1000: speed over ml-matrix";
  report(what, peer / solve, "≥ 25", against(solve, peer));
}

/** At the orders from which `auto` chooses two stages. */
function twoStagesBesideOne(order: number, field: Field): void {
  const matrix = hermitianFromLower(randomSquare(order, field));
  const [two, one] = ["two-stage", "divide-conquer"].map((method) =>
    bestResult({ task: "eig", method }, [matrix], 1),
  );
  const detail = `${against(two.seconds.solve, one.seconds.solve)}; ${profileOf(two)}`;
  const what = `Eigenvalues, ${field}, n = ${order}: two stages' time over one's`;
  report(what, two.seconds.solve / one.seconds.solve, "≤ 1", detail);
}
