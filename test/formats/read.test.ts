import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BLOCK_BYTES } from "../../src/formats/input/feed";
import { LIMITS } from "../../src/formats/limits";
import { FormatError } from "../../src/formats/source";
import { fixture, read, refusalOf, rowsOf, temporaryFolder } from "./support";

const A = JSON.parse("[[1.5,-2],[30,4]]");
const BANNER = "%%MatrixMarket matrix";
const SAMPLES = {
  mtx: `${BANNER} coordinate real general\n% café\n2 2 4\n1 1 1.5\n2 1 3e1\n1 2 -2\n2 2 4\n`,
  json: '{"name": "café", // note\n"A": [[1.5, -2],\n[3e1, 4]]}\n',
  csv: "café,b\n1.5,-2\n3e1,4\n",
  literal: "% café\nA = [1.5 -2\n3e1 4];\n",
};
const SAVINGS = {
  "a byte-order mark": (text) => Buffer.from(`\uFEFF${text}`),
  "UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "big-endian UTF-16 with no mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "a legacy code page": (text) => Buffer.from(text, "latin1"),
  "CR LF and Ctrl-Z": (text) => Buffer.from(`${text.replaceAll("\n", "\r\n")}\x1a`),
  "bare CR": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "no last line end": (text) => Buffer.from(text.trimEnd()),
  gzip: (text) => gzipSync(text),
};

describe.each(Object.entries(SAMPLES))("%s", (_, text) => {
  test.each(Object.entries(SAVINGS))("is read with %s", async (_, save) => {
    expect(await rowsOf(save(text))).toEqual(A);
  });
});

test("decodes comments in a legacy code page", async () => {
  expect((await read(Buffer.from(SAMPLES.mtx, "latin1"))).comments).toEqual(["café"]);
});

test.each([
  [`${BANNER} array real general\r\n%`, "\r\n2 2\r\n1.5\r\n3e+1\r\n-2\r\n4\r\n", "x"],
  ['{"A": //', '\r\n[[1.5, /* é */ "\\u002d2"],\r\n[3e+1, 4]]\r\n}\r\n', "x"],
])("reads the same wherever a block ends, and counts lines", async (head, tail, fault) => {
  const line = (head + tail).split("\n").length;
  for (let cut = 0; cut <= tail.length; cut++) {
    const text = head.padEnd(BLOCK_BYTES - cut) + tail;
    expect(await rowsOf(text)).toEqual(A);
    expect((await refusalOf(text + fault)).line).toBe(line);
  }
});

test("reads a labelled table of many blocks", async () => {
  const lines = Array.from({ length: 30_000 }, (_, i) => `"row, ${i}",${i / 7},${-i - 1}`);
  const { matrix, rowLabels } = await read(lines.join("\r\n"));
  expect(rowLabels.every((label, i) => label === `row, ${i}`)).toBe(true);
  const expected = (at) => (at < 30_000 ? at / 7 : 29_999 - at);
  expect(matrix.re.filter((value, at) => value === expected(at))).toHaveLength(60_000);
});

test("reads a literal with megabytes of blanks in and after it", async () => {
  const blanks = " ".repeat(3e6);
  expect(await rowsOf(`A = [1 2${blanks}]${blanks}`)).toEqual([[1, 2]]);
});

test("names why a file cannot be opened", async () => {
  const path = temporaryFolder();
  expect((await refusalOf({ name: "a", path })).message).toMatch(/folder/);
  expect((await refusalOf({ name: "a", path: join(path, "a") })).message).toMatch(/no such file/);
});

function statingSize(packed, size) {
  packed.writeUInt32LE(size, packed.length - 4);
  return packed;
}

const npyOfShape = (shape) =>
  Buffer.from(
    `\x93NUMPY\x01\x00\x76\x00${`{'descr': '<f8', 'fortran_order': False, 'shape': (${shape})}`.padEnd(118)}`,
    "latin1",
  );

test.each([
  [/is empty/, () => " \n"],
  [/binary file/, () => Uint8Array.of(1, 2, 0, 0, 3)],
  [/MATLAB .mat/, () => Buffer.from("MATLAB 5.0 MAT-file")],
  [/cut short/, () => gzipSync(SAMPLES.mtx).subarray(0, -9)],
  [/too large/, () => `${BANNER} coordinate real general\n1000000000 1000000000 1\n1 1 1`],
  [/too many/, () => `${BANNER} array real general\n1000000 1000000\n1`],
  [/far too short/, () => `${BANNER} array real general\n16000 16000\n1`],
  [/far too short/, () => `${BANNER} coordinate real general\n9 9 200000000\n1 1 1`],
  [/too large/, () => '{"shape":[1e9,1e9],"row":[0],"col":[0],"data":[1]}'],
  [/too large/, () => npyOfShape("1000000000, 1000000000")],
  [/ends before/, () => npyOfShape("16000, 16000")],
  [/nesting/, () => "[".repeat(100_000)],
  [/nesting/, () => `A = ${"[".repeat(100_000)}`],
  [/line is over the limit/, () => Buffer.alloc(LIMITS.lineBytes + 1e6, "1")],
  [/expands past/, () => statingSize(gzipSync(Buffer.alloc(4e5), { level: 0 }), 3e8)],
])("refuses with %s", async (cause, content) => {
  expect((await refusalOf(content())).message).toMatch(cause);
});

test("a mutated file gives a matrix or a named error", async () => {
  const originals = [
    ...Object.values(SAMPLES),
    `${BANNER} array complex hermitian\n2 2\n1 0\n2 3\n4 0\n`,
    '{"shape":[2,3],"indptr":[0,2,4],"indices":[0,2,0,1],"data":[1,3,4,"5+1j"]}',
    '{"n":2,"entries":[[0,1,{"re":1,"im":2}]],"b":{"d":[1,2],"e":[3]}}',
    '{"columns":["a"],"index":[0,1],"data":[[1],[null]]}\n{"a":{"x":1},"b":{"x":2}}',
    'Title\n;"a";b\nr;1,5;1.234,5\ns;3%;NA\n\nNote: x',
  ].map((text) => Buffer.from(text));
  originals.push(gzipSync(SAMPLES.csv));
  for (const name of ["plain.npy", "csr.npz"]) originals.push(readFileSync(fixture(name).path));
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('[]{}",;:.-e019 \n')));
  const edit = fc.tuple(fc.nat(), fc.nat(3), fc.array(byte, { maxLength: 2 }));
  const edits = fc.array(edit, { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(
    fc.constantFrom(...originals),
    edits,
    async (original, list) => {
      const bytes = [...original];
      for (const [at, removed, added] of list) bytes.splice(at % bytes.length, removed, ...added);
      const found = await read(Uint8Array.from(bytes)).catch((error) => error);
      if (found instanceof FormatError) return;
      if (found instanceof Error) throw found;
      const { storage, rows, cols, re, colStart } = found.matrix;
      expect(re.length).toBe(storage === "full" ? rows * cols : colStart[cols]);
      expect(found.rowLabels?.length ?? rows).toBe(rows);
      expect(found.columnLabels?.length ?? cols).toBe(cols);
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 3000 });
});
