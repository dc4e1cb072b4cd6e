import { convectionDiffusion, poisson } from "../src/engine/gallery/operators";
import { randomFull } from "../src/engine/gallery/random";
import type { Matrix } from "../src/engine/matrix/matrix";
import { Random } from "../src/engine/random";
import { against, bestResult, profileOf, report } from "./support/measure";
import { pythonSeconds } from "./support/python";

const SYSTEMS: Record<string, [title: string, build: () => Matrix]> = {
  square: ["Poisson, 500²", () => poisson(500 ** 2, 2)],
  cube: ["Poisson, 30³", () => poisson(30 ** 3, 3)],
  general: ["convection-diffusion, 300²", () => convectionDiffusion(300 ** 2, 2, 0.5)],
};

/** Parts: "square", "cube" and "general". Our time includes refinement and the condition estimate. */
export async function run(part?: string): Promise<void> {
  for (const [name, [title, build]] of Object.entries(SYSTEMS)) {
    if (part && part !== name) continue;
    const a = build();
    const b = randomFull({ rows: a.rows, cols: 1 }, "real", new Random(1));
    const result = bestResult({ task: "solve", method: "sparse" }, [a, b], 1);
    const peer = await pythonSeconds("scipy.sparse.linalg.spsolve(A, B)", [a, b], {
      setup: "import scipy.sparse.linalg",
      runs: 1,
    });
    const ours = result.seconds.solve;
    report(
      `solve, ${title}: time over SciPy's spsolve`,
      ours / peer,
      "≤ 1",
      `${against(ours, peer)}; ${profileOf(result)}`,
    );
  }
}
