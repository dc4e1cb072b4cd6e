import { square, TRIDIAGONAL } from "../src/engine/gallery/assemble";
import { randomBand, randomComplexSymmetric } from "../src/engine/gallery/random";
import { workingMemoryBytes } from "../src/engine/kernels/heap";
import { toFull } from "../src/engine/matrix/sparse";
import { Random } from "../src/engine/random";
import type { Request } from "../src/jobs/request";
import { against, bestResult, profileOf, report } from "./support/measure";
import { pythonSeconds } from "./support/python";

/** Parts: "br" and "complex-symmetric". */
export async function run(part?: string): Promise<void> {
  if (!part || part === "br") await tridiagonal(4000);
  if (!part || part === "complex-symmetric") {
    besideHessenbergQr("values", { options: { conditions: "never" } }, {}, "≥ 2.4");
    besideHessenbergQr("error bounds", { options: { conditions: "always" } }, {}, "≥ 2.4");
    besideHessenbergQr("vectors", { vectors: true }, { vectors: true }, "");
  }
}

async function tridiagonal(order: number): Promise<void> {
  const matrix = randomBand(square(order), TRIDIAGONAL, "real", new Random(order));
  const result = bestResult({ task: "eig", method: "br" }, [matrix], 2);
  const megabytes = workingMemoryBytes() / 1e6;
  const peer = await pythonSeconds("numpy.linalg.eigvals(A)", [toFull(matrix)], { runs: 1 });
  const { solve } = result.seconds;
  const what = `BR, tridiagonal, n = ${order}`;
  report(
    `${what}: speed over NumPy's`,
    peer / solve,
    "≥ 5",
    `${against(solve, peer)}; ${profileOf(result)}`,
  );
  const share = megabytes / (8e-6 * order * order);
  report(`${what}: working memory over a full array`, share, "", `${megabytes.toFixed(0)} MB`);
}

function besideHessenbergQr(
  what: string,
  theirs: Partial<Request>,
  ours: Partial<Request>,
  target: string,
): void {
  const order = 1000;
  const matrix = randomComplexSymmetric(order, new Random(order));
  const result = bestResult({ task: "eig", method: "complex-symmetric", ...ours }, [matrix], 2);
  const peer = bestResult({ task: "eig", method: "hessenberg-qr", ...theirs }, [matrix], 2);
  const [fast, slow] = [result.seconds.solve, peer.seconds.solve];
  const detail = `${against(fast, slow)}; ${profileOf(result)}`;
  report(
    `Complex symmetric ${what}, n = ${order}: speed over Hessenberg QR's`,
    slow / fast,
    target,
    detail,
  );
}
