/** The npm package, made from a copy of the build and installed outside the checkout. */
import { execSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import manifest from "../../package.json";
import { writeDeclarations } from "../../scripts/declarations.mjs";

const COPIED = ["dist", "docs", "scripts", "README.md", "LICENSE", ".gitignore", ".npmignore"];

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
  writeDeclarations();
  for (const path of COPIED) fs.cpSync(path, join(checkout, path), { recursive: true });
  // Without its scripts, npm does not build it again.
  fs.writeFileSync(join(checkout, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  fs.mkdirSync(consumer);
  write("package.json", "{}");
  const [{ filename }] = JSON.parse(shell("npm pack --json", checkout));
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
    const command = join("node_modules", ".bin", "matrix-inspector");
    const { values } = JSON.parse(shell(`${command} svd A.csv --json`));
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
