import { against, bestResult, profileOf, randomSquare, report } from "./support/measure";
import { pythonSeconds } from "./support/python";

const ORDER = 800;

/** Parts: "scipy" and "threads". */
export async function run(part?: string): Promise<void> {
  const matrix = randomSquare(ORDER);
  if (!part || part === "scipy") {
    for (const [task, statement] of [
      ["polar", "scipy.linalg.polar(A)"],
      ["pinv", "scipy.linalg.pinv(A)"],
    ]) {
      const result = bestResult({ task, vectors: true }, [matrix], 2);
      const [ours, peer] = [result.seconds.solve, await pythonSeconds(statement, [matrix])];
      report(
        `${task}, n = ${ORDER}: time over SciPy's`,
        ours / peer,
        "≤ 3",
        `${against(ours, peer)}; ${profileOf(result)}`,
      );
    }
  }
  if (!part || part === "threads") {
    const [one, two] = [1, 2].map(
      (threads) =>
        bestResult({ task: "polar", method: "pade", threads }, [matrix], 2).seconds.solve,
    );
    report(
      `Padé polar, n = ${ORDER}: speedup on two threads`,
      one / two,
      "≥ 1.4",
      against(two, one),
    );
  }
}
