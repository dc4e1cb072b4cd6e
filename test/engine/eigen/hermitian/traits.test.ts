import { describe, expect, test } from "vitest";
import { SturmCounter } from "../../../../src/engine/eigen/hermitian/bisection";
import { solveReduced } from "../../../../src/engine/eigen/hermitian/decompose";
import { hermitianFromLower, randomBand } from "../../../../src/engine/gallery/random";
import { withEigenvalues } from "../../../../src/engine/gallery/spectrum";
import { scoped } from "../../../../src/engine/kernels/heap";
import { setThreads } from "../../../../src/engine/kernels/pool";
import { Band } from "../../../../src/engine/matrix/band";
import { toFull } from "../../../../src/engine/matrix/sparse";
import { unobserved } from "../../../../src/engine/observer";
import { Random } from "../../../../src/engine/random";
import { chaseRoom, chaseToTridiagonal } from "../../../../src/engine/reduce/hermitian-chase";
import {
  eig,
  expectGoodHermitianEig,
  randomHermitian,
  symmetricTridiagonal,
} from "../../../support/eig";
import { relativeError } from "../../../support/reference";
import { FIELDS } from "../../../support/views";

const laplacian = (order) => symmetricTridiagonal(Array(order).fill(2), Array(order - 1).fill(-1));
const laplacianValue = (order, i) => 4 * Math.sin(((i + 1) * Math.PI) / (2 * order + 2)) ** 2;
const curveOf = ({ trace }, id) => trace.series.find((series) => series.id === id).curves[0];

describe("divide and conquer", () => {
  test("deflates where vectors are localized, and plots its last secular equation", () => {
    const graded = symmetricTridiagonal([...Array(400).keys()], Array(399).fill(1));
    const result = eig(graded, { method: "divide-conquer" });
    expect(result.trace.counts.deflation).toBeGreaterThan(800);
    expect(curveOf(result, "secular-residual").at(-1)).toBeLessThan(1e-14);
  });

  test("gives a diagonal matrix's entries exactly", () => {
    const entries = Float64Array.from({ length: 100 }, (_, i) => (-1.7) ** (i - 50));
    const { values } = eig(symmetricTridiagonal([...entries], []), { method: "divide-conquer" });
    expect(values.re).toEqual(entries.sort());
  });
});

describe("two stages", () => {
  const method = "two-stage";

  test("pass through a band, in n/b − 1 panels", () => {
    const result = eig(randomHermitian(96), { method, options: { bandwidth: 8 } });
    const widths = result.trace.forms.map(({ id, spans }) => [id, spans[0][2]]);
    expect(widths).toEqual([
      ["band", 8],
      ["tridiagonal", 1],
    ]);
    expect(result.trace.counts["outside-band"]).toBe(11);
    const outside = curveOf(result, "outside-band");
    expect(outside[0]).toBeGreaterThan(2 * outside[8]);
    expect(curveOf(result, "outside-tridiagonal").at(-1)).toBe(0);
  });

  test.each(FIELDS)("take any bandwidth, with a ragged last panel, %s", (field) => {
    const matrix = randomHermitian(47, field);
    const known = eig(matrix, { method: "bisection" }).values.re;
    for (const bandwidth of [1, 2, 3, 7, 22, 45, 46, 100]) {
      expectGoodHermitianEig(matrix, { method, options: { bandwidth } }, known);
    }
  });

  test.each(FIELDS)("Gram panels stay accurate on a decaying %s spectrum", (field) => {
    const values = Float64Array.from({ length: 70 }, (_, i) => 2 ** (i - 69));
    const matrix = withEigenvalues(values, field, new Random(1));
    const options = { bandwidth: 12, panel: "cholesky-qr" };
    expectGoodHermitianEig(matrix, { method, options }, values);
  });

  function chase(order, width, field) {
    const shape = { rows: order, cols: order };
    const lower = randomBand(shape, { lower: width, upper: 0 }, field, new Random(order));
    const matrix = hermitianFromLower(toFull(lower));
    let steps = 0;
    const observer = { ...unobserved, count: (_id, amount) => (steps += amount) };
    const { values } = scoped(() => {
      const band = Band.from(matrix, chaseRoom(width));
      const reduction = chaseToTridiagonal(band, width, false, observer);
      return solveReduced(reduction, field, 1, { vectors: false }, unobserved);
    });
    return { matrix, values, steps };
  }

  test("doubling a band's order multiplies the chase by 4", () => {
    expect(chase(400, 5, "real").steps / chase(200, 5, "real").steps).toBeCloseTo(4, 0);
  });

  test.each(FIELDS)(
    "the pipelined chase of a %s band matches one thread's bit for bit",
    (field) => {
      const pipelined = chase(700, 41, field);
      const dense = eig(pipelined.matrix, { method: "divide-conquer" }).values.re;
      const errors = dense.map((value, i) => Math.abs(value - pipelined.values[i]));
      expect(Math.max(...errors)).toBeLessThan(700 * Number.EPSILON * dense[699]);
      setThreads(1);
      expect(chase(700, 41, field).values).toEqual(pipelined.values);
    },
  );
});

