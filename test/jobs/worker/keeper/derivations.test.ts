import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterEach, expect, onTestFinished, test } from "vitest";
import { readMatrix } from "../../../../src/formats/read";
import { solve } from "../../../../src/jobs/solve";
import { Derivations } from "../../../../src/jobs/worker/keeper/derivations";
import { Holdings } from "../../../../src/jobs/worker/keeper/holdings";
import { answerPictureQueries } from "../../../../src/jobs/worker/queries/pictures";
import { save } from "../../../../src/jobs/worker/keeper/save";
import { laplacianText } from "../../../support/samples";

const INPUT = { input: 0 };
const COMPLEX = '[["1+2j", 3, 0], [4, "5-1j", "2j"], [0, 1, 7], [2, "1j", 1]]';
let derived;

async function hold(text, request?) {
  const holdings = new Holdings();
  await holdings.read([{ name: "A", text }]);
  if (request) holdings.hold(solve(request, holdings.inputs));
  derived = new Derivations(holdings, resolve("dist/analyst.js"));
  return { holdings, queries: answerPictureQueries(derived) };
}

afterEach(() => derived.forgetAll());

test("a tile does not wait for the statistics, which can be cancelled and asked again", async () => {
  const { queries } = await hold(laplacianText(50));
  const statistics = queries.statistics(INPUT);
  const all = { start: 0, end: 50 };
  const request = { subject: INPUT, rows: all, cols: all, cells: [9, 9], colouring: "sign" };
  expect(await Promise.race([statistics, queries.pattern(request)])).toHaveProperty("shades");
  derived.forgetAll();
  await expect(statistics).rejects.toThrow("Cancelled");
  const rank = expect.objectContaining({ name: "structural-rank", value: 50 });
  expect(await queries.statistics(INPUT)).toContainEqual(rank);
});

test("a truncation of a complex matrix leaves the dropped singular values", async () => {
  const { holdings, queries } = await hold(COMPLEX, { task: "svd", vectors: true });
  for (let rank = 0; rank <= 3; rank++) {
    const dropped = Math.hypot(...holdings.result.values.re.slice(rank));
    expect((await queries.truncation({ rank })).error).toBeCloseTo(dropped, 12);
  }
  const whole = await derived.matrix({ rank: 3, part: "approximation" });
  expect([...whole.im]).toEqual(
    [...holdings.inputs[0].matrix.im].map((x) => expect.closeTo(x, 12)),
  );
  await expect(queries.truncation({ rank: 4 })).rejects.toThrow("Only 3 singular vectors");
});

test("a factor is saved bit for bit in each format, and replaces no file unasked", async () => {
  const { holdings } = await hold(COMPLEX, { task: "svd", vectors: true });
  const folder = mkdtempSync(join(tmpdir(), "factors-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const write = (factor, path, overwrite) =>
    save({ content: { matrix: { factor } }, path, overwrite }, holdings, derived);
  for (const name of ["U.mtx", "U.json", "U.csv", "U.npy"]) {
    const path = join(folder, name);
    await write("U", path, false);
    await expect(write("V", path, false)).rejects.toThrow("already exists");
    expect((await readMatrix({ name, path })).matrix).toEqual(holdings.result.factors.U);
    const before = readFileSync(path);
    await write("V", path, true);
    expect(readFileSync(path)).not.toEqual(before);
  }
});

test("a matrix too large for the clipboard is refused", async () => {
  const { queries } = await hold(laplacianText(1001));
  await expect(queries.text(INPUT)).rejects.toThrow("Save them instead");
});
