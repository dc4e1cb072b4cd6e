import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { NotConverged } from "../../src/engine/errors";
import { methods } from "../../src/jobs/catalogue";
import { gallery } from "../../src/jobs/gallery";
import { runCli } from "../support/cli";
import { copyEntries, installToyTask, wrongEntries } from "../support/toy-task";

const folder = mkdtempSync(join(tmpdir(), "matrix-inspector-"));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const small = file("small.json", "[[0.1, 2], [3, 1e-300]]");
const jsonOf = async (argv, options) => JSON.parse((await runCli(argv, options)).stdout);

describe("a task", () => {
  test("prints one JSON object with the contract's fields", async () => {
    installToyTask({});
    expect(await jsonOf(["toy", small, "--vectors", "--json"])).toMatchObject({
      format: 1,
      task: "toy",
      method: "copy",
      matrix: { rows: 2, cols: 2, nonzeros: 4, nonfinite: 0 },
      values: [0.1, 3, 2, 1e-300],
      factors: { A: JSON.parse(readFileSync(small, "utf8")) },
      checks: { passed: true },
      trace: { stages: expect.any(Array) },
      seconds: { read: expect.any(Number), solve: expect.any(Number), verify: expect.any(Number) },
      warnings: [],
    });
  });

  test("prints a report for people, with a long list abridged", async () => {
    installToyTask({});
    const input = JSON.stringify([Array.from({ length: 100 }, (_, i) => i + 1)]);
    const { status, stdout } = await runCli(["toy", "-", "--vectors"], { input });
    expect(status).toBe(0);
    const parts = ["1 × 100, 100 nonzeros", "It is general.", "Entries (100)", "A (1 × 100)"];
    for (const part of [...parts, "The entries are exact."]) expect(stdout).toContain(part);
    expect(stdout).toMatch(/ 10 +1\.0{15}e\+01\n +⋮\n +96 +9\.60{14}e\+01\n/);
    expect(Math.max(...stdout.split("\n").map((line) => line.length))).toBeLessThanOrEqual(100);
  });

  test("passes its flags on, negative numbers included", async () => {
    const run = vi.fn(copyEntries);
    installToyTask({ run, options: ["a", "b"].map((name) => ({ name, type: "text" })) });
    await runCli(["toy", small, ..."--k 2 --near -1-2i --set a=x=y --set b=-1".split(" ")]);
    const expected = { k: 2, near: { re: -1, im: -2 }, options: { a: "x=y", b: "-1" } };
    expect(run.mock.calls[0][0]).toMatchObject(expected);
  });

  test("that fails its check still prints, and exits with 1", async () => {
    installToyTask({ run: wrongEntries });
    const { status, stdout, stderr } = await runCli(["toy", small, "--json"]);
    expect([status, JSON.parse(stdout).checks.passed]).toEqual([1, false]);
    expect(stderr).toContain("first-entry check failed");
  });

  test.each([
    [new NotConverged(30, 2), "No convergence after 30 steps"],
    [new TypeError("oops"), "Internal error: oops"],
  ])("that throws %s exits with 1 and one line", async (error, cause) => {
    const run = () => {
      throw error;
    };
    installToyTask({ run });
    const { status, stdout, stderr } = await runCli(["toy", small]);
    expect([status, stdout, stderr.split("\n").length]).toEqual([1, "", 2]);
    expect(stderr).toContain(cause);
  });

  test("draws a progress bar on a terminal only, and clears it", async () => {
    vi.useFakeTimers({ toFake: ["performance"] });
    vi.stubEnv("TERM", "xterm");
    onTestFinished(() => void vi.useRealTimers().unstubAllEnvs());
    const run = (problem, observer) => {
      observer.stage("copying");
      vi.advanceTimersByTime(1500);
      observer.progress(0.5);
      return copyEntries(problem, observer);
    };
    installToyTask({ run });
    const { stderr } = await runCli(["toy", small], { terminal: true });
    expect(stderr).toBe(`\r${"█".repeat(12)}${"░".repeat(12)}  50%  1.5 s  copying\x1b[K\r\x1b[K`);
    expect((await runCli(["toy", small])).stderr).toBe("");
  });
});

