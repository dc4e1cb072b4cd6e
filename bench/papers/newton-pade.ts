import { tableOf } from "../../src/jobs/catalogue/tasks/newton-pade/table";
import { degenerateData, padeTable, SPOILED } from "../../test/support/rational";
import type { Row, Topic } from "../support/papers";

const PAPER = "Beckermann and Carstensen, 1996";
const TRIALS = 1000;

function rows(): Row[] {
  const { blocks } = tableOf(padeTable(SPOILED));
  const results = [...degenerateData(TRIALS)].map((data) => padeTable(data));
  const paths = new Set(
    results.flatMap((result) => tableOf(result).blocks.map(({ path }) => path)),
  );
  return [
    {
      source: `${PAPER}, Tables 1 and 2`,
      measured: "Start and path of the singular block with a tail",
      published: "(1, 1) AAAUUAUU",
      ours: blocks.map(({ start, path }) => `(${start.join(", ")}) ${path}`).join("; "),
      remark:
        "The paper gives the shape alone. Our data are (z + 2)/(z + 1) at 0 to 9, spoiled at 5, 6, 8 and 9.",
    },
    {
      source: `${PAPER}, Theorems 5.1 and 8.1`,
      measured: `Tables that meet the defining conditions exactly, of ${TRIALS} random degenerate ones`,
      published: "all",
      ours: `${results.filter(({ checks }) => checks.passed).length}, with ${paths.size} shapes of block`,
      remark: "The paper excludes blocks on the border, and these include them.",
    },
  ];
}

export const topic: Topic = { title: "Newton-Padé table", rows };
