import { readFileSync } from "node:fs";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { toRows } from "../support/rows";
import { fixture, partsOf, read, refusalOf, rowsOf } from "./support";

// NumPy 2.4 and SciPy wrote the fixtures, all from this matrix.
const A = JSON.parse("[[1,0,3],[4,5,0]]");
const times = (factor) => A.map((row) => row.map((entry) => factor * entry + 0));
const member = (key) => ({ ...fixture("types.npz"), key });
const plain = readFileSync(fixture("plain.npy").path);

test.each("f8 f4 f2 big i8 i4 i2 i1 u8 u4 u2 u1 fortran".split(" "))("reads %s", async (key) => {
  expect(await rowsOf(member(key))).toEqual(A);
});

test.each(["plain.npy", "csr.npz", "csc.npz", "coo.npz", "dia.npz"])("reads %s", async (name) => {
  expect(await rowsOf(fixture(name))).toEqual(A);
  expect(await rowsOf(readFileSync(fixture(name).path))).toEqual(A);
});

test.each(["c16", "c8"])("reads %s", async (key) => {
  expect(partsOf((await read(member(key))).matrix)).toEqual([A, times(-2)]);
});

test.each(["stack", "fortranStack"])("reads %s", async (key) => {
  expect((await read(member(key))).stack.map(toRows)).toEqual([A, times(-1)]);
});

test("reads flags, a vector, a scalar and the ends of half precision", async () => {
  expect((await rowsOf(member("flags"))).flat()).toEqual([1, 0, 1, 1, 1, 0]);
  expect(await rowsOf(member("vector"))).toEqual([[1], [0], [3]]);
  expect(await rowsOf(member("scalar"))).toEqual([[7]]);
  expect(await rowsOf(member("halves"))).toEqual([[-65504], [2 ** -24], [Infinity]]);
});

test("asks which array of several is meant", async () => {
  expect((await refusalOf(fixture("types.npz"))).keys).toContain("fortran");
});

test("notices a damaged byte in an archive", async () => {
  const bytes = Buffer.from(zipSync({ "a.npy": plain }, { level: 0 }));
  bytes[bytes.indexOf("NUMPY") + 130] ^= 1;
  expect((await refusalOf(bytes)).message).toMatch(/checksum/);
});

test.each([
  [/Python objects/, member("objects")],
  [/structured/, member("records")],
  [/4 dimensions/, member("tensor")],
  [/ends before the 6 entries/, plain.subarray(0, -1)],
  [/More data follow/, Buffer.concat([plain, plain])],
  [/header/, plain.subarray(0, 40)],
  [/archive is damaged/, readFileSync(fixture("csr.npz").path).subarray(0, 500)],
  [/Save the sheet as CSV/, zipSync({ "xl/workbook.xml": new Uint8Array() })],
])("refuses with %s", async (cause, content) => {
  expect((await refusalOf(content)).message).toMatch(cause);
});
