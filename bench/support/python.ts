import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Matrix } from "../../src/engine/matrix/matrix";
import { saveMatrix } from "../../src/jobs/export";

const SCRIPT = `
import sys, timeit, numpy, scipy.io, scipy.linalg, scipy.sparse.linalg
statement, setup, runs, *paths = sys.argv[1:]
for name, path in zip("AB", paths):
    sparse = path.endswith(".mtx")
    globals()[name] = scipy.io.mmread(path).tocsc() if sparse else numpy.load(path)
exec(setup)
times = []
# A new process takes a second or so to reach its speed.
while len(times) < int(runs) or sum(times) < 2:
    times.append(timeit.timeit(statement, number=1, globals=globals()))
print(min(times))
`;

/**
 * The least time that a NumPy or SciPy statement takes on two threads, in two seconds or more of
 * runs; NaN without Python. The statement sees the matrices as A and B: arrays, or compressed
 * columns if they are sparse.
 */
export async function pythonSeconds(
  statement: string,
  matrices: readonly Matrix[],
  { setup = "", runs = 3 } = {},
): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), "matrix-bench-"));
  try {
    const paths = matrices.map(({ storage }, i) =>
      join(folder, `${i}.${storage === "full" ? "npy" : "mtx"}`),
    );
    for (const [i, matrix] of matrices.entries()) await saveMatrix(matrix, paths[i]);
    // Left to itself, OpenBLAS picks the best kernels for the processor.
    const unpinned = { OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
    const env = { ...process.env, ...unpinned, OPENBLAS_NUM_THREADS: "2" };
    const words = ["-c", SCRIPT, statement, setup, String(runs), ...paths];
    const { status, stdout, stderr } = spawnSync("python3", words, { env, encoding: "utf8" });
    if (status === 0) return Number(stdout);
    console.error(stderr?.trim().split("\n").at(-1) ?? "python3 was not found");
    return NaN;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
