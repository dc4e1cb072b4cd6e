import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { toFull, toSparse } from "../../src/engine/matrix/sparse";
import { FileExists, writeAtomically } from "../../src/formats/write/atomic";
import { toBytes, toText } from "../../src/formats/write/chunks";
import { encodeMatrix, formatOfPath, MATRIX_FORMATS } from "../../src/formats/write/encode";
import { fromRows } from "../support/rows";
import { matrices, read, temporaryFolder } from "./support";

const isTable = (format) => format.endsWith("sv");

test.each(MATRIX_FORMATS)("writing and then reading %s is the identity", async (format) => {
  const property = fc.asyncProperty(matrices(isTable(format) ? 1 : 0), async (matrix) => {
    const found = await read(toBytes(encodeMatrix(matrix, format)), { name: `a.${format}` });
    expect(found.matrix).toEqual(format === "mtx" || format === "json" ? matrix : toFull(matrix));
  });
  await fc.assert(property, { seed: 5, numRuns: 300 });
});

test.each(["csv", "tsv", "json"])("labels of any kind survive in %s", async (format) => {
  const awkward = [
    "=1+1",
    "007",
    "a,b",
    "1;2",
    'say "x"',
    "two\nlines",
    "'",
    "",
    "NaN",
    "id",
    "#",
    "é",
  ];
  const labels = fc.option(
    fc.array(fc.constantFrom(...awkward, "plain"), { minLength: 2, maxLength: 2 }),
    { nil: undefined },
  );
  const matrix = fromRows(JSON.parse("[[1,2.5],[2,4]]"));
  const property = fc.asyncProperty(labels, labels, async (rowLabels, columnLabels) => {
    const found = await read(toBytes(encodeMatrix(matrix, format, { rowLabels, columnLabels })));
    expect([found.matrix, found.rowLabels, found.columnLabels]).toEqual([
      matrix,
      rowLabels,
      columnLabels,
    ]);
  });
  await fc.assert(property, { seed: 6, numRuns: 400 });
});

test("a spreadsheet takes no label for a formula, number or date", () => {
  const columnLabels = ["=A1", "@x", "-1", "007", "MARCH1", "mass"];
  const text = toText(encodeMatrix(fromRows([[1, 2, 3, 4, 5, 6]]), "csv", { columnLabels }));
  expect(text).toBe(`"'=A1","'@x","'-1","'007","'MARCH1","mass"\n1,2,3,4,5,6\n`);
});

test("refuses an unknown extension, and a huge sparse matrix as a table", () => {
  expect(() => formatOfPath("a.xlsx")).toThrow(/names no format/);
  const huge = { ...toSparse(fromRows([[1]])), rows: 1e9 };
  expect(() => encodeMatrix(huge, "csv")).toThrow(/keep it sparse/);
});

test("replaces a file only when asked", async () => {
  const folder = temporaryFolder();
  const path = join(folder, "a");
  await writeAtomically(path, ["first"]);
  await expect(writeAtomically(path, ["second"])).rejects.toBeInstanceOf(FileExists);
  expect(readFileSync(path, "utf8")).toBe("first");
  await writeAtomically(path, ["third"], { overwrite: true });
  expect([readFileSync(path, "utf8"), readdirSync(folder)]).toEqual(["third", ["a"]]);
});

test("spares a file that appears during the write", async () => {
  const path = join(temporaryFolder(), "a");
  function* overtaken() {
    writeFileSync(path, "theirs");
    yield "ours";
  }
  await expect(writeAtomically(path, overtaken())).rejects.toBeInstanceOf(FileExists);
  expect(readFileSync(path, "utf8")).toBe("theirs");
});

test("a write that fails leaves the old file and nothing else", async () => {
  const folder = temporaryFolder();
  const path = join(folder, "a");
  writeFileSync(path, "old");
  function* failing() {
    yield "x".repeat(1e6);
    throw new Error("failed");
  }
  await expect(writeAtomically(path, failing(), { overwrite: true })).rejects.toThrow("failed");
  expect([readFileSync(path, "utf8"), readdirSync(folder)]).toEqual(["old", ["a"]]);
  await expect(writeAtomically(join(folder, "no", "a"), [])).rejects.toThrow(/no such/);
  await expect(writeAtomically(folder, [], { overwrite: true })).rejects.toThrow(/folder/);
});
