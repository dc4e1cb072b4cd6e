import { join } from "node:path";
import { poisson } from "../src/engine/gallery/operators";
import { randomSparse } from "../src/engine/gallery/random";
import type { Matrix } from "../src/engine/matrix/matrix";
import { Random } from "../src/engine/random";
import type { Request } from "../src/jobs/request";
import { readInput } from "../src/jobs/run";
import { against, bestResult, inTurns, profileOf, report } from "./support/measure";
import { pythonSeconds } from "./support/python";

const lowest = { task: "eig", which: "smallest" } as const;
const EIGSH = "scipy.sparse.linalg.eigsh(A, 10, tol=1e-10";

/** Parts: "public", which reads three files from the folder MATRIX_CORPUS, "grid" and "million". */
export async function run(part?: string): Promise<void> {
  const corpus = process.env.MATRIX_CORPUS;
  if ((!part || part === "public") && corpus) {
    const read = async (name: string): Promise<Matrix> =>
      (await readInput({ name, path: join(corpus, "matrices", `${name}.mtx`) })).matrix;
    // svds squares its tolerance, which it then applies to AᴴA.
    const svds = "scipy.sparse.linalg.svds(A, 10, tol=1e-5)";
    await besideSciPy(
      "bayer10, 10 largest singular values",
      { task: "svd" },
      await read("bayer10"),
      svds,
    );
    await besideSciPy(
      "bcspwr10, 10 largest",
      { task: "eig" },
      await read("bcspwr10"),
      `${EIGSH}, which="LA")`,
    );
    await besideSciPy(
      "bcsstk13, 10 smallest",
      lowest,
      await read("bcsstk13"),
      `${EIGSH}, sigma=0)`,
    );
  }
  if (!part || part === "grid") {
    await besideSciPy(
      "500 x 500 grid, 10 lowest",
      lowest,
      poisson(500 ** 2, 2),
      `${EIGSH}, sigma=0)`,
      "≤ 1",
    );
  }
  if (!part || part === "million") million();
}

async function besideSciPy(
  what: string,
  request: Request,
  matrix: Matrix,
  statement: string,
  target = "≤ 1.5",
): Promise<void> {
  const time = (): Promise<number> =>
    pythonSeconds(statement, [matrix], { runs: 1, setup: "A = A.astype(float)" });
  const { result, peer } = await inTurns({ ...request, k: 10, vectors: true }, [matrix], time, 2);
  const { solve } = result.seconds;
  const detail = `${against(solve, peer)}; ${result.trace.counts.products} products; ${profileOf(result)}`;
  report(`${what}: time over SciPy's`, solve / peer, target, detail);
}

/** Memory is the whole process's peak, so run this part by itself. */
function million(): void {
  const matrix = randomSparse({ rows: 1e6, cols: 1e6 }, 5, "real", new Random(1));
  const { seconds, trace } = bestResult({ task: "svd" }, [matrix], 1);
  const gigabytes = (1024 * process.resourceUsage().maxRSS) / 1e9;
  const detail = `${seconds.solve.toPrecision(3)} s; ${trace.counts.products} products`;
  report("10⁶ x 10⁶, 5 million entries, 10 largest singular values: GB", gigabytes, "≤ 2", detail);
}
