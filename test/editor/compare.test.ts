import { expect } from "vitest";
import { laplacianText } from "../support/samples";
import { test } from "./support/fixture";
import { pathPoints } from "./support/inspector";

const rows = (frame) =>
  frame
    .locator(".scores tbody tr")
    .evaluateAll((rows) =>
      rows.map((row) => [...row.cells].map((cell) => cell.textContent.trim())),
    );

test("several methods are overlaid and tabulated, and can be removed", async ({ editor }) => {
  await editor.command("matrixInspector.svd", "kahan-30.csv");
  const frame = await editor.settled("kahan-30.csv");
  await frame.getByRole("button", { name: /^Compare/ }).click();
  await editor.pickSeveral("zero-shift-qr", "dqds");
  await expect.poll(() => frame.locator(".scores .remove button").count()).toBe(2);
  await editor.settled("kahan-30.csv");

  const [own, ...rivals] = await rows(frame);
  expect(own[5]).toBe("reference");
  expect(rivals.map(([label]) => label)).toEqual(["Zero-shift QR", "Differential qd with shifts"]);
  for (const [, time, iterations, checks, , difference] of rivals) {
    expect(time).toMatch(/\d m?s/);
    expect(iterations).toMatch(/^[1-9][\d,]* (Zero-shift sweeps|dqds transforms)$/);
    expect(checks).toMatch(/^(\d+) of \1 passed$/);
    expect(Number(difference.replace("−", "-"))).toBeLessThan(1e-8);
  }
  const curves = await Promise.all(
    [1, 2, 3].map((nth) => pathPoints(frame, `.compare-spectra .layer:nth-child(${nth}) .curve`)),
  );
  expect(curves[0]).toHaveLength(30);
  expect(curves).toEqual([curves[0], curves[0], curves[0]]);
  expect(await frame.locator(".compare-histories .legend").innerText()).toMatch(
    /Zero-shift QR.*Differential qd/s,
  );

  await frame.getByRole("button", { name: "Remove Zero-shift QR" }).click();
  await expect.poll(async () => (await rows(frame)).length).toBe(2);
  await frame.getByRole("button", { name: "Close Comparison" }).click();
  await frame.locator(".compare").waitFor({ state: "detached" });
});

test("two selected matrices are compared value by value", async ({ editor }) => {
  const before = editor.write("before.json", "[[10, 0], [0, 2]]");
  const after = editor.write("after.json", "[[9, 0], [0, 1]]");
  const compared = editor.command("matrixInspector.compareMatrices", before, after);
  await editor.pick("Compute SVD");
  await compared;
  const frame = await editor.settled(before);
  await expect
    .poll(async () => (await rows(frame)).map((row) => [row[0], row[5]]))
    .toEqual([
      [before, "reference"],
      [after, "0.5"],
    ]);
  const plot = frame.locator(".compare-differences");
  const [first] = await pathPoints(frame, ".compare-differences .dots");
  await plot.locator(".probe").hover({ position: first });
  expect(await plot.getByRole("tooltip").innerText()).toMatch(/Index 1\s+after.json: 0.1$/);
});

test("a rival that cannot be read is listed with the cause", async ({ editor }) => {
  await editor.command("matrixInspector.svd", editor.write("whole.mtx", laplacianText(3)));
  const torn = editor.write("torn.mtx", laplacianText(3).replace("2 2 2", "2 2 oops"));
  await editor.command("matrixInspector.compareMatrices", "whole.mtx", torn);
  const frame = await editor.settled("whole.mtx");
  expect(await frame.locator(".scores .remark").innerText()).toContain("oops");
});
