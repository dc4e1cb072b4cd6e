import { expect, test } from "vitest";
import { readDocument, readMatrix } from "../../src/formats/read";
import { toRows } from "../support/rows";
import { partsOf, read, refusalOf, rowsOf } from "./support";

const A = JSON.parse("[[1,0,3],[4,5,0]]");
const asFile = (text) => ({ name: "a.json", bytes: Buffer.from(text) });

test.each([
  "[[1,0,3],[4,5,0]]",
  '// note\n[[1, "0", 3e0,], /* second */ ["8/2", 5.0, false],]',
  "[1,0,3]\n[4,5,0]\n",
  "[1,0,3],\n[4,5,0],",
  '{"rows":2,"cols":3,"data":[1,0,3,4,5,0]}',
  '{"rows":2,"columns":3,"elements":[1,0,3,4,5,0]}',
  '{"rows":2,"cols":3,"data":[[1,0,3],[4,5,0]]}',
  '{"shape":[2,3],"order":"F","data":[1,4,0,5,3,0]}',
  '{"shape":[2,3],"row":[0,0,1,1],"col":[0,2,0,1],"data":[1,3,4,5]}',
  '{"m":2,"n":3,"i":[1,1,2,2],"j":[1,3,1,2],"v":[1,3,4,5]}',
  '{"rows":2,"cols":3,"entries":[[0,0,1],[0,2,3],[1,0,4],[1,1,2],[1,1,3]]}',
  '{"size":[2,3],"data":[{"i":1,"j":1,"v":1},{"i":1,"j":3,"v":3},{"i":2,"j":1,"v":4},{"i":2,"j":2,"v":5}]}',
  '{"shape":[2,3],"indptr":[0,2,4],"indices":[0,2,0,1],"data":[1,3,4,5]}',
  '{"rows":2,"cols":3,"colPtr":[1,3,4,5],"rowIndex":[1,2,2,1],"values":[1,4,5,3]}',
  '{"mathjs":"DenseMatrix","data":[[1,0,{"mathjs":"BigNumber","value":"3"}],[{"mathjs":"Fraction","n":"8","d":"2"},5,0]],"size":[2,3]}',
  '{"mathjs":"SparseMatrix","values":[1,4,5,3],"index":[0,1,1,0],"ptr":[0,2,3,4],"size":[2,3]}',
  '{"columns":[0,1,2],"index":[0,1],"data":[[1,0,3],[4,5,0]]}',
  '[{"0":1,"1":0,"2":3},{"0":4,"1":5,"2":0}]',
  '{"0":1,"1":0,"2":3}\n{"0":4,"1":5,"2":0}\n',
  '{"schema":{"fields":[],"primaryKey":["index"]},"data":[{"index":0,"0":1,"1":0,"2":3},{"index":1,"0":4,"1":5,"2":0}]}',
  '{"name":"test","tags":["a"],"shape":[2,3],"model":{"k":[[1,0,3],[4,5,0]]}}',
])("reads %s without a warning", async (text) => {
  const { matrix, warnings, rowLabels } = await read(asFile(text));
  expect([toRows(matrix), warnings, rowLabels]).toEqual([A, [], undefined]);
});

test.each([
  '{"re":[[1,2]],"im":[[0,-3]]}',
  '{"rows":1,"cols":2,"data":{"real":[1,2],"imag":[0,-3]}}',
  '[[1,{"re":2,"im":-3}]]',
  '[["1","2-3j"]]',
  '[["(1+0j)","2 - 3i"]]',
  '[[1,{"mathjs":"Complex","re":2,"im":-3}]]',
  '{"0":{"0":{"imag":0.0,"real":1.0}},"1":{"0":{"imag":-3.0,"real":2.0}}}',
  '{"shape":[1,2],"row":[0,0],"col":[0,1],"re":[1,2],"im":[0,-3]}',
])("reads complex %s", async (text) => {
  expect(partsOf((await read(asFile(text))).matrix)).toEqual([[[1, 2]], [[0, -3]]]);
});

test("reads a flat list as a column, with NaN, infinities and null", async () => {
  const text = "[NaN, -Infinity, null, -0]";
  expect(await rowsOf(text)).toEqual([[NaN], [-Infinity], [NaN], [-0]]);
});

test("reads a list of matrices as a stack, and warns when it might hold complex pairs", async () => {
  const { stack, warnings } = await read(JSON.stringify([A, A.toReversed()]));
  expect([stack.map(toRows), warnings]).toEqual([[A, A.toReversed()], []]);
  expect((await read("[[[1,2],[3,4]]]")).warnings[0]).toMatch(/pairs are complex/);
});

test("takes a square mathjs matrix by columns, and SciPy's by rows", async () => {
  const mathjs = '{"mathjs":"SparseMatrix","index":[1],"ptr":[0,1,1],"size":[2,2]}';
  const scipy = '{"data":[1],"indices":[1],"indptr":[0,1,1],"shape":[2,2]}';
  expect((await rowsOf(mathjs)).flat()).toEqual([0, 0, 1, 0]);
  expect((await rowsOf(scipy)).flat()).toEqual([0, 1, 0, 0]);
});

test("orders keys that are numbers as numbers, and others as written", async () => {
  const numbered = await read('{"10":{"10":4,"9":3},"9":{"10":2,"9":1}}');
  expect(toRows(numbered.matrix).flat()).toEqual([1, 3, 2, 4]);
  expect(numbered.warnings[0]).toMatch(/orient="index"/);
  const named = await read('[{"b":1,"who":"x","a":2},{"a":4,"b":3,"who":"y"}]');
  expect(named).toMatchObject({ rowLabels: ["x", "y"], columnLabels: ["b", "a"] });
  expect(toRows(named.matrix).flat()).toEqual([1, 2, 3, 4]);
});

