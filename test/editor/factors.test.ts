import { existsSync, readFileSync } from "node:fs";
import { expect } from "vitest";
import { laplacianText, laplacianValues } from "../support/samples";
import { test } from "./support/fixture";
import { drawnPattern, listedValues, pathPoints, terms } from "./support/inspector";

const panel = (frame, name) => frame.getByRole("region", { name, exact: true });
const openTab = (frame, name) => frame.getByRole("tab", { name }).click();
const clipboard = (editor) => editor.evaluate(({ env }) => env.clipboard.readText());

/** Answers the list of formats, and the save dialog that follows. */
async function answerDialog(editor, format, file) {
  await editor.pick(format);
  await editor.answerSaveDialog(file);
}

async function saveAs(editor, button, format, file) {
  await button.click();
  await answerDialog(editor, format, file);
  await expect.poll(() => existsSync(editor.path(file))).toBe(true);
  return readFileSync(editor.path(file));
}

test("a factorization shows its factors, which can be copied and saved", async ({ editor }) => {
  const file = editor.write("spd.json", "[[4, 2, 0], [2, 5, 2], [0, 2, 10]]");
  await editor.command("matrixInspector.cholesky", file);
  const frame = await editor.settled(file);
  expect(await drawnPattern(frame, 3, 3, ".answer")).toEqual(["#..", "##.", ".##"]);
  expect(await frame.locator(".views h2").allTextContents()).toEqual([
    "L",
    "Pattern",
    "Stages",
    "Pivots",
  ]);

  await panel(frame, "L").getByRole("button", { name: "Copy L" }).click();
  await expect.poll(() => clipboard(editor)).toBe("2\t0\t0\n1\t2\t0\n0\t1\t3\n");
  const button = panel(frame, "L").getByRole("button", { name: "Save L As…" });
  expect(String(await saveAs(editor, button, "CSV", "L.csv"))).toBe("2,0,0\n1,2,0\n0,1,3\n");

  await button.click();
  await answerDialog(editor, "JSON", file);
  await editor.page
    .getByText(/already exists/)
    .first()
    .waitFor();
  await editor.page.keyboard.press("Escape");
  expect(readFileSync(editor.path(file), "utf8")).toContain("[[4, 2, 0]");
});

test("the rank slider shows the approximation and its error", async ({ editor }) => {
  const file = editor.write("scales.json", "[[12, 0, 0], [0, 4, 0], [0, 0, 3]]");
  await editor.command("matrixInspector.svd", file);
  const frame = await editor.settled(file);
  await openTab(frame, "Approximation");
  const errors = () => terms(frame, ".truncation");
  await expect.poll(errors).toMatchObject({ "Error, Frobenius": "5", "Error, 2-norm": "4" });
  await frame.getByRole("slider", { name: "Rank" }).press("ArrowRight");
  await expect.poll(errors).toMatchObject({ "Error, Frobenius": "3", "Relative error": "0.231" });
  const written = (name) => panel(frame, name).locator(".entry-labels text").allTextContents();
  await expect.poll(() => written("Rank 2")).toEqual(["12", "4"]);
  await expect.poll(() => written("Error")).toEqual(["3"]);
});

test("the grid reaches every entry, and holds only those in view", async ({ editor }) => {
  const text = `%%MatrixMarket matrix coordinate complex general
900000 700000 2\n1 1 7 0\n900000 700000 0.1 -2.5\n`;
  await editor.command("matrixInspector.inspect", editor.write("vast.mtx", text));
  const frame = await editor.settled("vast.mtx");
  const grid = frame.getByRole("grid");
  const selected = () => grid.locator('[aria-selected="true"]').innerText();
  await expect.poll(selected).toBe("7");
  await grid.press("Control+End");
  await expect.poll(selected).toBe("0.1 − 2.5i");
  expect(await frame.locator(".exact-entry").innerText()).toContain("Row 900,000, column 700,000");
  expect(await grid.getByRole("gridcell").count()).toBeLessThan(300);
  await grid.press("Control+c");
  await expect.poll(() => clipboard(editor)).toBe("0.1-2.5i");
});

test("plots are saved as SVG and PNG, and the result with its input", async ({ editor }) => {
  await editor.command("matrixInspector.svd", editor.write("bar.mtx", laplacianText(3)));
  const frame = await editor.settled("bar.mtx");
  const camera = (name) => frame.locator(name).getByRole("button", { name: "Save Plot As…" });

  const svg = String(await saveAs(editor, camera(".pattern"), "SVG", "pattern.svg"));
  for (const part of [
    ">Column<",
    ">Magnitude<",
    ">Profile<",
    "data:image/png",
    "<linearGradient",
  ]) {
    expect(svg).toContain(part);
  }
  expect(svg).not.toMatch(/var\(|class=|color\(|RCM/);
  const png = await saveAs(editor, camera(".spectrum"), "PNG", "spectrum.png");
  const curvePixels = await frame.evaluate(async (base64) => {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${base64}` });
    await image.decode();
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    const { buffer } = context.getImageData(0, 0, image.width, image.height).data;
    // The first series' colour in the dark theme, #56b4e9.
    return new Uint32Array(buffer).filter((pixel) => pixel === 0xffe9b456).length;
  }, png.toString("base64"));
  expect(curvePixels).toBeGreaterThan(100);

  const button = frame.getByRole("button", { name: "Save Result As…" });
  await saveAs(editor, button, "Whole result", "kept.matrix-result.json");
  await editor.command("matrixInspector.inspect", "kept.matrix-result.json");
  const reopened = await editor.settled("kept");
  expect(await listedValues(reopened)).toEqual(
    laplacianValues(3).map((x) => expect.closeTo(x, 13)),
  );
  expect(await drawnPattern(reopened, 3, 3)).toEqual(["##.", "###", ".##"]);
});

test("Batch SVD takes the files selected in the Explorer", async ({ editor }) => {
  const texts = ["[[8, 0], [0, 2]]", "[[0, 0, 5], [0, 1, 0]]", "[[3]]"];
  const files = texts.map((text, at) => editor.write(`batch-${at + 1}.json`, text));
  await editor.command("revealInExplorer", files[0]);
  const item = (name) =>
    editor.page.locator(".explorer-folders-view").getByRole("treeitem", { name });
  for (const file of files.slice(1)) await item(file).click({ modifiers: ["ControlOrMeta"] });
  await item(files[0]).click({ button: "right" });
  await editor.chooseFromMenu("More Matrix Tasks", "Batch SVD");
  const frame = await editor.settled(files[0]);

  const dots = await pathPoints(frame, ".batch .every");
  expect([dots.length, new Set(dots.map(({ x }) => x)).size]).toEqual([5, 3]);
  const row = frame.getByRole("row", { name: files[1] });
  await row.waitFor();
  const cells = await row.getByRole("gridcell").allInnerTexts();
  expect(cells.slice(0, 5)).toEqual([files[1], "2 × 3", "5", "1", "5"]);
  expect(cells.at(-1)).toContain("Passed");
  await row.getByRole("gridcell").first().click();
  await expect.poll(() => drawnPattern(frame, 2, 3)).toEqual(["..#", ".#."]);
});
