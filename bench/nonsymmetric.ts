import type { Field } from "../src/engine/matrix/matrix";
import type { Request } from "../src/jobs/request";
import { against, bestResult, profileOf, randomSquare, report } from "./support/measure";
import { pythonSeconds } from "./support/python";

const VALUES = "numpy.linalg.eigvals(A)";

/** Parts: "values", "vectors" and "complex". */
export async function run(part?: string): Promise<void> {
  if (!part || part === "values") {
    await beside("Nonsymmetric eigenvalues", 2000, "real", { task: "eig" }, VALUES, "≤ 2");
  }
  if (!part || part === "vectors") {
    const what = "Nonsymmetric vectors and conditions";
    await beside(what, 1000, "real", { task: "eig", vectors: true }, "numpy.linalg.eig(A)");
    await beside("Schur form", 1000, "real", { task: "schur" }, "scipy.linalg.schur(A)");
  }
  if (!part || part === "complex") {
    const request = { task: "eig", options: { conditions: "never" } };
    await beside("Complex nonsymmetric eigenvalues", 1000, "complex", request, VALUES);
  }
}

async function beside(
  what: string,
  order: number,
  field: Field,
  request: Request,
  statement: string,
  target = "",
): Promise<void> {
  const matrix = randomSquare(order, field);
  const result = bestResult({ method: "hessenberg-qr", ...request }, [matrix], 2);
  const { solve } = result.seconds;
  const peer = await pythonSeconds(statement, [matrix], { runs: 2 });
  const detail = `${against(solve, peer)}; ${profileOf(result)}`;
  report(`${what}, n = ${order}: time over LAPACK's`, solve / peer, target, detail);
}
