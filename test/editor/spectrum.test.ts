import { expect } from "vitest";
import { clement } from "../../src/engine/gallery/classic";
import { toRows } from "../support/rows";
import { laplacianText } from "../support/samples";
import { test } from "./support/fixture";
import { pathPoints } from "./support/inspector";

async function open(editor, task, name, content) {
  const text = typeof content === "string" ? content : JSON.stringify(content);
  await editor.command(`matrixInspector.${task}`, editor.write(name, text));
  return editor.settled(name);
}

const diagonal = (values) => values.map((value, i) => values.map((_, j) => (i === j ? value : 0)));
const legend = (frame, panel = "spectrum") =>
  expect.poll(() => frame.locator(`.${panel} .legend`).first().innerText());
const choose = (frame, label, value) =>
  frame.getByLabel(label, { exact: true }).selectOption(value);

async function clickDot(frame, index) {
  const position = (await pathPoints(frame, ".spectrum .dots"))[index];
  await frame.locator(".spectrum-plot .probe").click({ position });
}

test("singular values show zeros, clusters, energy, a zoom and a value's vectors", async ({
  editor,
}) => {
  const frame = await open(editor, "svd", "steps.json", diagonal([3, 0, 12, 3, 1e-30]));
  await legend(frame).toMatch(/Rank threshold 1.3e−14\s+1 exact zero/);
  const [zero] = await pathPoints(frame, ".spectrum .zeros");
  expect(zero.y).toBeGreaterThan((await pathPoints(frame, ".spectrum .dots"))[3].y + 10);

  await clickDot(frame, 0);
  await frame.locator(".detail .residual").waitFor();
  expect(await frame.locator(".detail").innerText()).toMatch(
    /Value 1 of 5.*12\s+relative residual 0/s,
  );
  await frame.locator(".detail .dots").waitFor({ state: "attached" });
  const heights = (await pathPoints(frame, ".detail .dots")).map(({ y }) => y);
  expect(heights.map((y) => y !== heights[0])).toEqual([false, false, true, false, false]);
  const probe = frame.locator(".spectrum-plot .probe");
  await probe.press("ArrowRight");
  await expect
    .poll(() => frame.locator('.value-list [aria-selected="true"]').innerText())
    .toMatch(/^2\s+3$/);

  await frame.getByRole("button", { name: "Overlays" }).click();
  await choose(frame, "Clusters", "8");
  await legend(frame).toContain("4 values in 2 clusters");
  await choose(frame, "Spectrum view", "energy");
  await legend(frame).toContain("90% in 2, 99.9% in 3");
});

test("a long spectrum zooms to single values, and has a density", async ({ editor }) => {
  const frame = await open(editor, "eig", "rod-400.mtx", laplacianText(400));
  const probe = frame.locator(".spectrum .probe");
  const dots = async () => (await pathPoints(frame, ".spectrum .dots")).length;
  for (const expected of [206, 102, 52]) {
    await probe.press("+");
    await expect.poll(dots).toBe(expected);
  }
  await probe.hover({ position: (await pathPoints(frame, ".spectrum .dots"))[0] });
  const [place, value] = await frame.locator(".tooltip div").allInnerTexts();
  expect(place).toBe("175 of 400");
  expect(Number(value)).toBeCloseTo(2 - 2 * Math.cos((175 * Math.PI) / 401), 13);

  await choose(frame, "Spectrum view", "density");
  await frame.locator(".spectrum .bin").first().waitFor({ state: "attached" });
  expect(await frame.locator(".spectrum .axes").textContent()).toContain("Values per bin");
});

