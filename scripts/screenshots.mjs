/**
 * npm run screenshots [-- readme | survey]
 *   readme: the pictures of the README and the walkthrough, from gallery matrices, into media/.
 *   survey: public matrices from MATRIX_CORPUS and a 1 x 1, in each theme and narrow, into screenshots/.
 */
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { openWorkbench, THEMES } from "./editor/workbench.mjs";
import { root, run } from "./programs.mjs";

const PUBLIC = { "bcsstk13.mtx": "eig", "west0479.mtx": "eig", "qc324.mtx": "svd" };
const WIDE = { width: 1440, height: 900 };
/** A 400 px inspector beside the activity bar, tall enough for its first three plots. */
const NARROW = { width: 458, height: 1640 };
/** This picture ends at the edge of a panel. */
const HEIGHTS = { compare: 766 };

const parts = process.argv.length > 2 ? process.argv.slice(2) : ["readme", "survey"];
const editor = await openWorkbench();
try {
  await editor.command("workbench.action.closeSidebar");
  if (parts.includes("readme")) await readme();
  if (parts.includes("survey")) await survey();
  if (editor.errors.length > 0) throw new Error(editor.errors.join("\n"));
} finally {
  await editor.close();
}

async function readme() {
  const show = async (picture, theme, task, recipe, arrange) => {
    await editor.reset();
    await editor.setTheme(theme);
    const file = `${recipe[0]}-${recipe[1]}.mtx`;
    run(
      process.execPath,
      ["dist/cli.js", "gallery", ...recipe, "--out", editor.path(file), "--force"],
      { cwd: root },
    );
    // The second run shows the times of a solver that is warm.
    for (let runs = 0; runs < 2; runs++) await editor.command(`matrixInspector.${task}`, file);
    await arrange?.(await editor.settled(file));
    await shoot(file, join("media", `${picture}.png`), {
      ...WIDE,
      height: HEIGHTS[picture] ?? WIDE.height,
    });
  };
  await show("svd", "dark", "svd", ["kahan", "120"]);
  await show("pattern", "light", "inspect", ["plate", "400"]);
  await show("eigenvalues", "dark", "eig", ["grcar", "100"], async (frame) => {
    await frame.getByRole("button", { name: "Overlays" }).click();
    await frame.getByRole("checkbox", { name: /Pseudospectra/ }).check();
    await editor.page.keyboard.press("Escape");
  });
  await show(
    "compare",
    "light",
    "svd",
    ["random-graded", "60", "--set", "grading=columns", "--set", "decades=20"],
    async (frame) => {
      await frame.getByRole("button", { name: /^Compare/ }).click();
      await editor.pickSeveral("divide-conquer", "bidiagonal-qr");
      await frame.locator(".compare").waitFor();
    },
  );
}

async function survey() {
  const corpus = process.env.MATRIX_CORPUS;
  if (!corpus) console.warn("MATRIX_CORPUS is not set, so the public matrices are left out.");
  const tasks = { ...(corpus && PUBLIC), [editor.write("one.json", "[[42]]")]: "svd" };
  mkdirSync(join(root, "screenshots"), { recursive: true });
  for (const [file, task] of Object.entries(tasks)) {
    const path = (look) => join("screenshots", `${file.split(".")[0]}-${look}.png`);
    await editor.command("workbench.action.closeAllEditors");
    if (file in PUBLIC) editor.copyIn(join(corpus, "matrices", file));
    await editor.command(`matrixInspector.${task}`, file);
    for (const theme of Object.keys(THEMES)) {
      await editor.setTheme(theme);
      await shoot(file, path(theme));
    }
    await editor.setTheme("dark");
    await shoot(file, path("narrow"), NARROW);
  }
}

/** The inspector alone, at rest, with nothing under the pointer or in focus. */
async function shoot(file, path, size = WIDE) {
  const { page } = editor;
  await page.setViewportSize(size);
  await page.mouse.move(0, 0);
  // Nothing signals that a new size or theme has reached the page.
  await page.waitForTimeout(700);
  const frame = await editor.settled(file);
  await frame.evaluate(() => globalThis.document.activeElement?.blur());
  const clip = await (await frame.frameElement()).boundingBox();
  await page.screenshot({ path: join(root, path), clip });
  console.log(path);
}
