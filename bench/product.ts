import { allocateDoubles, scoped } from "../src/engine/kernels/heap";
import { kernels } from "../src/engine/kernels/instance";
import { multiply } from "../src/engine/kernels/product";
import { Dense } from "../src/engine/matrix/dense";
import { toDense } from "../src/engine/matrix/transfer";
import { bestSeconds, randomSquare, report } from "./support/measure";

const ORDER = 2000;

export function run(): void {
  const matrix = randomSquare(ORDER);
  const rate = (seconds: number): number => (2 * ORDER ** 3) / seconds / 1e9;
  const [a, c] = [toDense(matrix), Dense.zeros(ORDER, ORDER)];
  const ours = rate(bestSeconds(() => multiply(c, a, a), 5));
  const peak = 2 * microkernelRate();
  const plain = rate(bestSeconds(() => plainProduct(matrix.re, ORDER), 1));
  const rates = (peer: number): string => `${ours.toFixed(1)} against ${peer.toFixed(1)} GFLOP/s`;
  report(
    "Product, n = 2000: share of two cores' microkernel peak",
    ours / peak,
    "≥ 0.8",
    rates(peak),
  );
  report(
    "Product, n = 2000: speed over register-blocked JavaScript",
    ours / plain,
    "≥ 7",
    rates(plain),
  );
}

/** GFLOP/s of one core on slivers that stay in the first cache. */
function microkernelRate(): number {
  const [depth, calls] = [256, 200_000];
  const { addTiles } = kernels<{ addTiles(...values: number[]): void }>();
  return scoped(() => {
    const [c, a, b] = [16, 4 * depth, 4 * depth].map((n) => allocateDoubles(n).fill(1).byteOffset);
    const seconds = bestSeconds(() => {
      for (let call = 0; call < calls; call++) addTiles(c, 32, 0, 1, a, b, 8 * depth, depth, 1);
    }, 5);
    return (32 * depth * calls) / seconds / 1e9;
  });
}

/** AᵀA on one thread, with contiguous operands, 2 × 4 tiles in registers, and blocks in cache. */
function plainProduct(a: Float64Array, n: number): Float64Array {
  const c = new Float64Array(n * n);
  for (let first = 0; first < n; first += 40) {
    for (let j = 0; j < n; j += 4) {
      for (let i = first; i < first + 40; i += 2) plainTile(c, a, n, i, j);
    }
  }
  return c;
}

function plainTile(c: Float64Array, a: Float64Array, n: number, i: number, j: number): void {
  // prettier-ignore
  let p0 = 0, p1 = 0, p2 = 0, p3 = 0, q0 = 0, q1 = 0, q2 = 0, q3 = 0;
  for (let x = i * n, y = j * n; x < (i + 1) * n; x++, y++) {
    // prettier-ignore
    const p = a[x], q = a[x + n], b0 = a[y], b1 = a[y + n], b2 = a[y + 2 * n], b3 = a[y + 3 * n];
    p0 += p * b0;
    p1 += p * b1;
    p2 += p * b2;
    p3 += p * b3;
    q0 += q * b0;
    q1 += q * b1;
    q2 += q * b2;
    q3 += q * b3;
  }
  c.set([p0, p1, p2, p3], i * n + j);
  c.set([q0, q1, q2, q3], (i + 1) * n + j);
}
