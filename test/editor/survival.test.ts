import { rmSync } from "node:fs";
import { expect, onTestFinished } from "vitest";
import { laplacianText, slowText } from "../support/samples";
import { test } from "./support/fixture";
import { listedValues } from "./support/inspector";

const threadCount = (editor) =>
  editor.evaluate(() => {
    const count = ({ workers }) =>
      workers.reduce((sum, child) => sum + count(child), workers.length);
    return count(process.report.getReport());
  });

/** Leaves only the inspectors' own threads to be counted. */
async function withoutSpare(editor) {
  onTestFinished(() => editor.configure("matrixInspector.keepWarm", undefined));
  await editor.configure("matrixInspector.keepWarm", false);
}

test("Cancel ends the solver, the host never stalls, and Run works after", async ({ editor }) => {
  await withoutSpare(editor);
  const finished = editor.command("matrixInspector.svd", editor.write("slow.mtx", slowText(6000)));
  const frame = await editor.settled("slow.mtx", "solving");
  await frame.locator("[role=progressbar][aria-valuenow]").waitFor({ state: "attached" });
  expect(await editor.evaluate(() => "answered")).toBe("answered");
  expect(await frame.getByRole("button", { name: "Stop" }).count()).toBe(0);

  await frame.getByRole("button", { name: "Cancel" }).click();
  await frame.getByText("Cancelled.").waitFor();
  await finished;
  // Only the keeper is left.
  await expect.poll(() => threadCount(editor)).toBe(1);

  editor.write("slow.mtx", laplacianText(1));
  await frame.getByRole("button", { name: "Run", exact: true }).click();
  await expect.poll(() => listedValues(frame)).toEqual([2]);
});

test("two inspectors keep their own results, and closing them ends their threads", async ({
  editor,
}) => {
  await withoutSpare(editor);
  await expect.poll(() => threadCount(editor)).toBe(0);
  await editor.command("matrixInspector.inspect", editor.write("left.json", "[[3]]"));
  await editor.settled("left.json");
  await Promise.all([
    editor.command("matrixInspector.svd", "left.json"),
    editor.command("matrixInspector.svd", editor.write("right.json", "[[-8]]")),
  ]);
  for (const [name, value] of [
    ["right.json", 8],
    ["left.json", 3],
  ]) {
    const frame = await editor.inspector(name);
    await expect.poll(() => listedValues(frame)).toEqual([value]);
  }
  expect(await threadCount(editor)).toBeGreaterThanOrEqual(4);
  await editor.reset();
  await expect.poll(() => threadCount(editor)).toBe(0);
});

test("a deleted file gets a message, and the next run works", async ({ editor }) => {
  await editor.command("matrixInspector.inspect", editor.write("gone.json", "[[1]]"));
  const frame = await editor.settled("gone.json");
  rmSync(editor.path("gone.json"));
  await frame.getByRole("button", { name: "Run", exact: true }).click();
  expect(await frame.getByRole("alert").innerText()).toContain("gone.json no longer exists.");

  editor.write("gone.json", "[[6]]");
  await frame.getByRole("button", { name: "Run", exact: true }).click();
  await expect.poll(() => listedValues(frame)).toEqual([6]);
});

test("a malformed file is marked in Problems at its line", async ({ editor }) => {
  const text = laplacianText(3).replace("2 2 2", "2 2 oops");
  await editor.command("matrixInspector.svd", editor.write("broken.mtx", text));
  const frame = await editor.settled("broken.mtx", "failed");
  expect(await frame.getByRole("alert").innerText()).toContain("oops");
  await editor.command("workbench.actions.view.problems");
  await editor.page.locator(".markers-panel").getByText(/Ln 6,/).waitFor();

  await frame.getByRole("button", { name: "Go to Line 6" }).click();
  await expect
    .poll(() => editor.evaluate(({ window }) => window.activeTextEditor?.selection.start.line))
    .toBe(5);
});

test("of several matrices, the one at the cursor is taken, or else picked", async ({ editor }) => {
  const name = editor.write(
    "model.json",
    '{\n"mass": [[11, 0], [0, 1]],\n"stiffness": [[22, 0], [0, 2]]\n}',
  );
  const picked = editor.command("matrixInspector.svd", name);
  await editor.pick("stiffness");
  await picked;
  const frame = await editor.settled(name);
  expect(await listedValues(frame)).toEqual([22, 2]);

  await editor.openText(name);
  await editor.rightClickInEditor("11", "Compute SVD");
  await expect.poll(() => listedValues(frame)).toEqual([11, 1]);
});
