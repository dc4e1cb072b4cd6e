import { join } from "node:path";
import { expect, test } from "vitest";
import { readMatrix } from "../../../../src/formats/read";
import { gaussian, verified } from "../../../support/linear";

const corpus = process.env.MATRIX_CORPUS;

test.skipIf(!corpus).each(["bayer10", "bcsstk13", "mhd1280b"])("auto solves %s", async (name) => {
  const path = join(corpus, "matrices", `${name}.mtx`);
  const { matrix } = await readMatrix({ name, path });
  const { facts } = verified("solve", [matrix, gaussian(matrix.rows, 1)]);
  expect(facts["forward-error"]).toBeLessThan(1e-14);
});
