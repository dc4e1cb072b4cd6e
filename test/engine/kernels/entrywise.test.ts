import { expect, test } from "vitest";
import {
  addScaled,
  copy,
  norm,
  permuteColumns,
  scale,
  swap,
} from "../../../src/engine/kernels/entrywise";
import { scoped } from "../../../src/engine/kernels/heap";
import { toDense, toMatrix } from "../../../src/engine/matrix/transfer";
import { Random } from "../../../src/engine/random";
import { distance, entry, frobenius, plus, tabulate } from "../../support/reference";
import { awkwardView, FIELDS, snapshot } from "../../support/views";

for (const field of FIELDS) {
  test(`${field} copies, sums, scalings and swaps on ragged views`, () => {
    const random = new Random(3);
    const alpha = field === "real" ? -0.75 : { re: 0.25, im: 2 };
    for (let trial = 0; trial < 100; trial++) {
      scoped(() => {
        const [rows, cols] = [random.integer(40), random.integer(6)];
        const { view: y, intact } = awkwardView(rows, cols, field, random);
        const x = awkwardView(rows, cols, field, random).view;
        const [first, second, zero] = [snapshot(y), snapshot(x), tabulate(rows, cols, () => 0)];
        swap(x, y);
        expect(distance(snapshot(x), first) + distance(snapshot(y), second)).toBe(0);
        addScaled(y, x, alpha);
        expect(distance(snapshot(y), plus(second, first, alpha))).toBeLessThan(1e-13);
        copy(y, x);
        scale(y, alpha);
        expect(distance(snapshot(y), plus(zero, first, alpha))).toBeLessThan(1e-13);
        expect(distance(snapshot(toDense(toMatrix(x))), first)).toBe(0);
        expect(intact()).toBe(true);
      });
    }
  });

  test(`the ${field} norm survives extreme scales`, () => {
    for (const size of [1e-305, 1e-160, 1, 1e160, 1e305]) {
      scoped(() => {
        const { view } = awkwardView(13, 3, field, new Random(4));
        scale(view, size);
        expect(norm(view) / frobenius(snapshot(view))).toBeCloseTo(1, 14);
      });
    }
  });
}

test("columns are permuted in place", () => {
  scoped(() => {
    const { view } = awkwardView(5, 6, "complex", new Random(5));
    const [before, order] = [snapshot(view), [3, 1, 0, 2, 5, 4]];
    permuteColumns(view, order);
    expect(
      distance(
        snapshot(view),
        tabulate(5, 6, (i, j) => entry(before, i, order[j])),
      ),
    ).toBe(0);
  });
});
