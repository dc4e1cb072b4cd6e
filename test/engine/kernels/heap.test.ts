import { expect, test } from "vitest";
import { OutOfMemory } from "../../../src/engine/errors";
import { fill } from "../../../src/engine/kernels/entrywise";
import { allocate, scoped } from "../../../src/engine/kernels/heap";
import { productOf } from "../../../src/engine/kernels/product";
import { Dense } from "../../../src/engine/matrix/dense";

test("a scope releases what it allocated, even when it throws", () => {
  const first = scoped(() => allocate(100));
  expect(() => scoped(() => [allocate(100), allocate(1e9)])).toThrow(OutOfMemory);
  expect(scoped(() => allocate(100))).toBe(first);
});

test("kernels and threads work above 2 GiB, and earlier views survive the growth", () => {
  scoped(() => {
    const low = Dense.allocate(200, 200);
    fill(low, 2);
    allocate(2 ** 28);
    const high = Dense.allocate(200, 200);
    fill(high, 3);
    for (let repeat = 0; repeat < 50; repeat++) {
      const result = scoped(() => productOf(low, high));
      expect([result.re(0, 0), result.re(199, 199)]).toEqual([1200, 1200]);
    }
  });
});
