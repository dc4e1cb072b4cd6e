import { expect, test } from "vitest";
import { fullFrom, square } from "../../../src/engine/gallery/assemble";
import { scoped } from "../../../src/engine/kernels/heap";
import { toDense } from "../../../src/engine/matrix/transfer";
import { Random } from "../../../src/engine/random";
import { balancingExponents, blockTriangularOrder } from "../../../src/engine/reduce/balance";

/** Which vertices reach which, by Warshall's closure. */
function reachability(a) {
  const all = [...Array(a.rows).keys()];
  const reaches = all.map((i) => all.map((j) => i === j || a.re(i, j) !== 0));
  for (const k of all) {
    for (const i of all) for (const j of all) reaches[i][j] ||= reaches[i][k] && reaches[k][j];
  }
  return reaches;
}

test("the blocks are the strong components, in triangular order", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 60; trial++) {
    scoped(() => {
      const n = trial % 20;
      const a = toDense(fullFrom(square(n), () => Number(random.uniform() < 1.6 / n)));
      const { order, boundaries } = blockTriangularOrder(a);
      expect([...order.slice().sort()]).toEqual([...order.keys()]);
      const block = [...order.keys()].map((v) => boundaries.findIndex((b) => b > order.indexOf(v)));
      const reaches = reachability(a);
      const fits = (i, j) => (reaches[j][i] ? block[i] === block[j] : block[i] < block[j]);
      const mixed = (i, j) => block[i] === block[j];
      expect(reaches.every((row, i) => row.every((r, j) => (r ? fits(i, j) : !mixed(i, j))))).toBe(
        true,
      );
    });
  }
});

test("scaling undoes a diagonal similarity, and leaves an even matrix alone", () =>
  scoped(() => {
    const exponentsFor = (step) =>
      balancingExponents(toDense(fullFrom(square(6), (i, j) => 2 ** (step * (i - j)))));
    const offsets = exponentsFor(30).map((exponent, i) => exponent - 30 * i);
    expect(Math.max(...offsets) - Math.min(...offsets)).toBeLessThanOrEqual(3);
    expect([...exponentsFor(0.2)]).toEqual([0, 0, 0, 0, 0, 0]);
  }));
