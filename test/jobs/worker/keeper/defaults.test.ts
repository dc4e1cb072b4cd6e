import { expect, test } from "vitest";
import { readMatrix } from "../../../../src/formats/read";
import { findTask } from "../../../../src/jobs/catalogue";
import { withDefaults } from "../../../../src/jobs/worker/keeper/defaults";
import { laplacianText } from "../../../support/samples";

test("a large problem keeps its factors only where they are the answer", async () => {
  const input = { name: "A", ...(await readMatrix({ name: "A", text: laplacianText(2600) })) };
  const vectorsFor = (task) =>
    withDefaults(findTask(task), { run: 1, request: { task } }, [input]).vectors;
  expect(["svd", "eig", "lu", "inverse"].map(vectorsFor)).toEqual([false, false, true, true]);
});
