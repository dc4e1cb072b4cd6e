import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCli } from "../../../support/cli";

const corpus = process.env.MATRIX_CORPUS;
const TOO_LARGE = ["bayer10.mtx", "bcspwr10.mtx"];
const folder = join(corpus ?? "", "matrices");
const files = corpus
  ? readdirSync(folder).filter((name) => name.endsWith(".mtx") && !TOO_LARGE.includes(name))
  : [];

describe.skipIf(!corpus)("the public matrices", () => {
  test.each(["lu gauss", "qr householder", "qr pivoted", "qr cholesky-qr", "qr gram-schmidt"])(
    "%s",
    async (name) => {
      const [task, method] = name.split(" ");
      for (const file of files) {
        const { status } = await runCli([task, join(folder, file), "--method", method, "--json"]);
        expect(status, file).toBe(0);
      }
    },
  );
});
