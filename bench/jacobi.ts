import { hermitianFromLower, randomFull } from "../src/engine/gallery/random";
import type { FullMatrix } from "../src/engine/matrix/matrix";
import { Random } from "../src/engine/random";
import type { Request } from "../src/jobs/request";
import { solve } from "../src/jobs/solve";
import { against, bestResult, randomSquare, report } from "./support/measure";
import { pythonSeconds } from "./support/python";

/** Parts: "threads", "batch" and "lapack". */
export async function run(part?: string): Promise<void> {
  if (!part || part === "threads") {
    onTwoThreads({ task: "svd", method: "block-jacobi" }, randomSquare(600));
    onTwoThreads({ task: "eig", method: "block-jacobi" }, hermitianFromLower(randomSquare(600)));
  }
  if (!part || part === "batch") {
    await batchBesideNumPy(true);
    await batchBesideNumPy(false);
  }
  if (!part || part === "lapack") await besideLapack();
}

function onTwoThreads(request: Request, matrix: FullMatrix): void {
  const [two, one] = [2, 1].map(
    (threads) =>
      bestResult({ ...request, vectors: true, threads }, [matrix], 1 + threads).seconds.solve,
  );
  const what = `${request.task} by ${request.method}, n = ${matrix.rows}: speed on two threads over one`;
  report(what, one / two, "≥ 1.4", against(two, one));
}

async function batchBesideNumPy(vectors: boolean): Promise<void> {
  const [count, order] = [10_000, 16];
  const size = order * order;
  const all = randomFull({ rows: size, cols: count }, "real", new Random(1));
  const stack = Array.from({ length: count }, (_, at): FullMatrix => {
    const re = all.re.subarray(at * size, (at + 1) * size);
    return { storage: "full", rows: order, cols: order, re };
  });
  let ours = Infinity;
  for (let run = 0; run < 3; run++) {
    const input = { name: "benchmark", matrix: stack[0], stack };
    const { checks, seconds } = solve({ task: "batch-svd", vectors, threads: 2 }, [input]);
    if (!checks.passed) throw new Error(checks.summary);
    ours = Math.min(ours, seconds.solve);
  }
  const setup = `S = numpy.ascontiguousarray(A.T).reshape(${count}, ${order}, ${order})`;
  const statement = `numpy.linalg.svd(S, compute_uv=${vectors ? "True" : "False"})`;
  const peer = await pythonSeconds(statement, [all], { setup });
  const what = `10,000 16 × 16 SVDs ${vectors ? "with" : "without"} vectors: time over NumPy's`;
  report(what, ours / peer, "≤ 1", against(ours, peer));
}

/** LAPACK's dgejsv is its preconditioned one-sided Jacobi. */
async function besideLapack(): Promise<void> {
  const matrix = randomSquare(600);
  const peer = await pythonSeconds("scipy.linalg.lapack.dgejsv(A)", [matrix]);
  for (const method of ["jacobi", "block-jacobi"]) {
    const ours = bestResult({ task: "svd", method, vectors: true }, [matrix]).seconds.solve;
    report(
      `${method} with vectors, n = 600: time over dgejsv's`,
      ours / peer,
      "",
      against(ours, peer),
    );
  }
}
