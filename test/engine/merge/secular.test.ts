import { expect, test } from "vitest";
import { allocateDoubles, scoped } from "../../../src/engine/kernels/heap";
import { rootValue, solveSecular } from "../../../src/engine/merge/secular";

test("finds a root whose steps bounce between the ends of its bracket", () => {
  const d = [-0.26265341865881003, 2.094026035015412e-8, 3.2816079046422377e-7, 1.2794209169164918];
  const z = [
    -0.5773936725288394, -2.8507297332297423e-6, -3.999140194078944e-6, 0.5773936725356514,
  ];
  scoped(() => {
    const [poles, weights] = [allocateDoubles(4), allocateDoubles(4)];
    poles.set(d);
    weights.set(z);
    const roots = solveSecular({ poles, weights, squared: false });
    const sum = d.reduce((total, _, i) => total + rootValue(roots, i), 0);
    const trace = d.reduce((total, pole, i) => total + pole + z[i] ** 2, 0);
    expect(Math.abs(sum - trace)).toBeLessThan(8 * Number.EPSILON);
  });
});
