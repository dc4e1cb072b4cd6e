import { expect, test } from "vitest";
import { toRows } from "../support/rows";
import { partsOf, read, refusalOf, rowsOf } from "./support";

const A = JSON.parse("[[1.5,-2,3],[4,0.005,1234.5]]");

test.each([
  "1.5,-2,3\n4,0.005,1234.5",
  "1.5, -2, 3,\r\n\r\n4, 5e-3, 1234.5,\r\n,,,\r\n",
  '"1.5","-2","3"\n"4","0.5%","1,234.5"',
  "1,5;-2;3\n4;0,005;1.234,5",
  'sep=,\n"1,5",−2,3\n4,"0,005","1 234,5"',
  "1.5\t-2\t3\n4\t.005\t1234.5",
  "# from savetxt\n  1.5D0  -2   3\n  4 0.005   1234.5\n",
  "1,5 -2 3\n4 0,005 1234,5",
  ",,,\n,1.5,-2,3\n,4,0.005,1234.5",
])("reads %j without a warning", async (text) => {
  const { matrix, warnings } = await read(text);
  expect([toRows(matrix), warnings]).toEqual([A, []]);
});

test.each([
  ",a,b,c\nr,1.5,-2.0,3.0\ns,4.0,0.005,1234.5\n",
  "name;a;b;c\nr;1,5;-2,0;3,0\ns;4,0;0,005;1234,5\n",
  '"a" "b" "c"\n"r" 1.5 -2 3\n"s" 4 0.005 1234.5',
  "     a      b     c\nr  1.5 -2.000  3.00\ns  4.0  0.005  1234.5",
  "|   | a | b | c |\n|---|--:|--:|--:|\n| r | 1.5 | -2 | 3 |\n| s | 4 | 0.005 | 1234.5 |",
  'Run 7, second try\n\n"two\nlines",a,b,c\nr,1.5,-2,3\ns,4,0.005,1234.5\n\nSource: lab,,,',
])("finds the labels in %j", async (text) => {
  const found = await read(text);
  expect(found).toMatchObject({ rowLabels: ["r", "s"], columnLabels: ["a", "b", "c"] });
  expect(toRows(found.matrix)).toEqual(A);
});

test.each([
  [",0,1,2\n0,1.5,-2.0,3.0\n1,4.0,0.005,1234.5\n", /line 1 were read as column labels/],
  ["0,1,2\n1.5,-2.0,3.0\n4.0,0.005,1234.5\n", /line 1 were read as column labels/],
  ["     0      1     2\n0  1.5 -2.000  3.00\n1  4.0  0.005  1234.5", /read as row labels/],
  ["id,a,b,c\n17,1.5,-2,3\n23,4,0.005,1234.5", /read as row labels/],
  ["My matrix\n1.5 -2 3\n4 0.005 1234.5", /"My matrix", was skipped as a title/],
  ["A =\n\n 1.5 -2 3\n 4 0.005 1234.5", /title/],
  ["1.5,ok,-2,3,a\n4,ok,0.005,1234.5,b", /Column 2 holds words/],
  ["1.5,-2,3\n,,\n4,0.005,1234.5", /Empty rows/],
])("says what it assumed of %j", async (text, warning) => {
  const { matrix, warnings } = await read(text);
  expect([toRows(matrix), warnings.join(" ")]).toEqual([A, expect.stringMatching(warning)]);
});

test.each([
  "(1+0j),(2-3j)",
  " (1.0e+00+0.0e+00j)  (2.0e+00-3.0e+00j)",
  "1 + 0i   2 - 3i",
  "1;2,0-3,0i",
])("reads complex %j", async (text) => {
  expect(partsOf((await read(text)).matrix)).toEqual([[[1, 2]], [[0, -3]]]);
});

test("reads one column, one row, and missing values as NaN", async () => {
  expect(await rowsOf("x\n1.5\n2")).toEqual([[1.5], [2]]);
  expect(await rowsOf("0 1 2")).toEqual([[0, 1, 2]]);
  expect((await rowsOf("1,NA\n#N/A,inf")).flat()).toEqual([1, NaN, NaN, Infinity]);
});

test("keeps a row whose label looks like a comment", async () => {
  const { rowLabels } = await read("a,1,2\n% growth,3,5\n# note\nb,5,6");
  expect(rowLabels).toEqual(["a", "% growth", "b"]);
});

test("learns the decimal mark from a row far below the first", async () => {
  const rows = await rowsOf(`${"1;2\n".repeat(500)}1,5;2\n3;1.250\n`);
  expect(rows.slice(-2).flat()).toEqual([1.5, 2, 3, 1250]);
});

test.each([
  ["1,2\n3,4\n5", 3, /Row 3 has 1 entry, but the first has 2/],
  ["1,2\n3,4,5", 2, /Row 2 has 3 entries/],
  ["1,,3\n4,5,6", 1, /row 1, column 2 is empty/],
  [",2,3\n4,5,6\n7,8,9", 1, /row 1, column 1 is empty/],
  ["1,x\n3,4", 1, /"x" in row 1, column 2/],
  ["1,2\nx,4\n5,6", 2, /"x" in row 2, column 1/],
  ["1\n2\nthree", 3, /"three"/],
  ["1,234\t5\n6\t7", 1, /decimal comma or a thousands separator/],
  ["1,5;2\n2.5;3", 2, /does not fit the decimal comma/],
  ["1 2\nColumns 3 through 4 now\n3 4", 2, /interrupts/],
  ["   1.0e+03 *\n\n 1.5 2.5\n 3.5 4.5", 1, /"\*"/],
  ['1,2\n3,"4', 2, /never closed/],
  ["only some words", 1, /No matrix was found/],
])("refuses %j", async (text, line, cause) => {
  expect(await refusalOf(text)).toMatchObject({ line, message: expect.stringMatching(cause) });
});
