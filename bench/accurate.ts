import { graded } from "../src/engine/gallery/random";
import type { Field } from "../src/engine/matrix/matrix";
import { against, bestResult, profileOf, randomSquare, report } from "./support/measure";
import { pythonSeconds } from "./support/python";

/** Parts: "preconditioned", "two-stage", "crossover" and "barlow". */
export async function run(part?: string): Promise<void> {
  if (!part || part === "preconditioned") await preconditioned();
  if (!part || part === "two-stage") twoStageOverDirect(2000, "real");
  if (!part || part === "crossover") {
    for (const order of [1200, 1600]) twoStageOverDirect(order, "real");
    for (const order of [800, 1100]) twoStageOverDirect(order, "complex");
  }
  if (!part || part === "barlow") barlow();
}

async function preconditioned(): Promise<void> {
  const matrix = graded(randomSquare(1000), 0, 12);
  const ours = bestResult({ task: "svd", method: "qr-preconditioned", vectors: true }, [matrix], 2);
  const { solve } = ours.seconds;
  const peer = await pythonSeconds("scipy.linalg.lapack.dgejsv(A)", [matrix], { runs: 1 });
  const what = "qr-preconditioned with vectors, n = 1000: time over";
  report(`${what} dgejsv's`, solve / peer, "< 1", `${against(solve, peer)}; ${profileOf(ours)}`);
  const plain = bestResult({ task: "svd", method: "divide-conquer", vectors: true }, [matrix], 2)
    .seconds.solve;
  const chosen = bestResult({ task: "svd", vectors: true }, [matrix], 1);
  const sure = chosen.seconds.solve;
  report(
    `auto (${chosen.method}) on the same matrix: time over the usual`,
    sure / plain,
    "",
    against(sure, plain),
  );
  report(`${what} the usual`, solve / plain, "", against(solve, plain));
}

function twoStageOverDirect(order: number, field: Field): void {
  const matrix = randomSquare(order, field);
  const [two, one] = ["two-stage", "dqds"].map((method) =>
    bestResult({ task: "svd", method }, [matrix]),
  );
  const [ours, direct] = [two.seconds.solve, one.seconds.solve];
  const what = `two-stage values, ${field}, n = ${order}: time over direct reduction's`;
  report(
    what,
    ours / direct,
    order >= 2000 ? "< 1" : "",
    `${against(ours, direct)}; ${profileOf(two)}`,
  );
}

function barlow(): void {
  const matrix = randomSquare(1000);
  const seconds = (method: string, threads: number): number =>
    bestResult({ task: "svd", method, threads }, [matrix], 2).seconds.solve;
  const [one, two] = [1, 2].map((threads) => seconds("barlow-parallel", threads));
  report(
    "barlow-parallel, n = 1000: speed on two threads over one",
    one / two,
    "≥ 1.4",
    against(two, one),
  );
  const [block, plain] = [seconds("barlow-block", 1), seconds("barlow", 1)];
  report(
    "barlow-block, n = 1000, one thread: time over barlow's",
    block / plain,
    "< 1",
    against(block, plain),
  );
}
