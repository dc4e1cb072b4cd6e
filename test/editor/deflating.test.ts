import { expect } from "vitest";
import { supportedPlate } from "../support/plate";
import { toRows } from "../support/rows";
import { test } from "./support/fixture";
import { figures, listedValues, pathPoints } from "./support/inspector";

test("profile-qr shows its profile shrinking", async ({ editor }) => {
  const path = editor.write("plate.json", JSON.stringify(toRows(supportedPlate(6))));
  await editor.command("matrixInspector.eig", path);
  const frame = await editor.settled("plate.json");
  await frame.getByLabel("Method", { exact: true }).selectOption("profile-qr");
  await frame.getByRole("button", { name: "Run", exact: true }).click();
  await expect.poll(async () => (await figures(frame)).Method).toMatch(/profile/);
  expect(await frame.locator(".convergence select").inputValue()).toBe("profile-size");
  await frame.locator(".convergence select").first().selectOption({ label: "Stages and forms" });
  await expect
    .poll(() => frame.locator(".forms figcaption").allInnerTexts())
    .toEqual(expect.arrayContaining(["Convex profile", "50% done", "75% done"]));
});

test("a polynomial's zeros are drawn in the complex plane", async ({ editor }) => {
  const text = '{"type": "polynomial", "coefficients": [1, 0, 0, 1000, 0, 1000]}';
  await editor.command("matrixInspector.roots", editor.write("quintic.json", text));
  const frame = await editor.settled("quintic.json");
  await expect.poll(async () => (await listedValues(frame)).join()).toMatch(/10\.033/);
  expect(await pathPoints(frame, ".spectrum .dots")).toHaveLength(5);
});
