/** Public matrices from applications, found through MATRIX_CORPUS, which holds a matrices folder. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { randomFull } from "../src/engine/gallery/random";
import type { Matrix } from "../src/engine/matrix/matrix";
import { Random } from "../src/engine/random";
import { analyse } from "../src/engine/structure/analyse";
import { readInput } from "../src/jobs/run";
import { solve } from "../src/jobs/solve";
import { adjoint, diagonalMatrix, distance, frobenius, product } from "./support/reference";

const LARGEST_ORDER = 2100;
const folder = process.env.MATRIX_CORPUS && join(process.env.MATRIX_CORPUS, "matrices");
const names = folder ? readdirSync(folder).filter((name) => name.endsWith(".mtx")) : [];

/** ‖ΠA − ΠB‖ / (size·order·ε) for two products, in plain loops on four Gaussian vectors. */
function probedRatio(first: Matrix[], second: Matrix[], size: number, order: number) {
  const x = randomFull({ rows: first.at(-1)!.cols, cols: 4 }, "real", new Random(1));
  const image = (factors: Matrix[]) => factors.reduceRight((y, a) => product(a, y), x);
  return distance(image(first), image(second)) / (2 * size * order * Number.EPSILON);
}

const orthogonality = (q: Matrix) => probedRatio([adjoint(q), q], [], 1, q.rows);

describe.skipIf(!folder)("the public matrices", () => {
  test.for(names)("%s", async (name, { skip }) => {
    const input = await readInput({ name, path: join(folder!, name) });
    const a = input.matrix;
    const order = Math.max(a.rows, a.cols);
    if (order > LARGEST_ORDER) skip();
    const run = (task: string, method: string) => {
      const result = solve({ task, method, vectors: true }, [input]);
      expect(result.checks.passed, result.checks.summary).toBe(true);
      return { ...result.factors, values: diagonalMatrix(result.values.re, result.values.im) };
    };

    const { U, V, values } = run("svd", "divide-conquer");
    expect(probedRatio([a], [U, values, adjoint(V)], frobenius(a), order)).toBeLessThan(35);
    expect(Math.max(orthogonality(U), orthogonality(V))).toBeLessThan(35);

    if (analyse(a).hermitian) {
      const { V: X, values: spectrum } = run("eig", "divide-conquer");
      expect(probedRatio([a, X], [X, spectrum], frobenius(a), order)).toBeLessThan(35);
      expect(orthogonality(X)).toBeLessThan(35);
    }

    if (a.rows === a.cols && !analyse(a).hermitian) {
      const { V: X, values: spectrum } = run("eig", "hessenberg-qr");
      const { Q, T } = run("schur", "hessenberg-qr");
      expect(probedRatio([a, X], [X, spectrum], frobenius(a), order)).toBeLessThan(35);
      expect(probedRatio([a], [Q, T, adjoint(Q)], frobenius(a), order)).toBeLessThan(35);
      expect(orthogonality(Q)).toBeLessThan(35);
    }
  });
});
