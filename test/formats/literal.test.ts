import { expect, test } from "vitest";
import { partsOf, read, refusalOf, rowsOf } from "./support";

test.each([
  "[1 -2; 3 4]",
  "A = [1, -2; ...\n 3, 4];  % a comment",
  "% a comment\nA = [\n  1 ...\n -2 % first\n  3 4\n]",
  "[1,-2\r\n3,4]",
  "[[ 1. -2.]\n [ 3.  4.]]",
  "array([[ 1., -2.],\n       [ 3.,  4.]], dtype=float32)",
  "K = np.array([[1, -2],  # first\n [3, 8/2]])",
  "((1, -2), (3, 4))",
  "{{1, -2}, {3, 4}}",
  '"K": [[1, -2], [3, 4]],',
  "const k = [[1, -2], [3, 4]];",
])("reads %j", async (text) => {
  expect(JSON.stringify(await rowsOf(text))).toBe("[[1,-2],[3,4]]");
});

test.each(["[[1. +0.j 2.5-1.j]]", "[1 2.5 - 1i]", "[[1, (2.5-1j)]]", "[1 + 0im 2.5-i]"])(
  "reads complex %j",
  async (text) => {
    expect(partsOf((await read(text)).matrix)).toEqual([[[1, 2.5]], [[0, -1]]]);
  },
);

test("reads a vector that NumPy printed over several lines as one column", async () => {
  const text =
    "[ 0.   1.5  3.   4.5  6.   7.5  9.  10.5 12.  13.5 15.  16.5 18.  19.5\n 21.  22.5]";
  expect(await rowsOf(text)).toEqual(Array.from({ length: 16 }, (_, i) => [1.5 * i]));
});

test("finds the matrix at the cursor in source code", async () => {
  const text = "import numpy\nA = [[1, 2]]\nB = [[3], [4]]\nprint(A)";
  expect(await rowsOf(text, { cursor: text.indexOf("4") })).toEqual([[3], [4]]);
});

test.each([
  ["[1 2\n3]", /Row 2 has 1 entry/],
  ["[[0 1 ... 8 9]\n ...\n [0 1 ... 8 9]]", /left out/],
  ["[1 2; 3 4]'", /transpose/],
  ["[1 2; 3 4] * 2", /follows the matrix/],
  ["[1 - 2; 3 4]", /"-" is not a number/],
  ["[1 pi]", /"pi" is not a number/],
  ["[1,,2]", /missing/],
  ["[1 2; 3 4", /closing \]/],
  ['{"a": [[1, 2]] "b": 1}', /Expected a comma/],
])("refuses %j", async (text, cause) => {
  expect((await refusalOf(text)).message).toMatch(cause);
});