test("reads diagonals as the document says, or else as the caller expects", async () => {
  const flat = async (more, options) => {
    const found = await readMatrix(asFile(`{"d":[1,2],${more}}`), options);
    return [...toRows(found.matrix).flat(), found.warnings.length];
  };
  expect(await flat('"e":[3]')).toEqual([1, 3, 0, 2, 1]);
  expect(await flat('"e":[3]', { diagonals: "tridiagonal" })).toEqual([1, 3, 3, 2, 1]);
  expect(await flat('"e":[3,0],"kind":"tridiagonal"')).toEqual([1, 3, 3, 2, 0]);
  expect(await flat('"e":[3],"kind":"lower bidiagonal"')).toEqual([1, 0, 3, 2, 0]);
  expect(await flat('"dl":[3],"du":[4]')).toEqual([1, 4, 3, 2, 0]);
});

test("says so when nothing shows where indices start", async () => {
  const text = (more) => `{"shape":[3,3],"row":[1],"col":[2],"data":[7]${more}}`;
  expect((await read(text(""))).warnings[0]).toMatch(/add "base": 1/);
  expect((await rowsOf(text(',"base":1')))[0]).toEqual([0, 7, 0]);
});

test("a type may be spelt loosely, and a list that no form claims is warned of", async () => {
  expect(await rowsOf('{"type": "QD_Row ", "row": [4, 1, 2]}')).toEqual([
    [4, 2],
    [2, 3],
  ]);
  expect(await rowsOf('{"type": "LDL", "L": [[1]], "D": [3]}')).toEqual([[3]]);
  expect((await read('{"couchy": [1, 2]}')).warnings).toEqual([expect.stringMatching(/column/)]);
  expect((await read('{"b": [1, 2]}', { key: "b" })).warnings).toEqual([]);
});

test("finds one of several matrices by key or cursor, or asks", async () => {
  const text =
    '{"é😀": "ü",\r\n "K": [[1]], "runs": [{"M": [[2]]}], "all": [[[3]], [[4]], [[5, 6]]]}';
  const keys = ["K", "runs[0].M", "all[0]", "all[1]", "all[2]"];
  expect(await refusalOf(text)).toMatchObject({ keys });
  expect(await refusalOf(text, { key: "L" })).toMatchObject({ keys });
  expect(await refusalOf(text, { cursor: text.indexOf('"K"') - 1 })).toMatchObject({ keys });
  expect(await rowsOf(text, { key: "runs[0].M" })).toEqual([[2]]);
  expect(await rowsOf(text, { key: "M" })).toEqual([[2]]);
  expect(await rowsOf(text, { cursor: text.indexOf('"K"') })).toEqual([[1]]);
  expect(await rowsOf(text, { cursor: text.indexOf("4") })).toEqual([[4]]);
  expect(await rowsOf("[[[3]], [[4]]]", { key: "[1]" })).toEqual([[4]]);
});

test.each([
  ["[[1,2],\n[3,4],\n[5]]", 3, /Row 3 has 1 entry, but the first has 2/],
  ["[[[1,2]],\n[[3,4],[5]]]", 2, /Matrix 2 has 2 rows/],
  ['[[1,2],\n[3,"x"]]', 2, /Entry 2 of row 2 is "x"/],
  ["[[1,2],3]", 1, /Row 2 is 3, not a list/],
  ["[[1,2]\n[3,4]]", 2, /Expected a comma/],
  ["[[1,2],\n[3,4]", 2, /list of line 1/],
  ["[[1,000]]", 1, /starts with a zero/],
  ["[[[[1]]]]", 1, /4 dimensions/],
  ['{"A":[[1]],"A":[[2]]}', 1, /"A" appears twice/],
  ['{"rows":2,"cols":2,"data":[1,2,3]}', 1, /2 × 2, but the data have 3/],
  ['{"re":[[1,2]],"im":[[1]]}', 1, /imaginary part is 1 × 1/],
  ['{"shape":[2,2],"row":[0,2],"col":[0,0],"data":[1,1]}', 1, /row index 2/],
  ['{"shape":[2,2],"indptr":[0,2,1],"indices":[0],"data":[1]}', 1, /pointers/],
  ['{"d":[1,2],"e":[1,2,3]}', 1, /belong 1, not 3/],
  ['[{"a":1,"b":2},{"a":3}]', 1, /row 2, column "b" is missing/],
  ['{"type":"ldl","L":[[1,2],[0,1]],"D":[1,1]}', 1, /Column 2 does not/],
  ['{"type":"qd-row","row":[1,Infinity,1]}', 1, /Entry 2 of the qd row is Infinity/],
  ['{"name":"none"}', undefined, /holds no matrix/],
])("refuses %j", async (text, line, cause) => {
  const refusal = await refusalOf(asFile(text));
  expect([refusal.line, refusal.message]).toEqual([line, expect.stringMatching(cause)]);
});

test("gives a document as JSON.parse does, and nothing for other formats", async () => {
  const text = '{"a":[1,"1/2",[2,3],[4,5],{"re":1,"im":2}],"b":[[1],[2],[]],"__proto__":"\\u00e9"}';
  expect(await readDocument(asFile(text))).toEqual(JSON.parse(text));
  expect(await readDocument({ name: "a", text: "1,2" })).toBeUndefined();
  expect(await readDocument({ name: "a", text: "[1 2]" })).toBeUndefined();
});
