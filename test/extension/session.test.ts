import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterEach, expect, onTestFinished, test } from "vitest";
import { Keepers } from "../../src/extension/keepers";
import { Session } from "../../src/extension/session";
import { CRAWLING, crawlingPair, laplacianText, slowText } from "../support/samples";

const SVD = { task: "svd" };
let session;

function start(onProgress = () => {}, settings = {}) {
  const preferences = () => ({ limits: {}, defaultMethods: {}, ...settings });
  const keepers = new Keepers(resolve("dist/keeper.js"));
  session = new Session(keepers, { preferences, onState() {}, onProgress });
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
  const { nonzeros, rows } = session.state.inputs[0];
  const whole = { start: 0, end: rows };
  const block = { name: "block", body: { subject: { input: 0 }, rows: whole, cols: whole } };
  expect((await session.query(block)).nonzeros).toBe(nonzeros);
  expect(session.state.phase).toBe("solving");
  session.cancel();
  await running;
  expect(session.state.phase).toBe("cancelled");
  expect((await session.query(block)).nonzeros).toBe(nonzeros);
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

const values = ({ result }) => [...result.values.re];
const differences = () =>
  session.query({ name: "differences", body: session.state.rivals.map(({ id }) => id) });

test("a reload marks the result stale only while the entries differ", async () => {
  start();
  await session.run([origin("[[3, 0], [0, 4]]")], SVD);
  await session.reload([origin("[[3.0, 0],\n [0, 4]]")]);
  expect(session.state).toMatchObject({ phase: "ready", stale: false });

  await session.reload([origin("[[5]]")]);
  expect(session.state).toMatchObject({ stale: true, inputs: [{ rows: 1 }] });
  expect(values(session.state)).toEqual([4, 3]);
  await expect(session.query({ name: "pair", body: { index: 0 } })).rejects.toThrow("has changed");

  await session.reload([origin("[[5], [")]);
  expect(session.state).toMatchObject({ phase: "failed", stale: true, inputs: [{ rows: 1 }] });
  await session.reload([origin("[[3, 0], [0, 4]]")]);
  expect(session.state).toMatchObject({ phase: "ready", stale: false, failure: undefined });
});

test("a later session resumes with the same results, and outlives a damaged stash", async () => {
  const folder = mkdtempSync(join(tmpdir(), "stash-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const rod = origin(laplacianText(8));
  start();
  await session.run([rod], SVD);
  await session.compare([{ method: "dqds" }]);
  const { result, rivals } = session.state;
  const bookmark = await session.bookmark(join(folder, "kept"));
  const resume = async (from) => {
    await session.dispose();
    start();
    await session.resume([from], bookmark);
    return session.state;
  };
  const same = { ...result, run: expect.any(Number) };
  expect(await resume(rod)).toMatchObject({ result: same, rivals, request: SVD, stale: false });
  expect((await resume(origin(laplacianText(9)))).stale).toBe(true);
  writeFileSync(bookmark.stash, "damaged");
  expect(await resume(rod)).toMatchObject({ phase: "ready", result: undefined, rivals: [] });
});

test("rivals are listed with their differences or failures, until the task changes", async () => {
  start();
  const own = origin("[[4, 1], [0, 2]]");
  await session.run([own], { task: "eig" });
  const other = { ...origin("[[5, 1], [0, 2]]"), name: "B" };
  await session.compare([{ origin: other }, { method: "bisection" }]);
  expect(session.state.rivals[1].failure.message).toContain("These methods fit it");
  expect(await differences()).toEqual([
    { relative: Float64Array.of(0, 0.2), largest: 0.2 },
    { relative: new Float64Array() },
  ]);
  await session.dismiss([session.state.rivals[1].id]);
  await session.run([own], { task: "eig", vectors: false });
  expect(session.state.rivals).toHaveLength(1);
  await session.run([own], SVD);
  expect(session.state.rivals).toEqual([]);
});

test("a rival is not given options that it lacks", async () => {
  start();
  const request = { ...SVD, method: "zero-shift-qr", options: { sweeps: 5000 } };
  await session.run([origin(laplacianText(8))], request);
  await session.compare([{ method: "divide-conquer" }]);
  expect(session.state.rivals[0].result.checks.passed).toBe(true);
});

test("cancelling a comparison keeps the result", async () => {
  let progressed;
  start(() => progressed?.());
  await session.run([origin("[[2, 1], [1, 3]]")], { ...SVD, method: "divide-conquer" });
  const comparing = session.compare([{ origin: origin(slowText()) }]);
  await new Promise((resolve) => (progressed = resolve));
  session.cancel();
  await comparing;
  // This brings the keeper's own list.
  await session.dismiss([]);
  expect(session.state).toMatchObject({ phase: "cancelled", rivals: [], queue: undefined });
  expect(values(session.state)).toHaveLength(2);
});

test("a default method is taken where it fits, and the limits apply", async () => {
  const limits = { threads: 1 };
  start(undefined, { defaultMethods: { eig: "bisection" }, limits });
  await session.run([origin(laplacianText(8))], { task: "eig" });
  expect(session.state.result).toMatchObject({ method: "bisection", threads: 1 });
  await session.run([origin("[[0, 1], [-2, 0]]")], { task: "eig" });
  expect(session.state.result.checks.passed).toBe(true);
  Object.assign(limits, { memoryLimit: 1e6 });
  await session.run([origin(slowText())], { ...SVD, method: "divide-conquer" });
  expect(session.state.failure.message).toContain("the limit is 1 MB");
});

test("Stop keeps what the method has reached, and does not touch the next run", async () => {
  start(({ stoppable }) => stoppable && session.stop());
  const pair = crawlingPair().map(origin);
  await session.run(pair, { task: "procrustes", options: { ...CRAWLING, cycles: 1e9 } });
  expect(session.state).toMatchObject({ phase: "ready", result: { converged: false } });
  expect(values(session.state)[0]).toBeGreaterThan(0);

  session.host.onProgress = () => {};
  await session.run(pair, { task: "procrustes", options: { ...CRAWLING, cycles: 3 } });
  expect(session.state.result.trace.counts["procrustes-residual"]).toBe(6);
});
