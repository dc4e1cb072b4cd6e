import { resolve } from "node:path";
import { afterEach, expect, test } from "vitest";
import { Session } from "../../src/extension/session";
import { laplacianText, slowText } from "../support/samples";

const SVD = { task: "svd" };
let session;

function start(onProgress = () => {}) {
  session = new Session(resolve("dist/keeper.js"), { onState() {}, onProgress });
}

function origin(text) {
  const counted = {
    name: "A",
    reads: 0,
    stamp: async () => text,
    source: async () => (counted.reads++, { name: "A", text }),
  };
  return counted;
}

afterEach(() => session.dispose());

test("reads once for several runs, and asks for vectors unless told not to", async () => {
  start();
  const rod = origin(laplacianText(8));
  await session.run([rod], SVD);
  expect(session.state.result.factors.map(({ name }) => name)).toEqual(["U", "V"]);
  await session.run([rod], { ...SVD, method: "dqds", vectors: false });
  expect(session.state.result).toMatchObject({ method: "dqds", factors: [] });
  expect(rod.reads).toBe(1);
});

test("serves the pattern during a job, and keeps the matrix when that is cancelled", async () => {
  const slow = origin(slowText());
  let running;
  await new Promise((progressed) => {
    start(progressed);
    running = session.run([slow], SVD);
  });
  const whole = { start: 0, end: Infinity, cells: 1 };
  const pattern = { name: "pattern", body: { subject: { input: 0 }, rows: whole, cols: whole } };
  const { nonzeros } = session.state.inputs[0];
  expect((await session.query(pattern)).counts[0]).toBe(nonzeros);
  expect(session.state.phase).toBe("solving");
  session.cancel();
  await running;
  expect(session.state.phase).toBe("cancelled");
  expect((await session.query(pattern)).counts[0]).toBe(nonzeros);
});

test("the latest run wins, whether the one before was reading or solving", async () => {
  await new Promise((progressed) => {
    start(progressed);
    session.run([origin(slowText())], SVD);
  });
  await Promise.all(["[[1]]", "[[2]]"].map((text) => session.run([origin(text)], SVD)));
  expect([...session.state.result.values.re]).toEqual([2]);
});

test("a run works after a refusal, and after the keeper has died", async () => {
  start();
  await session.run([origin("[[1, 2], [3]]")], SVD);
  expect(session.state).toMatchObject({ phase: "failed", failure: { kind: "refused" } });

  const running = session.run([origin("[[5]]")], SVD);
  await session.keeper.worker.terminate();
  await running;
  expect(session.state.failure.message).toContain("stopped unexpectedly");

  await session.run([origin("[[5]]")], SVD);
  expect([...session.state.result.values.re]).toEqual([5]);
});
