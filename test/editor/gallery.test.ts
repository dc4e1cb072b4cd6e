import { existsSync, readFileSync } from "node:fs";
import { expect } from "vitest";
import { test } from "./support/fixture";

const started = (editor) => editor.command("matrixInspector.gallery");

test("a gallery matrix is written at the order and options given, and opened", async ({
  editor,
}) => {
  const finished = started(editor);
  await editor.pick("Grcar");
  await editor.answer("Grcar: order", "2.5");
  await editor.page.locator(".quick-input-message", { hasText: "whole number" }).waitFor();
  await editor.answer("Grcar: order", "3");
  await editor.pick("upper");
  await editor.answer("upper", "1");
  await editor.pick("Create");
  await editor.answerSaveDialog("small-grcar.csv");
  await finished;
  expect(readFileSync(editor.path("small-grcar.csv"), "utf8")).toBe("1,1,0\n-1,1,1\n0,-1,1\n");
  const frame = await editor.settled("small-grcar.csv");
  expect(await frame.locator("header").innerText()).toMatch(/3 × 3\s+7 nonzeros/);
});

test("an order too large for memory is refused, and nothing is written", async ({ editor }) => {
  const finished = started(editor);
  await editor.pick("Hilbert");
  await editor.answer("Hilbert: order", "10000000");
  await editor.answerSaveDialog("vast.mtx");
  await finished;
  await editor.page
    .locator(".notifications-toasts")
    .getByText(/needs about .* of memory/)
    .waitFor();
  expect(existsSync(editor.path("vast.mtx"))).toBe(false);
  await editor.command("notifications.clearAll");
});

test("the walkthrough shows its picture, and leads to the gallery", async ({ editor }) => {
  await editor.evaluate(async ({ commands }) => {
    const id = "matrix-inspector.matrix-inspector#start";
    await commands.executeCommand("workbench.action.openWalkthrough", id);
  });
  const picture = editor.page.getByAltText("The pattern and statistics of a sparse matrix");
  await expect.poll(() => picture.evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
  await editor.page.getByRole("button", { name: "New Matrix from Gallery…" }).last().click();
  await editor.page.locator(".quick-input-widget").getByText("Wilkinson").first().waitFor();
});
