import { randomFull } from "../../src/engine/gallery/random";
import type { Field, FullMatrix, Matrix } from "../../src/engine/matrix/matrix";
import { Random } from "../../src/engine/random";
import type { Request } from "../../src/jobs/request";
import type { Result } from "../../src/jobs/result";
import { solve } from "../../src/jobs/solve";

export function randomSquare(order: number, field: Field = "real"): FullMatrix {
  return randomFull({ rows: order, cols: order }, field, new Random(order));
}

/** The least time of a few runs, in seconds. The first also serves to warm the compiler. */
export function bestSeconds(work: () => unknown, runs = 3): number {
  let best = Infinity;
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    work();
    best = Math.min(best, (performance.now() - start) / 1000);
  }
  return best;
}

/** The quickest of a few verified jobs, on two threads unless the request says otherwise. */
export function bestResult(request: Request, matrices: readonly Matrix[], runs = 3): Result {
  const inputs = matrices.map((matrix) => ({ name: "benchmark", matrix }));
  let best: Result | undefined;
  for (let run = 0; run < runs; run++) {
    const result = solve({ threads: 2, ...request }, inputs);
    if (!result.checks.passed) throw new Error(result.checks.summary);
    if (!best || result.seconds.solve < best.seconds.solve)
      best = { ...result, factors: undefined };
  }
  return best as Result;
}

/** The least times of our job and of a peer, which take turns so that both meet the same load. */
export async function inTurns(
  request: Request,
  matrices: readonly Matrix[],
  peerSeconds: () => Promise<number>,
  rounds = 3,
): Promise<{ result: Result; peer: number }> {
  let [result, peer] = [bestResult(request, matrices, 1), Infinity];
  for (let round = 0; round < rounds; round++) {
    const next = bestResult(request, matrices, Math.max(2, Math.ceil(2 / result.seconds.solve)));
    if (next.seconds.solve < result.seconds.solve) result = next;
    peer = Math.min(peer, await peerSeconds());
  }
  return { result, peer };
}

/** Each stage's share of the solver's time. */
export function profileOf({ trace, seconds }: Result): string {
  return trace.stages
    .filter((stage) => stage.seconds >= 0.005 * seconds.solve)
    .map((stage) => `${stage.label} ${Math.round((100 * stage.seconds) / seconds.solve)}%`)
    .join(", ");
}

/** Prints one measured ratio beside its target, such as "≤ 3". A peer that is missing gives NaN. */
export function report(what: string, ratio: number, target: string, detail: string): void {
  const figure = Number.isNaN(ratio) ? "no peer" : ratio.toPrecision(3);
  console.log(`${what.padEnd(66)} ${figure.padStart(8)}  ${target.padEnd(7)} ${detail}`);
}

/** "ours against theirs", in seconds. */
export function against(ours: number, theirs: number): string {
  return `${ours.toPrecision(3)} s against ${theirs.toPrecision(3)} s`;
}