describe("bisection", () => {
  const method = "bisection";
  const example = { diagonal: Float64Array.of(1, 3, 5, 7), offDiagonal: Float64Array.of(1, 2, 3) };

  test("reproduces Rutishauser's example", () => {
    const above = scoped(() => {
      const counter = SturmCounter.of(example);
      return [...Array(11).keys()].map((x) => 4 - counter.countBelow(x));
    });
    expect(above).toEqual([4, 3, 2, 2, 2, 1, 1, 1, 1, 1, 0]);
    const { values } = eig(symmetricTridiagonal([1, 3, 5, 7], [1, 2, 3]), { method });
    const printed = [0.32254769, 1.7457611, 4.5366203, 9.39507091];
    expect(relativeError(values.re, printed)).toBeLessThan(1e-8);
  });

  test("counts are monotonic, down to neighbouring doubles", () => {
    const value = eig(symmetricTridiagonal([1, 3, 5, 7], [1, 2, 3]), { method }).values.re[1];
    const counts = scoped(() => {
      const counter = SturmCounter.of(example);
      return [...Array(41).keys()].map((i) => counter.countBelow(value + (i - 20) * 2 ** -52));
    });
    expect(counts).toEqual(counts.toSorted());
    expect([counts[0], counts[40]]).toEqual([1, 2]);
  });

  test("gains one bit a count, at a cost in proportion to the values asked for", () => {
    const [few, many] = [5, 50].map((k) => eig(laplacian(500), { method, k }));
    expect(many.trace.counts.halving / few.trace.counts.halving).toBeCloseTo(10, 0);
    curveOf(few, "bisection-width")
      .slice(0, 30)
      .forEach((width, i) => expect(width * 2 ** i).toBeCloseTo(1, 5));
  });

  test("encloses ten values of a matrix far too large to be dense", () => {
    const order = 2 ** 16;
    const result = eig(laplacian(order), { k: 10, which: "smallest", memoryLimit: 2e7 });
    expect(result).toMatchObject({ method, totalValues: order, checks: { passed: true } });
    result.values.re.forEach((value, i) => {
      expect(Math.abs(value - laplacianValue(order, i))).toBeLessThan(result.errorBounds![i]);
      expect(result.errorBounds![i]).toBeLessThan(1e-14);
    });
  });

  test("with no floor, finds a tiny value to the last bit", () => {
    const matrix = symmetricTridiagonal([1, 3e-100, 0], []);
    expect([...eig(matrix, { method, options: { floor: 0 } }).values.re]).toEqual([0, 3e-100, 1]);
  });
});

describe.each(["divide-conquer", "two-stage", "bisection"])("subsets by %s", (method) => {
  test.each(FIELDS)("%s", (field) => {
    const matrix = randomHermitian(50, field);
    const all = eig(matrix, { method: "divide-conquer" }).values.re;
    const between = (i, j) => ({ interval: `${all[i] - 1e-9},${all[j - 1] + 1e-9}` });
    const requests = [
      [{ k: 3 }, 47, 50],
      [{ k: 4, which: "smallest" }, 0, 4],
      [{ k: 1, near: { re: all[20] + 1e-9, im: 0 } }, 20, 21],
      [{ k: 2, near: { re: -1e9, im: 0 } }, 0, 2],
      [{ k: 99 }, 0, 50],
      [{ k: 2, options: between(10, 20) }, 18, 20],
    ] as const;
    for (const [request, from, to] of requests) {
      expectGoodHermitianEig(matrix, { method, ...request }, all.slice(from, to));
    }
    const inside = eig(matrix, { method, options: between(10, 20) });
    expect(relativeError(inside.values.re, all.slice(10, 20))).toBeLessThan(1e-12);
    const none = eig(matrix, { method, vectors: true, options: { interval: "1e3,1e4" } });
    expect(none).toMatchObject({ totalValues: 50, checks: { passed: true } });
    expect(none.values.re).toHaveLength(0);
  });
});
