import { expect } from "vitest";
import { seriousFindings } from "./support/accessibility";
import { test } from "./support/fixture";

test("axe-core finds nothing serious in any theme or tab", async ({ editor, onTestFinished }) => {
  onTestFinished(() => editor.setTheme("dark"));
  await editor.command("matrixInspector.inspect", "plate-144.mtx");
  const frame = await editor.settled("plate-144.mtx");
  const findings = await seriousFindings(frame);

  await editor.command("matrixInspector.svd", "plate-144.mtx");
  await editor.settled("plate-144.mtx");
  findings.push(...(await seriousFindings(frame, ".first-screen")));
  for (const tab of await frame.getByRole("tab").all()) {
    await tab.click();
    await editor.settled("plate-144.mtx");
    findings.push(...(await seriousFindings(frame, ".details")));
  }

  await editor.command("matrixInspector.eig", "plate-144.mtx");
  await editor.command("matrixInspector.compareMatrices", "plate-144.mtx", "grcar-100.mtx");
  await frame.getByRole("button", { name: "Options", exact: true }).click();
  await frame.locator(".trust summary").click();
  const backgrounds = new Set();
  for (const theme of ["light", "high-contrast", "dark"]) {
    await editor.setTheme(theme);
    await frame.locator(`body.vscode-${theme}`).waitFor();
    await editor.settled("plate-144.mtx");
    backgrounds.add(await frame.evaluate(() => getComputedStyle(document.body).backgroundColor));
    findings.push(...(await seriousFindings(frame)));
  }
  expect(backgrounds.size).toBe(3);
  expect([...new Set(findings)]).toEqual([]);
});
