import { expect, test } from "vitest";
import { Thread } from "../../../../src/jobs/worker/link/thread";

/** A thread that does this at its first call. */
function threadThat(action, options = {}) {
  const script = `require("node:worker_threads").parentPort.on("message", ${action})`;
  return new Thread(script, {}, { eval: true, ...options });
}

test.each([
  ["throws", '() => { throw new Error("fault") }', "stopped unexpectedly (fault)"],
  ["exits", "() => process.exit(3)", "stopped unexpectedly (exit status 3)"],
])("a call rejects when the thread %s", async (_, action, message) => {
  await expect(threadThat(action).call("work")).rejects.toThrow(message);
});

test("a call rejects when the thread runs out of memory", async () => {
  const hoard = "() => { for (const kept = []; ; ) kept.push({ size: kept.length }) }";
  const thread = threadThat(hoard, { resourceLimits: { maxOldGenerationSizeMb: 16 } });
  await expect(thread.call("work")).rejects.toThrow("Ran out of memory.");
});

test("ending a thread interrupts an endless loop", async () => {
  const thread = threadThat("() => { for (;;); }");
  const rejected = expect(thread.call("work")).rejects.toThrow("Cancelled.");
  await thread.end();
  await rejected;
});
