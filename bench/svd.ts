import { Matrix, SingularValueDecomposition } from "ml-matrix";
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

/** Parts: "memory", "numpy" and "javascript". */
export async function run(part?: string): Promise<void> {
  if (!part || part === "memory") peakMemory();
  if (!part || part === "numpy") {
    await besideNumPy("SVD with vectors, n = 1000", 1000, "real", true, 3);
    await besideNumPy("Singular values, n = 2000", 2000, "real", false, 1);
    await besideNumPy("SVD with vectors, n = 2000", 2000, "real", true, 1.5);
    await besideNumPy("Complex SVD with vectors, n = 1000", 1000, "complex", true, 2);
  }
  if (!part || part === "javascript") besideMlMatrix();
}

/** Comes first, because a process's peak only rises. It counts the input and the checks. */
function peakMemory(): void {
  const idle = process.memoryUsage.rss();
  bestResult({ task: "svd", vectors: true }, [randomSquare(2000)], 1);
  const bytes = 1024 * process.resourceUsage().maxRSS - idle;
  const what = "SVD with vectors, n = 2000: peak memory in n² doubles";
  report(what, bytes / (8 * 2000 ** 2), "< 10", `${Math.round(bytes / 1e6)} MB beyond idle`);
}

async function besideNumPy(
  what: string,
  order: number,
  field: Field,
  vectors: boolean,
  target: number,
): Promise<void> {
  const matrix = randomSquare(order, field);
  const result = bestResult({ task: "svd", vectors }, [matrix]);
  const { solve } = result.seconds;
  const statement = `numpy.linalg.svd(A, compute_uv=${vectors ? "True" : "False"})`;
  const peer = await pythonSeconds(statement, [matrix]);
  const detail = `${against(solve, peer)}; ${profileOf(result)}`;
  report(`${what}: time over NumPy's`, solve / peer, `≤ ${target}`, detail);
}

function besideMlMatrix(): void {
  const matrix = randomSquare(1000);
  const { solve } = bestResult({ task: "svd", vectors: true }, [matrix]).seconds;
  const copy = Matrix.from1DArray(1000, 1000, matrix.re);
  const peer = bestSeconds(() => new SingularValueDecomposition(copy), 1);
  const what = "SVD with vectors, n = 1000: speed over ml-matrix";
  report(what, peer / solve, "≥ 20", against(solve, peer));
}
