import { expect } from "vitest";
import { laplacianText } from "../support/samples";
import { test } from "./support/fixture";
import { figures, listedValues } from "./support/inspector";

/** The times differ from run to run, so they tell a kept result from a recomputed one. */
const evidence = (frame) => frame.locator(".trust .evidence").textContent();

test("a changed file is reloaded, and its result is stale until it is run again", async ({
  editor,
}) => {
  const name = editor.write("live [1].json", "[[2]]");
  await editor.command("matrixInspector.svd", name);
  const frame = await editor.settled(name);
  editor.write(name, "[[3, 0], [0, 4]]");
  await frame.getByText("The matrix has changed since").waitFor();
  expect(await frame.locator(".shape").innerText()).toBe("2 × 2");
  expect(await listedValues(frame)).toEqual([2]);

  await frame.getByRole("button", { name: "Run Again" }).click();
  await expect.poll(() => listedValues(frame)).toEqual([4, 3]);
  expect(await frame.getByText("Stale.").count()).toBe(0);
});

test("results survive hiding the tab and reloading the window", async ({ editor }) => {
  await editor.openText(editor.write("notes.txt", "[[7, 0], [0, 6]]"));
  await editor.command("editor.action.selectAll");
  await editor.command("matrixInspector.svd");
  await editor.settled("Selection in notes.txt");
  await editor.command("matrixInspector.svd", editor.write("kept.mtx", laplacianText(40)));
  await editor.command("matrixInspector.compareMatrices", "kept.mtx", "plate-144.mtx");
  let frame = await editor.settled("kept.mtx");
  await frame.getByRole("tab", { name: "Entries" }).click();
  const ticks = (panel) => frame.locator(`${panel} .x-tick`).allTextContents();
  for (const panel of [".spectrum", ".pattern"]) {
    const whole = await ticks(panel);
    await frame.locator(`${panel} .probe`).press("+");
    await expect.poll(() => ticks(panel)).not.toEqual(whole);
  }
  const shown = async () => ({
    zooms: [await ticks(".spectrum"), await ticks(".pattern")],
    values: await listedValues(frame),
    evidence: await evidence(frame),
    scores: await frame.locator(".scores").textContent(),
    tab: await frame.getByRole("tab", { selected: true }).textContent(),
  });
  const before = await shown();
  const showTab = (name) => editor.page.getByRole("tab", { name }).click();
  await showTab("Selection in notes.txt");
  await showTab("kept.mtx");
  expect(await shown()).toEqual(before);

  await editor.reloadWindow();
  frame = await editor.settled("kept.mtx");
  await expect.poll(shown).toEqual(before);
  await showTab("Selection in notes.txt");
  frame = await editor.settled("Selection in notes.txt");
  await expect.poll(() => listedValues(frame)).toEqual([7, 6]);
});

test("the settings choose the method and limit threads and memory", async ({
  editor,
  onTestFinished,
}) => {
  const settings = { threads: 1, memoryLimit: 1, defaultMethods: { svd: "dqds" } };
  const configure = async (values) => {
    await Promise.all(
      Object.keys(settings).map((key) => editor.configure(`matrixInspector.${key}`, values[key])),
    );
  };
  onTestFinished(() => configure({}));
  await configure(settings);
  await editor.command("matrixInspector.svd", "kahan-30.csv");
  const frame = await editor.settled("kahan-30.csv");
  expect((await figures(frame)).Method).toBe("Differential qd with shifts");
  expect(await frame.getByRole("combobox", { name: "Method" }).inputValue()).toBe("dqds");
  expect(await evidence(frame)).toMatch(/1 thread$/);

  await editor.command("matrixInspector.schur", "convection-400.mtx");
  const large = await editor.settled("convection-400.mtx", "failed");
  expect(await large.getByRole("alert").innerText()).toContain("the limit is 1 MB");
});

// code-server lacks the native module that fills output channels, so log.test.ts checks the lines.
test("Show Log opens the extension's output channel", async ({ editor }) => {
  await editor.command("matrixInspector.showLog");
  await expect
    .poll(() => editor.page.locator(".part.panel select").first().inputValue())
    .toBe("Matrix Inspector");
});

test("a run needs only the keyboard", async ({ editor }) => {
  await editor.command("matrixInspector.inspect", editor.write("keys.json", "[[0, 2], [2, 0]]"));
  const frame = await editor.settled("keys.json");
  const { keyboard } = editor.page;
  const focused = () =>
    frame.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
  const tabTo = async (name) => {
    for (let presses = 0; presses < 8 && !name.test(await focused()); presses++) {
      await keyboard.press("Tab");
    }
    expect(await focused()).toMatch(name);
  };
  await frame.getByRole("combobox", { name: "Task" }).focus();
  await keyboard.type("Eigenv");
  await tabTo(/^Run$/);
  await keyboard.press("Enter");
  await expect.poll(() => listedValues(frame)).toEqual([-2, 2].map((x) => expect.closeTo(x, 14)));
  await tabTo(/checks?$/);
  await keyboard.press("Enter");
  await frame.locator(".trust[open] .checks").waitFor();
});
