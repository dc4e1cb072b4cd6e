import { definiteBand, disagreement, shiftedBand } from "../../test/support/band";
import { figures, type Row, type Topic, verified } from "../support/papers";

function twisting(task: string, published: string, input: Record<string, string>): Row {
  const pair = [definiteBand(1000, 10), definiteBand(1000, 10)];
  const [twisted, plain] = [true, false].map(
    (twist) =>
      verified({ task, method: "crawford", options: { ...input, twist } }, ...pair).trace.counts[
        "crawford-step"
      ],
  );
  return {
    source: "Rippl, 2020",
    measured: `Gain from twisting in \`${task}\` by \`crawford\`, n = 1000, half-bandwidth 10`,
    published,
    ours: figures(plain / twisted, 3),
    remark: "Ours is the ratio of chase steps, and theirs of times on far larger matrices.",
  };
}

function separators(): Row[] {
  const [a, b] = [
    shiftedBand(10_000, 10, 10, 40),
    { ...shiftedBand(10_000, 0, 0), storage: "full" as const, cols: 1 },
  ];
  const [serial, ...others] = [1, 4, 8, 16].map((partitions) =>
    verified({ task: "solve", method: "separator", options: { partitions, passes: 0 } }, a, b),
  );
  const source = "Arbenz, 1996";
  const counts = (id: string): string => others.map(({ trace }) => trace.counts[id]).join(", ");
  const subject = "n = 10000, k = 10, with p = 4, 8 and 16 partitions";
  return [
    {
      source,
      measured: `Order of the reduced system, ${subject}`,
      published: "(p − 1)k",
      ours: counts("reduced-unknown"),
    },
    {
      source,
      measured: `Levels of cyclic reduction, ${subject}`,
      published: "⌈log₂(p − 1)⌉",
      ours: counts("cyclic-reduction"),
      remark: "The solve with the last block is not counted as a level.",
    },
    {
      source,
      measured: `Relative difference from serial elimination, unrefined, ${subject}`,
      published: "rounding error",
      ours: figures(others.map((result) => disagreement(result, serial))),
    },
  ];
}

export const topic: Topic = {
  title: "Band solvers",
  rows: () => [
    twisting("geig", "1.96", {}),
    twisting("gsvd", "2.03", { input: "pencil" }),
    ...separators(),
  ],
};
