import { grcar } from "../src/engine/gallery/classic";
import { scoped } from "../src/engine/kernels/heap";
import { setThreads } from "../src/engine/kernels/pool";
import { toFull } from "../src/engine/matrix/sparse";
import { Resolvent } from "../src/engine/spectrum/resolvent";
import { against, bestSeconds, report } from "./support/measure";
import { pythonSeconds } from "./support/python";

const SIDE = 24;

/** Trefethen's (1999) method as it is usually run: one point at a time, on LAPACK's triangular solves. */
const PEER = `
from scipy.linalg.lapack import ztrtrs, dsterf
def portrait(A, side):
    T = numpy.asfortranarray(scipy.linalg.schur(A, output="complex")[0])
    values, start = T.diagonal().copy(), numpy.exp(1j * numpy.arange(len(A)) ** 2) / len(A) ** 0.5
    for at in range(side * side):
        numpy.fill_diagonal(T, values - complex(-1 + 4 * (at % side) / side, 3.5 * (at // side) / side))
        q, before, alphas, betas, top = start, 0, [], [0.0], 0
        for step in range(100):
            w = ztrtrs(T, ztrtrs(T, q, trans=2)[0])[0] - betas[-1] * before
            alphas.append(numpy.vdot(q, w).real)
            w -= alphas[-1] * q
            last, top = top, dsterf(alphas, betas[1:])[0][-1] if step else alphas[0]
            if not top - last > 1e-5 * top or top > 1e40: break
            betas.append(numpy.linalg.norm(w))
            q, before = w / betas[-1], q
`;

/** σ_min(A − zI) on a grid over the upper half of Grcar's pseudospectra, with the Schur form included. */
export async function run(): Promise<void> {
  setThreads(2);
  const re = Array.from({ length: SIDE ** 2 }, (_, at) => -1 + (4 * (at % SIDE)) / SIDE);
  const im = re.map((_, at) => (3.5 * Math.floor(at / SIDE)) / SIDE);
  for (const order of [100, 400]) {
    const matrix = toFull(grcar(order, 3));
    const ours = bestSeconds(() => scoped(() => new Resolvent(matrix).levels(re, im)));
    const peer = await pythonSeconds(`portrait(A, ${SIDE})`, [matrix], { setup: PEER, runs: 1 });
    const what = `Pseudospectra at ${re.length} points, n = ${order}: time over SciPy's`;
    report(what, ours / peer, "", against(ours, peer));
  }
}
