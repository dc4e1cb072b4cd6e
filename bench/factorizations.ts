import { hermitianFromLower, randomFull } from "../src/engine/gallery/random";
import type { FullMatrix, Matrix } from "../src/engine/matrix/matrix";
import { Random } from "../src/engine/random";
import type { Request } from "../src/jobs/request";
import { against, bestResult, profileOf, randomSquare, report } from "./support/measure";
import { pythonSeconds } from "./support/python";

const ORDER = 2000;

/** Parts: "triangular", "orthogonal" and "systems". */
export async function run(part?: string): Promise<void> {
  const square = randomSquare(ORDER);
  const tall = random(4000, 500);
  if (!part || part === "triangular") {
    await beside("LU, n = 2000", { task: "lu" }, "scipy.linalg.lu(A, p_indices=True)", square);
    await beside(
      "Cholesky, n = 2000",
      { task: "cholesky" },
      "numpy.linalg.cholesky(A)",
      definite(square),
    );
    await beside("Inverse, n = 2000", { task: "inverse" }, "numpy.linalg.inv(A)", square);
  }
  if (!part || part === "orthogonal") {
    for (const method of ["householder", "cholesky-qr", "gram-schmidt"]) {
      await beside(
        `QR by ${method}, 4000 × 500`,
        { task: "qr", method },
        "numpy.linalg.qr(A)",
        tall,
      );
    }
    const pivoted = "scipy.linalg.qr(A, pivoting=True)";
    await beside(
      "Pivoted QR, n = 1000",
      { task: "qr", method: "pivoted" },
      pivoted,
      randomSquare(1000),
    );
  }
  if (!part || part === "systems") {
    const solve = "numpy.linalg.solve(A, B)";
    await beside("Refined solve, n = 2000", { task: "solve" }, solve, square, random(ORDER, 1));
    await beside(
      "Complex refined solve, n = 1000",
      { task: "solve" },
      solve,
      randomSquare(1000, "complex"),
      random(1000, 1),
    );
    await beside(
      "Least squares, 4000 × 500",
      { task: "lstsq" },
      "numpy.linalg.lstsq(A, B, rcond=None)",
      tall,
      random(4000, 1),
    );
  }
}

function random(rows: number, cols: number): FullMatrix {
  return randomFull({ rows, cols }, "real", new Random(cols));
}

/** Definite by Wigner's semicircle law, but not diagonally dominant, so the certificate must factor it. */
function definite(square: FullMatrix): FullMatrix {
  const matrix = hermitianFromLower({ ...square, re: square.re.slice() });
  for (let i = 0; i < matrix.rows; i++)
    matrix.re[i * (matrix.rows + 1)] = 3 * Math.sqrt(matrix.rows);
  return matrix;
}

async function beside(
  what: string,
  request: Request,
  statement: string,
  ...matrices: Matrix[]
): Promise<void> {
  const result = bestResult(request, matrices);
  const { solve } = result.seconds;
  const peer = await pythonSeconds(statement, matrices);
  report(
    `${what}: time over LAPACK's`,
    solve / peer,
    "",
    `${against(solve, peer)}; ${profileOf(result)}`,
  );
}
