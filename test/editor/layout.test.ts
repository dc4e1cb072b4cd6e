import { expect } from "vitest";
import { laplacianText } from "../support/samples";
import { test } from "./support/fixture";

const boxes = (frame) =>
  frame.evaluate(() => ({
    width: document.documentElement.clientWidth,
    height: innerHeight,
    overflows: document.documentElement.scrollWidth > document.documentElement.clientWidth,
    panels: [".spectrum", ".pattern", ".convergence"].map((name) =>
      document.querySelector(name).getBoundingClientRect().toJSON(),
    ),
  }));

test("the three plots share the first screen, and stack in a side panel", async ({ editor }) => {
  await editor.openText("plate-144.mtx");
  await editor.command("matrixInspector.svd", "plate-144.mtx");
  const frame = await editor.settled("plate-144.mtx");
  const half = await boxes(frame);
  for (const panel of half.panels) expect(panel.bottom).toBeLessThanOrEqual(half.height);

  await editor.page.setViewportSize({ width: 1120, height: 900 });
  await expect.poll(async () => (await boxes(frame)).width).toBeLessThan(420);
  const narrow = await boxes(frame);
  expect(narrow.overflows).toBe(false);
  expect(new Set(narrow.panels.map((panel) => panel.left)).size).toBe(1);
});

test("markup in a file's name and comments stays text", async ({ editor }) => {
  const comment = '<img src=x onerror="document.title = 1"> &amp; <script>alert(1)</script>';
  const text = laplacianText(2).replace("\n", `\n% ${comment}\n`);
  const name = editor.write("<img src=x> & <b>.mtx", text);
  await editor.command("matrixInspector.inspect", name);
  const frame = await editor.settled("img");
  expect(await frame.locator("h1").textContent()).toBe(name);
  await frame.getByRole("tab", { name: "Comments" }).click();
  expect(await frame.locator(".comments pre").textContent()).toBe(comment);
  expect(await frame.locator(".inspector :is(img, b, script)").count()).toBe(0);
});