describe("--out", () => {
  test("saves the whole result with its input, and prints it without them", async () => {
    installToyTask({});
    const out = join(folder, "result.json");
    const printed = await jsonOf(["toy", small, "--vectors", "--json", "--out", out]);
    const { factors, input, ...saved } = JSON.parse(readFileSync(out, "utf8"));
    expect(printed).toEqual(saved);
    expect(factors.A).toHaveLength(2);
    expect(input).toEqual(factors.A);
  });

  test("gives a file that stands for its matrix, and for a factor by key", async () => {
    const out = join(folder, "inverse.json");
    await runCli(["inverse", "-", "--vectors", "--out", out], { input: "[[2, 0], [0, 4]]" });
    expect((await jsonOf(["svd", out, "--json"])).values).toEqual([4, 2]);
    expect((await jsonOf(["svd", out, "--key", "X", "--json"])).values).toEqual([0.5, 0.25]);
    const input = (await runCli(["inverse", out, "--vectors", "--json"])).stdout;
    const { stderr } = await runCli(["svd", "-"], { input });
    expect(stderr).toMatch(/without its matrix.*--key factors\.X\n$/s);
  });

  test("writes a NumPy archive by its extension", async () => {
    installToyTask({});
    await runCli(["toy", small, "--vectors", "--out", join(folder, "result.npz")]);
    expect(readFileSync(join(folder, "result.npz"), "latin1")).toMatch(/^PK.*values\.npy.*A\.npy/s);
  });

  test("is checked before solving, and replaces a file only with --force", async () => {
    const run = vi.fn(copyEntries);
    installToyTask({ run });
    const out = file("precious.json", "precious");
    for (const path of [out, folder, join(folder, "absent", "x.json"), join(out, "x.json")]) {
      const { status, stderr } = await runCli(["toy", small, "--out", path]);
      expect([status, stderr]).toEqual([2, expect.stringContaining(path)]);
    }
    expect([run.mock.calls.length, readFileSync(out, "utf8")]).toEqual([0, "precious"]);
    expect((await runCli(["toy", small, "--out", out, "--force"])).status).toBe(0);
    expect(JSON.parse(readFileSync(out, "utf8")).task).toBe("toy");
  });
});

test.each([
  [[], "Usage:"],
  [["magic", small], "unknown command 'magic'"],
  [["toy"], "missing required argument"],
  [["toy", small, small], "too many arguments"],
  [["toy", small, "--vector"], "Did you mean --vectors?"],
  [["toy", small, "--k", "0"], "at least 1"],
  [["toy", small, "--threads", "two"], "whole number"],
  [["toy", small, "--which", "middle"], "largest, smallest"],
  [["toy", small, "--set", "blocks"], "OPTION=VALUE"],
  [["toy", small, "--method", "magic"], 'no method "magic"'],
  [["solve", small], "'right-hand-side-B'"],
  [["toy", small, "--memory", "1MB"], "needs about 2 MB"],
  [["toy", small, "--key", "A", "--key", "B"], "once for each file"],
  [["toy", join(folder, "absent.mtx")], "absent.mtx: "],
  [["toy", file("nan.json", "[[1, NaN]]")], "nan.json: The entry in row 1, column 2 is NaN"],
  [["toy", file("bad.mtx", "%%MatrixMarkup\n")], "bad.mtx:1: "],
  [["methods", "magic"], 'no task "magic"'],
  [["gallery", "magic", "3"], 'no "magic"'],
  [["gallery", "hilbert", "--out", "x.mtx"], "its order"],
])("refusal %# exits with 2 and names the cause", async (argv, cause) => {
  installToyTask({ memory: () => 2e6 });
  const { status, stdout, stderr } = await runCli(argv);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(cause);
  expect(stderr).not.toMatch(/^\s+at .*:\d+/m);
});

