import { beam, poisson } from "../src/engine/gallery/operators";
import type { Request } from "../src/jobs/request";
import type { Result } from "../src/jobs/result";
import { supportedPlate } from "../test/support/plate";
import { against, bestResult, profileOf, report } from "./support/measure";
import { pythonSeconds } from "./support/python";

const TEN_SMALLEST = { task: "eig", k: 10, which: "smallest" } as const;

/** Parts: "tridiagonal", "linear" and "plate". */
export async function run(part?: string): Promise<void> {
  if (!part || part === "tridiagonal") longTridiagonal();
  if (!part || part === "linear") ["lr", "lr-cholesky", "profile-qr"].forEach(growthWithOrder);
  if (!part || part === "plate") await lowestModes();
}

/** The seconds of the iteration alone, whose stage has the method's id. */
function iterationSeconds({ trace, method }: Result): number {
  return trace.stages.find(({ id }) => id === method)?.seconds ?? NaN;
}

function longTridiagonal(): void {
  const order = 2 ** 18;
  const matrix = poisson(order, 1);
  const solve = (request: Partial<Request>): Result =>
    bestResult({ ...TEN_SMALLEST, ...request }, [matrix]);
  for (const method of ["parallel-qr", "qd"]) {
    const { values, seconds } = solve({ method });
    const exact = (j: number): number => 4 * Math.sin(((j + 1) * Math.PI) / (2 * order + 2)) ** 2;
    const error = Math.max(...values.re.map((value, j) => Math.abs(value - exact(j))));
    const what = `Ten values of a tridiagonal, n = 2^18, by ${method}: error`;
    report(what, error, "≤ 1e-14", `${seconds.solve.toPrecision(3)} s`);
  }
  const [one, two] = [1, 2].map((threads) =>
    iterationSeconds(solve({ method: "parallel-qr", threads })),
  );
  report(
    "The same by parallel-qr: speed on two threads over one",
    one / two,
    "≤ 1.5",
    against(two, one),
  );
}

function growthWithOrder(method: string): void {
  const [short, long] = [1000, 4000].map((order) =>
    iterationSeconds(bestResult({ ...TEN_SMALLEST, method }, [beam(order)])),
  );
  report(
    `Ten values of a beam by ${method}: time at 4n over n`,
    long / short,
    "≈ 4",
    against(long, short),
  );
}

async function lowestModes(): Promise<void> {
  const matrix = supportedPlate(36);
  const setup =
    "b = int(abs(A.tocoo().row - A.tocoo().col).max()); " +
    "band = numpy.array([numpy.pad(A.diagonal(-k), (0, k)) for k in range(b + 1)])";
  const statement =
    "scipy.linalg.eigvals_banded(band, lower=True, select='i', select_range=(0, 9))";
  const peer = await pythonSeconds(statement, [matrix], { setup, runs: 1 });
  for (const method of ["lr", "lr-cholesky", "profile-qr", "auto"]) {
    const result = bestResult({ ...TEN_SMALLEST, method }, [matrix], 1);
    const { solve } = result.seconds;
    const what = `Ten modes of a plate, n = ${matrix.rows}, by ${result.method}: time over SciPy's`;
    report(what, solve / peer, "", `${against(solve, peer)}; ${profileOf(result)}`);
  }
}
