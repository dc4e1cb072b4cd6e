import { expect } from "vitest";
import { seriousFindings } from "./support/accessibility";
import { test } from "./support/fixture";
import { figures } from "./support/inspector";

const sums = (frame, panel) => frame.locator(`${panel} .sum`).allTextContents();
const roots = (frame) => frame.locator(".pade-poles svg[role=img]").getAttribute("aria-label");

test("a click or the arrows choose an entry of the Newton-Padé table", async ({ editor }) => {
  const name = "pade-cosine.json";
  await editor.command("matrixInspector.newton-pade", name);
  const frame = await editor.settled(name);
  expect(await figures(frame)).toMatchObject({ Approximants: "91", "Singular blocks": "21" });
  expect(await frame.locator(".spectrum, .pattern").count()).toBe(0);

  const probe = frame.locator(".pade-table .probe");
  const side = (await probe.boundingBox()).width / 13;
  await probe.click({ position: { x: 2.5 * side, y: 2.5 * side } });
  await expect.poll(() => sums(frame, ".pade-approximant")).toEqual(["12 − 5 z²", "12 + z²"]);
  await expect.poll(() => roots(frame)).toContain("Pole at 0 + 3.4641i.");
  expect(await roots(frame)).toContain("Zero at 1.54919.");
  await expect.poll(() => sums(frame, ".pade-fraction")).toEqual(["1", "−1/2 z²", "1", "z²", "12"]);

  await editor.page.keyboard.press("ArrowDown");
  await editor.page.keyboard.press("ArrowRight");
  await expect.poll(() => sums(frame, ".pade-approximant")).toEqual(["12 z − 5 z³", "12 z + z³"]);
  expect(await frame.locator(".pade-approximant .remark").textContent()).toContain(
    "Block from [2/2], path AAUU. Both parts vanish at z = 0",
  );
  await frame.locator(".pade-graph .dots.unattainable").waitFor({ state: "attached" });
  await frame.getByRole("button", { name: "Copy the Exact Formula" }).click();
  await expect
    .poll(() => editor.evaluate((vscode) => vscode.env.clipboard.readText()))
    .toBe("(12*z - 5*z^3) / (12*z + z^3)");
  expect(await seriousFindings(frame)).toEqual([]);
});