test("control characters never reach the terminal, and JSON keeps them escaped", async () => {
  const hostile = "a\x1b]0;title\x07\r\x9b2J\u202e";
  installToyTask({ run: (...all) => ({ ...copyEntries(...all), warnings: [hostile] }) });
  for (const argv of [["toy", small], ["toy", small, "--json"], ["info", hostile], [hostile]]) {
    const { stdout, stderr } = await runCli(argv);
    expect(stdout + stderr).toContain("]0;title");
    expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Cf}]/u);
  }
  expect((await jsonOf(["toy", small, "--json"])).warnings).toEqual([hostile]);
});

test("a batch is reported matrix by matrix", async () => {
  const { stdout } = await runCli(["batch-svd", "-"], { input: "[[[2, 0, 0]], [[0, 0, 7]]]" });
  expect(stdout).toMatch(/matrix 2 +1 × 3 +value 2 +\d+ sweeps? +condition number 1\n/);
});

test("info describes a matrix that holds NaN", async () => {
  const input = "[[3, NaN], [0, 4]]";
  const info = await jsonOf(["info", "-", "--json"], { input });
  expect(info).toMatchObject({
    format: 1,
    task: "info",
    matrix: { rows: 2, cols: 2, nonzeros: 3, nonfinite: 1, frobenius: 5 },
  });
  expect(info.statistics).toContainEqual(expect.objectContaining({ name: "norm-1", value: 4 }));
  expect((await runCli(["info", "-"], { input })).stdout).toMatch(/NaN or infinite.*Density +75%/s);
});

test("--key picks among several matrices, and a refusal lists them", async () => {
  const input = '{"mass": [[1, 0], [0, 1]], "load": [[1, 2, 3], [4, 5, 6]]}';
  const { status, stderr } = await runCli(["info", "-"], { input });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/--key mass\n +--key load/)]);
  expect((await jsonOf(["info", "-", "--key", "load", "--json"], { input })).matrix.cols).toBe(3);
});

test("methods and --help come from the catalogue", async () => {
  const options = [{ name: "blocks", description: "How many.", type: "integer", default: 4 }];
  installToyTask({ options });
  const listed = await jsonOf(["methods", "--json"]);
  expect(listed).toMatchObject(methods.map(({ task, id }) => ({ task, id })));
  expect((await runCli(["--help"])).stdout).toMatch(/toy +The entries, column by column/);
  for (const line of ["toy --help", "methods toy"]) {
    const { status, stdout } = await runCli(line.split(" "));
    expect(status).toBe(0);
    expect(stdout).toMatch(/copy +Copying.*\n +--set blocks=N\n +How many. Default: 4/);
  }
});

test("--out saves JSON under a matrix's extension, and says so", async () => {
  const out = join(folder, "result.mtx");
  const { status, stderr } = await runCli(["svd", small, "--out", out]);
  expect([status, JSON.parse(readFileSync(out, "utf8")).task]).toEqual([0, "svd"]);
  expect(stderr).toContain("as JSON");
});

test("gallery lists its matrices, and writes them so that they read back", async () => {
  expect(await jsonOf(["gallery", "--json"])).toEqual(gallery);
  expect((await runCli(["gallery", "kahan"])).stdout).toContain("--set angle=X");
  expect((await jsonOf(["gallery", "hilbert", "3", "--json"]))[0]).toEqual([1, 1 / 2, 1 / 3]);
  const argv = ["gallery", "grcar", "9", "--set", "upper=2"];
  const out = join(folder, "grcar.mtx");
  await runCli([...argv, "--out", out]);
  expect(readFileSync(out, "utf8")).toBe((await runCli(argv)).stdout);
  const { matrix } = await jsonOf(["info", out, "--json"]);
  expect(matrix).toMatchObject({ rows: 9, lowerBandwidth: 1, upperBandwidth: 2 });
});
