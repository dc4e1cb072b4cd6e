/** The npm package and the .vsix, made from a copy of the checkout and opened outside it. */
import { execSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { afterAll, beforeAll, describe, expect, test } from "vitest";

const COPIED = [
  ...["src", "webview", "scripts", "docs", "media", "package.json", "tsconfig.json"],
  ...["README.md", "LICENSE", ".gitignore", ".npmignore", ".vscodeignore"],
  // These spare the copy from compiling the kernels again.
  ...["dist/kernels.hash", "dist/kernels.wasm", "dist/kernels-fused.wasm"],
];

const folder = fs.mkdtempSync(join(tmpdir(), "matrix-inspector-"));
const [checkout, consumer] = [join(folder, "checkout"), join(folder, "consumer")];

// What an outer npm has set would steer the inner one back to this project.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name)),
);
const shell = (line, cwd = consumer) =>
  execSync(line, { cwd, env, encoding: "utf8", stdio: "pipe", timeout: 100_000 });
const write = (name, text) => fs.writeFileSync(join(consumer, name), text);

beforeAll(() => {
  for (const path of COPIED) fs.cpSync(path, join(checkout, path), { recursive: true });
  fs.symlinkSync(resolve("node_modules"), join(checkout, "node_modules"), "junction");
  fs.mkdirSync(consumer);
  write("package.json", "{}");
  const [{ filename }] = JSON.parse(shell("npm pack --json --foreground-scripts=false", checkout));
  shell(`npm install --offline --no-audit ../checkout/${filename}`);
}, 120_000);

afterAll(() => fs.rmSync(folder, { recursive: true }));

describe("the npm package", () => {
  test("holds the command, the library, the docs and the notices, and needs no other", () => {
    const list = (path) => fs.readdirSync(join(consumer, "node_modules", path)).sort();
    expect(list(".").filter((name) => name[0] !== ".")).toEqual(["matrix-inspector"]);
    expect(list("matrix-inspector").join(" ")).toBe("LICENSE README.md dist docs package.json");
    expect(list("matrix-inspector/dist").join(" ")).toBe(
      "THIRD-PARTY-NOTICES.txt catalogue.json cli.js declarations kernels-fused.wasm " +
        "kernels.wasm library-thread.js library.js pool-thread.js",
    );
  });

  test("installs the command", () => {
    write("A.csv", "3,0\n0,4\n");
    const { values } = JSON.parse(shell("npx --offline matrix-inspector svd A.csv --json"));
    expect(values).toEqual([4, 3]);
  });

  test("runs the example in its docs, and lets the process end", () => {
    const page = fs.readFileSync("docs/library.md", "utf8");
    const [, example] = /```js\n(.*?)```/s.exec(page)!;
    write("example.mjs", example);
    fs.cpSync("media/samples/plate-144.mtx", join(consumer, "plate-144.mtx"));
    expect(shell("node example.mjs")).toBe(/```text\n(.*?)```/s.exec(page)![1]);
  });

  test("can be required", () => {
    const script = "require('matrix-inspector').runTask('svd', [3, 4]).then((r) => r.values.re[0])";
    expect(Number(shell(`node -e "${script}.then(String).then(console.log)"`))).toBeCloseTo(5, 14);
  });

  test("has types that a strict project accepts, in either kind of module", () => {
    const program = `
      import { RefusalError, type Result, readMatrix, runTask, toRows } from "matrix-inspector";
      export async function solve(signal: AbortSignal): Promise<number[][] | undefined> {
        const result: Result = await runTask("solve", await readMatrix("A"), { b: [1], signal });
        // @ts-expect-error
        await runTask("svd", [[1]], { which: "least" });
        return result.factors?.X && toRows(result.factors.X);
      }
      export const lineOf = (error: unknown) => error instanceof RefusalError && error.line;`;
    for (const name of ["program.mts", "program.cts"]) write(name, program);
    const compiler = `node "${resolve("node_modules/typescript/bin/tsc")}"`;
    const flags = "--noEmit --strict --module node16 --skipDefaultLibCheck";
    expect(shell(`${compiler} ${flags} program.mts program.cts`)).toBe("");
  });
});

describe("the .vsix", () => {
  let files;
  const textOf = (name) => strFromU8(files[`extension/${name}`]);
  const path = join(folder, "extension.vsix");

  beforeAll(() => {
    const pack = `import("./scripts/editor/vsix.mjs").then((vsix) => vsix.packExtension({ out: ${JSON.stringify(path)} }))`;
    fs.writeFileSync(join(checkout, "pack.mjs"), pack);
    shell("node pack.mjs", checkout);
    files = unzipSync(fs.readFileSync(path));
  }, 120_000);

  test("is under 3 MB, with each script that another starts and no other", () => {
    expect(fs.statSync(path).size).toBeLessThan(3e6);
    const scripts = Object.keys(files).flatMap(
      (name) => /dist\/([\w-]+\.js)$/.exec(name)?.[1] ?? [],
    );
    const text = ["package.json", ...scripts.map((name) => `dist/${name}`)].map(textOf).join();
    const named = [...text.matchAll(/(?:__dirname, "|path\("|"dist\/|"\.\/dist\/)([\w-]+\.js)"/g)];
    const npmOnly = ["cli.js", "library.js"];
    expect(new Set(named.map(([, name]) => name))).toEqual(new Set([...scripts, ...npmOnly]));
    expect(Object.keys(files).filter((name) => /\.(map|ts)$/.test(name))).toEqual([]);
  });

  test("quotes the licences of what is bundled", () => {
    const notices = textOf("dist/THIRD-PARTY-NOTICES.txt");
    for (const name of ["@vscode/codicons", "preact", "d3-scale", "valibot"]) {
      expect(notices).toContain(`\n${name} `);
    }
    expect(notices).toContain("Creative Commons Attribution 4.0 International Public License");
    expect(notices).not.toContain("\nvitest ");
  });

  test("has a README with no link or picture that VS Code cannot follow", () => {
    expect(textOf("readme.md")).toContain("# Matrix Inspector");
    expect(textOf("readme.md")).not.toMatch(/\]\((?!https:|#)/);
  });
});
