import { readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { expect } from "vitest";
import { test } from "./support/fixture";

/** The .vsix that the workbench installed. */
function open(editor) {
  const bytes = readFileSync(join(editor.folder, "..", "extension.vsix"));
  const files = unzipSync(bytes);
  const textOf = (name) => strFromU8(files[`extension/${name}`]);
  return { size: bytes.length, names: Object.keys(files), textOf };
}

test("the .vsix is under 3 MB, with each script that another starts and no other", ({ editor }) => {
  const { size, names, textOf } = open(editor);
  expect(size).toBeLessThan(3e6);
  const scripts = names.flatMap((name) => /dist\/([\w-]+\.js)$/.exec(name)?.[1] ?? []);
  const code = scripts.map((name) => textOf(`dist/${name}`)).join();
  const started = [...code.matchAll(/(?:__dirname, "|path\("|"dist\/)([\w-]+\.js)"/g)];
  expect(new Set(scripts)).toEqual(new Set(["extension.js", ...started.map(([, name]) => name)]));
  expect(names.filter((name) => /\.(map|ts)$/.test(name))).toEqual([]);
});

test("the .vsix quotes the licences of what is bundled", ({ editor }) => {
  const notices = open(editor).textOf("dist/THIRD-PARTY-NOTICES.txt");
  for (const name of ["@vscode/codicons", "preact", "d3-scale", "valibot"]) {
    expect(notices).toContain(`\n${name} `);
  }
  expect(notices).toContain("Creative Commons Attribution 4.0 International Public License");
  expect(notices).not.toContain("\nvitest ");
});

test("the .vsix's README has no link or picture that VS Code cannot follow", ({ editor }) => {
  const readme = open(editor).textOf("readme.md");
  expect(readme).toContain("# Matrix Inspector");
  expect(readme).not.toMatch(/\]\((?!https:|#)/);
});
