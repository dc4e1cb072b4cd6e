/** The main jobs on random dense matrices, as `auto` runs them. */
import { EigenvalueDecomposition, Matrix, SingularValueDecomposition } from "ml-matrix";
import { hermitianFromLower } from "../src/engine/gallery/random";
import type { Field, FullMatrix } from "../src/engine/matrix/matrix";
import type { Request } from "../src/jobs/request";
import {
  against,
  bestResult,
  bestSeconds,
  inTurns,
  profileOf,
  randomSquare,
  report,
} from "./support/measure";
import { pythonSeconds } from "./support/python";

interface Job {
  readonly title: string;
  readonly request: Request;
  /** The peer's statement. */
  readonly python: string;
  readonly order?: number;
  readonly field?: Field;
  readonly hermitian?: boolean;
  readonly target?: number;
}

const SVD = { request: { task: "svd", vectors: true }, python: "numpy.linalg.svd(A)" };
const EIGH = {
  request: { task: "eig", vectors: true },
  python: "numpy.linalg.eigh(A)",
  hermitian: true,
};
const EIGVALS = {
  request: { task: "eig", options: { conditions: "never" } },
  python: "numpy.linalg.eigvals(A)",
};

const MAIN_JOBS: readonly Job[] = [
  {
    title: "Singular values",
    request: { task: "svd" },
    python: "numpy.linalg.svd(A, compute_uv=False)",
    target: 1,
  },
  { title: "SVD with vectors", ...SVD, target: 1.5 },
  {
    title: "Symmetric eigenvalues",
    request: { task: "eig" },
    python: "numpy.linalg.eigvalsh(A)",
    hermitian: true,
    target: 1.5,
  },
  { title: "Symmetric, with vectors", ...EIGH, target: 2 },
  { title: "Nonsymmetric eigenvalues", ...EIGVALS, request: { task: "eig" }, target: 2 },
  { title: "Complex SVD with vectors", ...SVD, order: 1000, field: "complex", target: 2 },
];

const OTHER_JOBS: readonly Job[] = [
  { title: "SVD with vectors", ...SVD, order: 1000, target: 3 },
  { title: "Hermitian, with vectors", ...EIGH, order: 1000, field: "complex" },
  { title: "Complex nonsymmetric eigenvalues", ...EIGVALS, order: 1000, field: "complex" },
  {
    title: "Nonsymmetric vectors and conditions",
    request: EIGH.request,
    python: "numpy.linalg.eig(A)",
    order: 1000,
  },
  { title: "Schur form", request: { task: "schur" }, python: "scipy.linalg.schur(A)", order: 1000 },
];

/** Parts: "memory", "numpy", "others", "javascript", "threads", "stages" and "large". */
export async function run(part?: string): Promise<void> {
  if (!part || part === "memory") peakMemory();
  if (!part || part === "numpy") for (const job of MAIN_JOBS) await besideNumPy(job);
  if (!part || part === "others") for (const job of OTHER_JOBS) await besideNumPy(job);
  if (!part || part === "javascript") besideMlMatrix();
  if (!part || part === "threads") onThreads();
  if (!part || part === "stages") {
    twoStagesBesideOne(2700, "real");
    twoStagesBesideOne(1800, "complex");
  }
  if (!part || part === "large") await besideNumPy({ ...MAIN_JOBS[1], order: 6000 }, 0);
}

function matrixFor({ order = 2000, field, hermitian }: Partial<Job>): FullMatrix {
  const matrix = randomSquare(order, field);
  return hermitian ? hermitianFromLower(matrix) : matrix;
}

/** With no rounds, each side runs once. */
async function besideNumPy(job: Job, rounds = 3): Promise<void> {
  const matrix = matrixFor(job);
  const time = (runs: number): Promise<number> => pythonSeconds(job.python, [matrix], { runs });
  const { result, peer: least } = await inTurns(job.request, [matrix], () => time(2), rounds);
  const peer = rounds > 0 ? least : await time(1);
  if (result.values.re.length < matrix.rows) throw new Error(`${result.method} left values out`);
  const { solve, verify } = result.seconds;
  const checks = `verification adds ${Math.round((100 * verify) / solve)}%`;
  report(
    `${job.title}, n = ${matrix.rows}: time over NumPy's`,
    solve / peer,
    job.target ? `≤ ${job.target}` : "",
    `${against(solve, peer)}; ${profileOf(result)}; ${checks}`,
  );
}

/** Comes first, because a process's peak only rises. It counts the input and the checks. */
function peakMemory(): void {
  const idle = process.memoryUsage.rss();
  bestResult(SVD.request, [randomSquare(2000)], 1);
  const bytes = 1024 * process.resourceUsage().maxRSS - idle;
  const what = "SVD with vectors, n = 2000: peak memory in n² doubles";
  report(what, bytes / (8 * 2000 ** 2), "< 10", `${Math.round(bytes / 1e6)} MB beyond idle`);
}

function besideMlMatrix(): void {
  const compare = (job: Job, target: number, peerRun: (copy: Matrix) => unknown): void => {
    const matrix = matrixFor({ ...job, order: 1000 });
    const { solve } = bestResult(job.request, [matrix], 6).seconds;
    const copy = Matrix.from1DArray(1000, 1000, matrix.re);
    const peer = bestSeconds(() => peerRun(copy), 2);
    const what = `${job.title}, n = 1000: speed over ml-matrix`;
    report(what, peer / solve, `≥ ${target}`, against(solve, peer));
  };
  compare(MAIN_JOBS[1], 20, (copy) => new SingularValueDecomposition(copy));
  compare(MAIN_JOBS[3], 25, (copy) => new EigenvalueDecomposition(copy, { assumeSymmetric: true }));
}

function onThreads(): void {
  const matrix = randomSquare(2000);
  const [two, one, many] = [2, 1, 16].map(
    (threads) => bestResult({ ...SVD.request, threads }, [matrix]).seconds.solve,
  );
  const what = "SVD with vectors, n = 2000";
  report(`${what}: speed on two threads over one`, one / two, "", against(two, one));
  report(`${what}: time asking for 16 threads over 2`, many / two, "≤ 1.5", against(many, two));
}

/** At the orders from which `auto` chooses two stages. */
function twoStagesBesideOne(order: number, field: Field): void {
  const matrix = matrixFor({ order, field, hermitian: true });
  const [two, one] = ["two-stage", "divide-conquer"].map((method) =>
    bestResult({ task: "eig", method }, [matrix], 2),
  );
  const detail = `${against(two.seconds.solve, one.seconds.solve)}; ${profileOf(two)}`;
  const what = `Eigenvalues, ${field}, n = ${order}: two stages' time over one's`;
  report(what, two.seconds.solve / one.seconds.solve, "≤ 1", detail);
}
