import { existsSync, readFileSync } from "node:fs";
import { expect } from "vitest";
import { laplacianText, laplacianValues } from "../support/samples";
import { test } from "./support/fixture";
import { drawnPattern, figures, listedValues, pathPoints } from "./support/inspector";

const closeTo = (values) => values.map((value) => expect.closeTo(value, 13));

test("Compute SVD from the Explorer shows values, plots, figures and checks", async ({
  editor,
}) => {
  const exact = laplacianValues(6);
  await editor.rightClickInExplorer(editor.write("rod.mtx", laplacianText(6)), "Compute SVD");
  const frame = await editor.settled("rod.mtx");

  expect(await frame.locator("header").innerText()).toMatch(/6 × 6\s+16 nonzeros.*tridiagonal/s);
  expect(await listedValues(frame)).toEqual(closeTo(exact));
  expect(await figures(frame)).toMatchObject({
    Rank: "6 of 6",
    "Condition number": String(Number((exact[0] / exact[5]).toPrecision(4))),
  });

  const heights = (await pathPoints(frame, ".spectrum .dots")).map(({ y }) => y);
  const share = (list) => list.map((item) => (item - list[0]) / (list[5] - list[0]));
  expect(share(heights)).toEqual(share(exact.map(Math.log)).map((s) => expect.closeTo(s, 2)));
  expect(await drawnPattern(frame, 6, 6)).toEqual([
    "##....",
    "###...",
    ".###..",
    "..###.",
    "...###",
    "....##",
  ]);

  await frame.locator('.trust[data-passed="true"] summary').click();
  const residual = frame.getByRole("row", { name: /Passed\s*Residual/ }).first();
  const [value, bound] = await residual.locator(".amount").allInnerTexts();
  expect(Number(value)).toBeLessThan(Number(bound));
});

test("Compute SVD from the editor opens beside it, and copies its values", async ({ editor }) => {
  await editor.openText(editor.write("pair.json", "[[3, 0],\n [4, 5]]\n"));
  await editor.rightClickInEditor("5", "Compute SVD");
  const frame = await editor.settled("pair.json");
  const values = await listedValues(frame);
  expect(values).toEqual(closeTo([Math.sqrt(45), Math.sqrt(5)]));
  expect(await editor.evaluate(({ window }) => window.tabGroups.all.length)).toBe(2);

  await frame.getByRole("button", { name: "Copy Values" }).click();
  await expect
    .poll(() => editor.evaluate(({ env }) => env.clipboard.readText()))
    .toBe(`${values.join("\n")}\n`);
});

test("the palette takes unsaved text, and Run takes later edits", async ({ editor }) => {
  const replaceText = (text) =>
    editor.evaluate(async ({ window, Range }, text) => {
      const [shown] = window.visibleTextEditors;
      await shown.edit((edit) => edit.replace(new Range(0, 0, 9, 0), text));
    }, text);
  await editor.openText(editor.write("edited.json", "[[1]]"));
  await replaceText("[[2, 0], [0, -7]]");
  await editor.palette("Matrix: Compute SVD");
  const frame = await editor.settled("edited.json");
  expect(await listedValues(frame)).toEqual(closeTo([7, 2]));

  await replaceText("[[3, 4]]");
  await frame.getByRole("button", { name: "Run", exact: true }).click();
  await expect.poll(() => listedValues(frame)).toEqual(closeTo([5]));
});

test("a selection in an untitled script is a matrix", async ({ editor }) => {
  await editor.evaluate(async ({ workspace, window, Selection }) => {
    const content = "import numpy\nA = numpy.array([[0, 12], [35, 0]])\n";
    const shown = await window.showTextDocument(await workspace.openTextDocument({ content }));
    shown.selection = new Selection(1, 16, 1, 34);
  });
  await editor.rightClickInEditor("12", "Compute SVD");
  expect(await listedValues(await editor.settled("Selection in"))).toEqual(closeTo([35, 12]));
});

test("Inspect Matrix solves nothing until a method is run from the toolbar", async ({ editor }) => {
  await editor.rightClickInExplorer(editor.write("beam.mtx", laplacianText(40)), "Inspect Matrix");
  const frame = await editor.settled("beam.mtx");
  expect(await figures(frame)).toMatchObject({ "Lower bandwidth": "1", Profile: "78" });
  expect((await drawnPattern(frame, 40, 40))[2]).toBe(".###".padEnd(40, "."));
  expect(await frame.locator(".spectrum").count()).toBe(0);

  await frame.getByLabel("Task").selectOption("svd");
  await frame.getByLabel("Method", { exact: true }).selectOption("dqds");
  await frame.getByRole("button", { name: "Options" }).click();
  await frame.getByLabel("Vectors", { exact: true }).selectOption("no");
  await frame.getByRole("button", { name: "Run", exact: true }).click();
  await expect
    .poll(async () => (await listedValues(frame))[0])
    .toBeCloseTo(laplacianValues(40)[0], 13);
  expect((await figures(frame)).Method).toMatch(/qd/);
  expect(await frame.getByLabel("Matrix shown").count()).toBe(0);
  expect((await pathPoints(frame, ".convergence .curve")).length).toBeGreaterThan(40);
});

test("Run Method… offers the methods that fit, and runs the one picked", async ({ editor }) => {
  await editor.rightClickInExplorer("hilbert-14.json", "More Matrix Tasks", "Run Method…");
  await editor.pick("svd · zero-shift-qr");
  const frame = await editor.inspector("hilbert-14.json");
  await expect.poll(async () => (await figures(frame)).Method).toBe("Zero-shift QR");
  expect((await listedValues(frame))[0]).toBeCloseTo(1.8305946959203934, 13);
  expect(await frame.getByLabel("Method", { exact: true }).inputValue()).toBe("zero-shift-qr");
});

const illc1033 = `${process.env.MATRIX_CORPUS}/matrices/illc1033.mtx`;

test.skipIf(!existsSync(illc1033))("illc1033 agrees with LAPACK", async ({ editor }) => {
  await editor.command("matrixInspector.svd", editor.copyIn(illc1033));
  const frame = await editor.settled("illc1033.mtx");
  expect(await figures(frame)).toMatchObject({ Rank: "320 of 320", "Condition number": "18,888" });
  expect((await listedValues(frame))[0]).toBeCloseTo(2.14435451, 7);
});

test("a saved result reopens without recomputing, with or without its matrix", async ({
  editor,
}) => {
  const saved = JSON.parse(
    readFileSync("test/formats/fixtures/format-1.matrix-result.json", "utf8"),
  );
  const open = async (name, content) => {
    const path = editor.path(editor.write(name, JSON.stringify(content)));
    await editor.evaluate(
      ({ commands, Uri }, path) => commands.executeCommand("vscode.open", Uri.file(path)),
      path,
    );
    return editor.settled(name);
  };
  const whole = await open("whole.matrix-result.json", { ...saved, values: [3, 0.125] });
  expect(await listedValues(whole)).toEqual([3, 0.125]);
  expect(await drawnPattern(whole, 2, 2)).toEqual([".#", ".."]);
  await whole.getByRole("button", { name: "Run", exact: true }).click();
  await expect.poll(() => listedValues(whole)).toEqual([3, 0]);

  const bare = await open("bare.matrix-result.json", {
    ...saved,
    input: undefined,
    factors: undefined,
  });
  expect(await listedValues(bare)).toEqual([3, 0]);
  expect(await bare.locator(".pattern").innerText()).toContain("saved without its matrix");
});
