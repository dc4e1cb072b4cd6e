import { resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Keepers } from "../../src/extension/keepers";
import { logChange } from "../../src/extension/log";
import { Session } from "../../src/extension/session";

test("each read, result, rival and failure is logged once, at its level", async () => {
  const lines = [];
  const at = (level) => (text) => lines.push(`${level} ${text}`);
  const log = { debug() {}, info: at("info"), warn: at("warn"), error: at("error") };
  const session = new Session(new Keepers(resolve("dist/keeper.js")), {
    preferences: () => ({ limits: { threads: 1 }, defaultMethods: {} }),
    onState: (state, before) => logChange(log, before, state),
    onProgress() {},
  });
  onTestFinished(() => session.dispose());
  const file = (text) => [
    { name: "A", stamp: async () => text, source: async () => ({ name: "A", text }) },
  ];
  await session.run(file("[[1, 2], [3, 4]]"), { task: "svd", method: "dqds" });
  await session.compare([{ method: "bidiagonal-qr" }]);
  await session.reload(file("[[5]]"));
  await session.run(file("[[NaN]]"), { task: "svd" });
  expect(lines).toEqual(
    [
      /^info A: read 2 × 2, nonzeros 4$/,
      /^info A: svd by dqds in [\d.]+ s, threads 1\. Verified/,
      /^warn A: dqds gives the values/,
      /^info A: svd by bidiagonal-qr in /,
      /^info A: read 1 × 1/,
      /^info A: changed, so its result is stale$/,
      /^info A: read 1 × 1/,
      /^error A: The entry in row 1, column 1 is NaN/,
    ].map((line) => expect.stringMatching(line)),
  );
});
