import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";

const PROGRAM = "dist/cli.js";

function start(line, ...rest) {
  const child = spawn(process.execPath, [PROGRAM, ...line.split(" "), ...rest]);
  return { child, stderr: text(child.stderr), ended: once(child, "close") };
}

test("the program is a script for Node", () => {
  expect(readFileSync(PROGRAM, "utf8")).toMatch(/^#!\/usr\/bin\/env node\n/);
});

test("large output reaches a slow reader whole", async () => {
  const { child, ended } = start("gallery hilbert 300 --json");
  await once(child.stdout, "readable");
  await setTimeout(100);
  expect(JSON.parse(await text(child.stdout))[299][299]).toBe(1 / 599);
  expect(await ended).toEqual([0, null]);
});

test("a reader that leaves early causes no complaint", async () => {
  const { child, stderr, ended } = start("gallery hilbert 500");
  await once(child.stdout, "readable");
  child.stdout.destroy();
  expect([await stderr, await ended]).toEqual(["", [0, null]]);
});

test("a refusal is the exit status", async () => {
  const { stderr, ended } = start("info absent.mtx");
  expect([await stderr, await ended]).toEqual([expect.stringMatching(/^absent.mtx: /), [2, null]]);
});

test("Ctrl-C ends it in the middle of a computation", async () => {
  const { child, ended } = start("gallery random-spectrum 3000");
  await setTimeout(400);
  child.kill("SIGINT");
  expect(await ended).toEqual([null, "SIGINT"]);
});

// Windows cannot send a signal that a process may handle.
test.skipIf(process.platform === "win32")("Ctrl-C during a save leaves no file", async () => {
  const folder = mkdtempSync(join(tmpdir(), "matrix-inspector-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { child, stderr, ended } = start("gallery clement 16000 --out", join(folder, "A.csv"));
  while (readdirSync(folder).length === 0 && child.exitCode === null) await setTimeout(5);
  child.kill("SIGINT");
  expect([await stderr, await ended, readdirSync(folder)]).toEqual(["", [null, "SIGINT"], []]);
});
