import { expect } from "vitest";
import { laplacianText } from "../support/samples";
import { test } from "./support/fixture";
import { drawnPattern, terms } from "./support/inspector";

/** The path 1–4–2–5–3, whose best order makes it tridiagonal. */
const SHUFFLED = [
  [2, 0, 0, -1, 0],
  [0, 3, 0, -1, -1],
  [0, 0, 4, 0, -1],
  [-1, -1, 0, 5, 0],
  [0, -1, -1, 0, 600],
];

const colourAt = (frame, x, y) =>
  frame
    .locator(".pattern canvas")
    .evaluate(
      (canvas, [x, y]) => [
        ...canvas.getContext("2d").getImageData(x * canvas.width, y * canvas.height, 1, 1).data,
      ],
      [x, y],
    );

test("the pattern has colours, outlines, statistics and a reordering", async ({ editor }) => {
  const file = editor.write("path.json", JSON.stringify(SHUFFLED));
  await editor.command("matrixInspector.inspect", file);
  const frame = await editor.settled(file);
  const pattern = frame.locator(".pattern");
  const legend = () => pattern.locator(".legend").innerText();
  expect(await drawnPattern(frame, 5, 5)).toEqual(["#..#.", ".#.##", "..#.#", "##.#.", ".##.#"]);
  expect(await legend()).toMatch(/\|entry\|.*1\s+600\s+Band\s+Profile/s);
  await expect
    .poll(() => terms(frame, ".statistics"))
    .toMatchObject({
      "1-norm": "602",
      "Structural rank": "5",
      "Connected components": "1",
      "Empty rows": "0",
      "Numerical symmetry": "100%",
      "Diagonal dominance by rows": "strict",
      Definiteness: "positive definite",
    });

  // (4, 3) is a zero within the profile, and (3, 1) one outside it.
  expect((await colourAt(frame, 0.5, 0.7))[3]).toBeGreaterThan(0);
  expect((await colourAt(frame, 0.1, 0.5))[3]).toBe(0);
  await pattern.getByRole("button", { name: /Outline/ }).click();
  await expect.poll(async () => (await colourAt(frame, 0.5, 0.7))[3]).toBe(0);
  expect(await pattern.locator(".band").count()).toBe(0);

  await pattern.getByLabel("Colour by").selectOption("Sign");
  await expect.poll(legend).toMatch(/Negative\s+Positive/);
  const [positive, negative] = [await colourAt(frame, 0.1, 0.1), await colourAt(frame, 0.7, 0.1)];
  expect([positive[2] > positive[0], negative[2] > negative[0]]).toEqual([true, false]);

  await pattern.getByRole("button", { name: "RCM" }).click();
  await expect.poll(legend).toContain("bandwidth 3 → 1, profile 12 → 8");
  await expect
    .poll(() => drawnPattern(frame, 5, 5))
    .toEqual(["##...", "###..", ".###.", "..###", "...##"]);
  await pattern.locator(".probe").hover();
  await expect
    .poll(() => pattern.getByRole("tooltip").innerText())
    .toMatch(/Row 3, column 3\s+3\s+originally at \(2, 2\)/);
});

test("the pattern zooms and pans down to single entries", async ({ editor }) => {
  await editor.command("matrixInspector.inspect", editor.write("long.mtx", laplacianText(4001)));
  const frame = await editor.settled("long.mtx");
  const pattern = frame.locator(".pattern");
  const probe = pattern.locator(".probe");
  const hint = () => pattern.getByRole("tooltip").innerText();
  await probe.hover();
  await expect
    .poll(hint)
    .toMatch(/^Rows [\d,]+–[\d,]+, columns .*\d+ nonzeros, the largest\s+2\s/s);

  for (let step = 0; step < 10; step++) await probe.press("+");
  await expect.poll(hint).toMatch(/^Row 2,001, column 2,001\s+2$/);
  const labels = () => pattern.locator(".entry-labels text").allTextContents();
  await expect.poll(labels).toEqual(["2", "−1", "−1", "2", "−1", "−1", "2"]);

  const { x, y, width, height } = await probe.boundingBox();
  const { mouse } = editor.page;
  await mouse.down();
  await mouse.move(x + width / 4, y + height / 2, { steps: 3 });
  await mouse.up();
  await probe.hover();
  await expect.poll(hint).toMatch(/^Row 2,001, column 2,002\s+-1$/);

  await probe.press("0");
  await expect.poll(labels).toEqual([]);
});