test("the plane shows discs, stability regions and pseudospectra", async ({ editor }) => {
  const frame = await open(editor, "eig", "spiral.json", [
    [-3, 4],
    [-4, -3],
  ]);
  const [below, above] = await pathPoints(frame, ".spectrum .dots");
  expect(below.x).toBe(above.x);
  await frame.getByRole("button", { name: "Overlays" }).click();
  await choose(frame, "Stability region", "euler");
  await legend(frame).toMatch(/Euler on y′ = Ay\s+Largest stable step 0.24$/);
  await frame.getByLabel("Step", { exact: true }).fill("0.25");
  await frame.getByLabel("Step", { exact: true }).press("Enter");
  await legend(frame).toContain("2 unstable");
  await choose(frame, "Stability region", "trapezoid");
  await legend(frame).toContain("Every step is stable");

  await choose(frame, "Gershgorin discs", "rows");
  await frame.getByLabel("Pseudospectra").check();
  await legend(frame).toMatch(/Gershgorin.*Pseudospectra/s);
  await editor.settled("spiral.json");
  const [low, high] = await pathPoints(frame, ".spectrum .dots");
  const unit = (low.y - high.y) / 8;
  const [, radius] = /a([\d.]+)/.exec(await frame.locator(".discs").getAttribute("d"));
  expect(radius / unit).toBeCloseTo(4, 1);
  // The matrix is normal, so the contour labelled ε lies ε away from the nearer eigenvalue.
  const labels = await frame
    .locator(".pseudospectra text")
    .evaluateAll((all) =>
      all.map((text) =>
        [text.getAttribute("x"), text.getAttribute("y"), text.textContent].map(Number),
      ),
    );
  expect(labels.length).toBeGreaterThan(1);
  for (const [x, y, size] of labels) {
    const distances = [low, high].map((dot) => Math.hypot(x - dot.x, y - dot.y) / unit);
    expect(Math.min(...distances)).toBeCloseTo(size, 1);
  }
});

test("Clement's inner values are marked as doubtful, and the solver's history is shown", async ({
  editor,
}) => {
  const frame = await open(editor, "eig", "clement.json", toRows(clement(120, false)));
  const [count] = /^\d+/.exec(await frame.locator(".trust .sentence").innerText());
  await legend(frame).toContain(`${count} cannot be trusted`);
  await choose(frame, "Spectrum view", "conditions");
  await expect.poll(() => frame.locator(".spectrum .axes").textContent()).toContain("10¹⁰");

  await legend(frame, "convergence").toContain("Deflation");
  expect(await frame.locator('.events[data-kind="deflation"] path').count()).toBeGreaterThan(0);
  await choose(frame, "History shown", { label: "Stages and forms" });
  await frame.getByRole("row", { name: /QR iteration.* m?s/ }).waitFor();
  expect(await frame.locator(".forms figcaption").allInnerTexts()).toEqual([
    "Input’s band",
    "Hessenberg",
  ]);
});

test("a solver that gives up leaves its whole history", async ({ editor }) => {
  const frame = await open(editor, "inspect", "close.mtx", laplacianText(200));
  await choose(frame, "Task", "svd");
  await choose(frame, "Method", "zero-shift-qr");
  await frame.getByRole("button", { name: "Run", exact: true }).click();
  await editor.settled("close.mtx", "failed");
  const [, steps] = /after ([\d,]+) steps/.exec(await frame.locator(".inspector").innerText());
  const label = await frame.locator(".convergence .plot > svg").getAttribute("aria-label");
  expect(label.replaceAll(",", "")).toContain(`over ${steps.replaceAll(",", "")} steps`);
});

test("convergence and Ritz values are drawn while the job runs", async ({ editor }) => {
  await editor.command("matrixInspector.inspect", editor.write("slow.mtx", laplacianText(5000)));
  const frame = await editor.settled("slow.mtx");
  await choose(frame, "Task", "eig");
  await choose(frame, "Method", "subspace");
  await frame.getByRole("button", { name: "Options", exact: true }).click();
  await frame.getByRole("textbox", { name: "Count" }).fill("2");
  await frame.getByRole("textbox", { name: "Steps" }).fill("1e9");
  await choose(frame, "Mode", "direct");
  await choose(frame, "Acceleration", "none");
  await choose(frame, "Which", "largest");
  await frame.getByRole("button", { name: "Run", exact: true }).click();
  const history = frame.locator('[data-phase="solving"] .convergence .plot > svg');
  const steps = async () => /over ([\d,]+) steps/.exec(await history.getAttribute("aria-label"))[1];
  const early = await steps();
  await expect.poll(steps).not.toBe(early);
  expect(await frame.locator(".spectrum .axes").textContent()).toContain("Ritz value");
  await frame.getByRole("button", { name: "Cancel" }).click();
});
