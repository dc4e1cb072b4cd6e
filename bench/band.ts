import { bandFrom, square, TRIDIAGONAL } from "../src/engine/gallery/assemble";
import { workingMemoryBytes } from "../src/engine/kernels/heap";
import type { Matrix } from "../src/engine/matrix/matrix";
import type { Request } from "../src/jobs/request";
import { definiteBand, hermitianBand, shiftedBand } from "../test/support/band";
import { against, bestResult, profileOf, report } from "./support/measure";
import { pythonSeconds } from "./support/python";

const [ORDER, WIDTH] = [8000, 20];

const PARTS: Record<string, () => void | Promise<void>> = {
  eig: besideEigBanded,
  tridiagonal: fewOfMany,
  solve: linearSolve,
  auto: besideDense,
  pencil: besideDensePencil,
};

/** Parts: "eig", "tridiagonal", "solve", "auto" and "pencil", whose peer takes a minute or more. */
export async function run(part?: string): Promise<void> {
  for (const name of part?.split(",") ?? Object.keys(PARTS)) await PARTS[name]();
}

function megabytes(): string {
  return `${Math.round(workingMemoryBytes() / 1e6)} MB of working memory`;
}

async function besideEigBanded(): Promise<void> {
  const matrix = hermitianBand(ORDER, WIDTH);
  const result = bestResult({ task: "eig", method: "band" }, [matrix], 2);
  const setup = `C = numpy.array([numpy.pad(A.diagonal(-d), (0, d)) for d in range(${WIDTH + 1})])`;
  const statement = "scipy.linalg.eig_banded(C, lower=True, eigvals_only=True)";
  const peer = await pythonSeconds(statement, [matrix], { setup, runs: 1 });
  const { solve } = result.seconds;
  const detail = `${against(solve, peer)}; ${megabytes()}; ${profileOf(result)}`;
  report("Band eigenvalues, n = 8000, b = 20: time over eig_banded's", solve / peer, "< 1", detail);
}

async function besideDensePencil(): Promise<void> {
  const pair = [hermitianBand(ORDER, WIDTH), definiteBand(ORDER, WIDTH)];
  const result = bestResult({ task: "geig", method: "crawford" }, pair, 1);
  const setup = "A, B = A.toarray(), B.toarray()";
  const peer = await pythonSeconds("scipy.linalg.eigh(A, B, eigvals_only=True)", pair, {
    setup,
    runs: 1,
  });
  const { solve } = result.seconds;
  report(
    "Banded pencil, n = 8000, b = 20: speed over dense eigh",
    peer / solve,
    "≥ 3",
    `${against(solve, peer)}; ${profileOf(result)}`,
  );
}

function fewOfMany(): void {
  const order = 2 ** 18;
  const matrix = bandFrom(square(order), TRIDIAGONAL, (row, col) => (row === col ? 2 : -1));
  const { values, seconds } = bestResult(
    { task: "eig", method: "band", k: 10, which: "smallest" },
    [matrix],
    1,
  );
  const exact = (i: number): number => 4 * Math.sin(((i + 1) * Math.PI) / (2 * order + 2)) ** 2;
  const error = Math.max(...values.re.map((value, i) => Math.abs(value - exact(i))));
  report(
    "Ten eigenvalues of a tridiagonal, n = 2¹⁸: error",
    error,
    "≤ 1e-14",
    `${seconds.solve.toPrecision(3)} s with vectors`,
  );
}

const ones = (rows: number): Matrix => ({
  storage: "full",
  rows,
  cols: 1,
  re: new Float64Array(rows).fill(1),
});

function linearSolve(): void {
  const measure = (order: number, method: string): [number, string] => {
    const { seconds } = bestResult(
      { task: "solve", method },
      [shiftedBand(order, 2, 2, 14), ones(order)],
      1,
    );
    return [seconds.solve, megabytes()];
  };
  const [[short, less], [long, more]] = [250_000, 1e6].map((order) => measure(order, "band"));
  report(
    "Band solve, b = 2: time at n = 10⁶ over that at a quarter",
    long / short,
    "≈ 4",
    `${against(long, short)}; ${more} against ${less}`,
  );
  const [separated] = measure(1e6, "separator");
  report(
    "The same by separators: time over band's",
    separated / long,
    "",
    against(separated, long),
  );
}

/** At the widest bands for which `auto` chooses them. */
function besideDense(): void {
  const order = 1200;
  const compare = (request: Request, peer: string, matrices: Matrix[]): void => {
    const [band, dense] = [request.method, peer].map(
      (method) => bestResult({ ...request, method }, matrices, 2).seconds.solve,
    );
    report(
      `${request.task} by ${request.method}, n = ${order}: time over ${peer}'s`,
      band / dense,
      "≤ 1",
      against(band, dense),
    );
  };
  compare({ task: "eig", method: "band" }, "divide-conquer", [hermitianBand(order, order / 16)]);
  compare({ task: "geig", method: "crawford" }, "cholesky", [
    hermitianBand(order, order / 20),
    definiteBand(order, order / 20),
  ]);
  compare({ task: "svd", method: "band" }, "dqds", [shiftedBand(order, order / 24, order / 24)]);
  compare({ task: "solve", method: "band" }, "gauss", [
    shiftedBand(order, order / 10, order / 10),
    ones(order),
  ]);
}
