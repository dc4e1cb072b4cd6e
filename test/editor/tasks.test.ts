import { expect } from "vitest";
import { CRAWLING, crawlingPair, laplacianText, laplacianValues } from "../support/samples";
import { test } from "./support/fixture";
import { listedValues } from "./support/inspector";

const closeTo = (values) => values.map((value) => expect.closeTo(value, 12));
const menuItems = async (editor) => {
  const labels = editor.page.locator(".monaco-menu .action-label[aria-label]");
  await labels.first().waitFor();
  return labels.allTextContents();
};
const run = (frame) => frame.getByRole("button", { name: "Run", exact: true }).click();

test("the context menu offers tasks only on files that can hold a matrix", async ({ editor }) => {
  const ours = ["Compute SVD", "Compute Eigenvalues", "Inspect Matrix", "More Matrix Tasks"];
  await editor.rightClickInExplorer(editor.write("notes.md", "# Notes"));
  expect((await menuItems(editor)).filter((item) => ours.includes(item))).toEqual([]);
  await editor.page.keyboard.press("Escape");

  await editor.rightClickInExplorer("kahan-30.csv");
  const direct = await menuItems(editor);
  expect(direct.filter((item) => ours.includes(item))).toEqual(ours);
  expect(direct).not.toContain("Solve");
  await editor.chooseFromMenu("More Matrix Tasks");
  await expect
    .poll(() => menuItems(editor))
    .toEqual(expect.arrayContaining(["Run Method…", "Solve", "Generalized Eigenvalues"]));
});

test("Compute Eigenvalues gives complex values", async ({ editor }) => {
  const name = editor.write("turn.json", "[[1, -2], [2, 1]]");
  await editor.rightClickInExplorer(name, "Compute Eigenvalues");
  const frame = await editor.settled(name);
  const texts = await frame.locator(".value-list .value").allTextContents();
  const parts = texts.map((text) => text.match(/[+-]?[\d.]+/g).map(Number));
  expect(parts).toEqual([closeTo([1, -2]), closeTo([1, 2])]);
  expect(await frame.locator(".spectrum").textContent()).toContain("Imaginary part");
});

test("Solve takes two files selected in the Explorer", async ({ editor }) => {
  const files = [
    editor.write("aa.json", "[[2, 1], [1, 3]]"),
    editor.write("ab.json", "[[4, 5], [7, 0]]"),
  ];
  await editor.selectInExplorer(...files);
  await editor.explorerItem(files[0]).click({ button: "right" });
  await editor.chooseFromMenu("More Matrix Tasks", /^Solve$/);
  const frame = await editor.settled(files[0]);
  await expect.poll(() => listedValues(frame)).toEqual(closeTo([1, 2, 3, -1]));
  expect(await frame.locator(".spectrum .legend").innerText()).toMatch(/Column 1\s+Column 2/);
  expect(await frame.locator("header h2").innerText()).toBe(files[1]);
});

test("Generalized Eigenvalues asks for the second matrix", async ({ editor }) => {
  const stiffness = editor.write("stiffness.json", "[[6, 0], [0, 20]]");
  const mass = editor.write("mass.json", "[[2, 0], [0, 4]]");
  const finished = editor.command("matrixInspector.geig", stiffness);
  await editor.pick(mass);
  await finished;
  expect(await listedValues(await editor.settled(stiffness))).toEqual(closeTo([3, 5]));
});

test("Run Method… lists what fits, and a method that no longer does is refused", async ({
  editor,
}) => {
  const name = editor.write("changing.json", "[[2, 1], [1, 2]]");
  const picked = editor.command("matrixInspector.runMethod", name);
  await editor.pick("Bisection and inverse iteration", "eig · bisection");
  await picked;
  const frame = await editor.settled(name);
  expect(await listedValues(frame)).toEqual(closeTo([1, 3]));

  editor.write(name, "[[2, 1], [5, 2]]");
  await frame.getByRole("button", { name: "Run Again" }).click();
  const refusal = await frame.getByRole("alert").innerText();
  const [, fitting] = /^bisection cannot take .* These methods fit it: (.*)\.$/.exec(refusal);

  const dismissed = editor.command("matrixInspector.runMethod", name);
  const widget = editor.page.locator(".quick-input-widget");
  await widget.locator(".quick-input-box input").fill("eig · ");
  const offered = async () =>
    (await widget.locator(".label-description").allTextContents())
      .filter((text) => text.startsWith("eig · "))
      .map((text) => text.slice("eig · ".length));
  await expect.poll(async () => (await offered()).length).toBeGreaterThan(0);
  expect(fitting.split(", ")).toEqual(expect.arrayContaining(await offered()));
  await editor.page.keyboard.press("Escape");
  await dismissed;
});

test("a subset says that it is one, and offers more, the smallest or the nearest", async ({
  editor,
}) => {
  const all = laplacianValues(9);
  await editor.command("matrixInspector.svd", editor.write("nine.mtx", laplacianText(9)));
  const frame = await editor.settled("nine.mtx");
  const shows = (values) => expect.poll(() => listedValues(frame)).toEqual(closeTo(values));
  const verdict = frame.locator(".verdict");
  await frame.getByRole("button", { name: "Options", exact: true }).click();
  await frame.getByRole("textbox", { name: "Count" }).fill("2");
  await frame.getByRole("combobox", { name: "Which" }).selectOption("largest");
  await run(frame);
  await shows(all.slice(0, 2));
  expect(await verdict.innerText()).toContain(
    "Only 2 of the 9 singular values are shown: the largest.",
  );

  await verdict.getByRole("button", { name: "Smallest" }).click();
  await shows(all.slice(7));
  await verdict.getByRole("textbox").fill("2.1");
  await verdict.getByRole("textbox").press("Enter");
  await shows(all.slice(3, 5));
  await verdict.getByRole("button", { name: "More" }).click();
  await shows(all.slice(2, 6));

  const near = frame.getByRole("textbox", { name: "Near", exact: true });
  expect(await near.inputValue()).toBe("2.1");
  await near.fill("two");
  await near.press("Enter");
  expect(await frame.getByRole("alert").innerText()).toContain("must be a finite number");
});

test("Stop is offered by a method that can, and keeps what it has reached", async ({ editor }) => {
  const files = crawlingPair().map((text, at) => editor.write(`fit-${at}.json`, text));
  await editor.command("matrixInspector.procrustes", ...files);
  const frame = await editor.settled(files[0]);
  await frame.getByRole("combobox", { name: "Method" }).selectOption("flip-flop");
  await frame.getByRole("button", { name: "Options", exact: true }).click();
  await frame.getByRole("combobox", { name: "Left" }).selectOption(CRAWLING.left);
  await frame.getByRole("combobox", { name: "Right" }).selectOption(CRAWLING.right);
  await frame.getByRole("textbox", { name: "Tolerance" }).fill(String(CRAWLING.tolerance));
  await frame.getByRole("textbox", { name: "Cycles" }).fill("1e9");
  await run(frame);
  await frame.getByRole("button", { name: "Stop" }).click();
  await frame.getByText("stopped before it converged").waitFor();
  expect(await listedValues(frame)).toHaveLength(1);
});
