import { expect, test } from "vitest";
import { Channel } from "../../../../src/jobs/worker/link/channel";
import { pack, unpack } from "../../../../src/jobs/worker/link/wire";

function link(handlers) {
  const server = new Channel((message) => client.receive(message), handlers);
  const client = new Channel((message) => server.receive(message), {});
  return client;
}

test("replies find their calls in any order", async () => {
  const client = link({ wait: (delay) => new Promise((done) => setTimeout(done, delay, delay)) });
  expect(await Promise.all([client.call("wait", 20), client.call("wait", 1)])).toEqual([20, 1]);
});

test("a call rejects if its handler throws or does not exist", async () => {
  const client = link({ fail: () => Promise.reject(new Error("No luck.")) });
  await expect(client.call("fail")).rejects.toThrow("No luck.");
  await expect(client.call("toString")).rejects.toThrow('no call "toString"');
});

test("closing rejects the calls that wait, and later ones", async () => {
  const client = link({ hang: () => new Promise(() => {}) });
  const waiting = client.call("hang");
  client.close({ kind: "failed", message: "Gone." });
  await expect(waiting).rejects.toThrow("Gone.");
  await expect(client.call("hang")).rejects.toThrow("Gone.");
});

test("packing carries NaN and Infinity through JSON, and trims a view to its own bytes", () => {
  const value = { list: [Infinity, -Infinity, 1, null], nested: { ratio: NaN, text: "NaN" } };
  expect(unpack(JSON.parse(JSON.stringify(pack(value))))).toEqual(value);
  const part = pack(Float64Array.of(1, 2, 3).subarray(1));
  expect([...new Float64Array(part.buffer)]).toEqual([2, 3]);
});
