import { convexProfile } from "../../../../src/engine/structure/outline";
import { describe, expect, test } from "vitest";
import { sweepInBlocks } from "../../../../src/engine/eigen/lr-qd-qr/block-sweep";
import { wholePiece } from "../../../../src/engine/eigen/lr-qd-qr/driver";
import { ModifiedLr } from "../../../../src/engine/eigen/lr-qd-qr/lr";
import { LrBand } from "../../../../src/engine/eigen/lr-qd-qr/lr-band";
import { CholeskyLr } from "../../../../src/engine/eigen/lr-qd-qr/lr-cholesky";
import { ProfileQr } from "../../../../src/engine/eigen/lr-qd-qr/profile-qr";
import { stationaryStep } from "../../../../src/engine/eigen/lr-qd-qr/qd";
import { fullFrom, square } from "../../../../src/engine/gallery/assemble";
import { clement, wilkinson } from "../../../../src/engine/gallery/classic";
import { beam, poisson } from "../../../../src/engine/gallery/operators";
import { allocateDoubles } from "../../../../src/engine/kernels/heap";
import { Band } from "../../../../src/engine/matrix/band";
import { Skyline } from "../../../../src/engine/matrix/skyline";
import { unobserved } from "../../../../src/engine/observer";
import { Random } from "../../../../src/engine/random";
import { transform } from "../../../../src/engine/svd/dqds";
import { runJob } from "../../../../src/jobs/run";
import { eig, expectGoodEig, expectGoodHermitianEig } from "../../../support/eig";
import { supportedPlate } from "../../../support/plate";
import { fromRows, toRows } from "../../../support/rows";

const PLAIN = { precondition: false, correction: false };
const dot = (x, y) => x.reduce((sum, entry, i) => sum + entry * y[i], 0);
const fromJson = async (document, request) => {
  const sources = [{ name: "A.json", text: JSON.stringify(document) }];
  return (await runJob({ task: "eig", sources, ...request })).result;
};

/** QᵀAQ, where A − shift·I = QR, by Gram-Schmidt on the rows of a symmetric A. */
function denseQrStep(rows, shift) {
  const basis: number[][] = [];
  rows.forEach((row, i) => {
    let v = row.with(i, row[i] - shift);
    for (const q of [...basis, ...basis]) v = v.map((entry, j) => entry - dot(q, v) * q[j]);
    basis.push(v.map((entry) => entry / Math.hypot(...v)));
  });
  return basis.map((p) =>
    basis.map((q) =>
      dot(
        p,
        rows.map((row) => dot(row, q)),
      ),
    ),
  );
}

function expectSameModuli(entry, rows, digits) {
  const worst = Math.max(
    ...rows.flatMap((row, i) =>
      row.slice(0, i + 1).map((x, j) => Math.abs(Math.abs(entry(i, j)) - Math.abs(x))),
    ),
  );
  expect(worst).toBeLessThan(10 ** -digits);
}

const iterateOf = (band) => (i, j) =>
  i - j > band.width ? 0 : band.at(i, j) * Math.sqrt(band.weights[i] * band.weights[j]);

describe("the LR methods", () => {
  test("unshifted, take the same steps as each other, and two make one QR step", () => {
    const matrix = beam(9);
    const [modified, cholesky] = [0, 1].map(() => new LrBand(Band.from(matrix, 2)));
    for (let step = 0; step < 2; step++) {
      new ModifiedLr(modified, 3, unobserved).step(wholePiece(9), 0);
      new CholeskyLr(cholesky, false, unobserved).step(wholePiece(9));
    }
    expect(modified.weights.some((weight) => weight !== 1)).toBe(true);
    for (const band of [modified, cholesky]) {
      expectSameModuli(iterateOf(band), denseQrStep(toRows(matrix), 0), 12);
    }
  });

  test("lr accepts negative pivots, and its guard shows in the trace", () => {
    const { trace } = expectGoodHermitianEig(beam(40), { method: "lr" });
    expect(trace.counts["negative-pivot"]).toBeGreaterThan(10);
    expect(trace.series.at(-1)!.events.some(({ kind }) => kind === "guard")).toBe(true);
    expect(trace.counts["lr-step"] / 40).toBeLessThan(6);
  });

  test.each([{ reverse: true }, { corner: 2 }])("lr with %o", (options) => {
    const request = { method: "lr", options };
    const matrix = supportedPlate(3);
    const { trace } = expectGoodHermitianEig(matrix, request, eig(matrix).values.re);
    expect(trace.series).not.toEqual(eig(matrix, { method: "lr" }).trace.series);
  });

  test("lr starts from given factors, and so keeps what their product loses", async () => {
    const L = [
      [1, 0],
      [1, 1],
    ];
    const { values, checks } = await fromJson({ type: "ldl", L, D: [1, 1e-20] }, { method: "lr" });
    expect(checks.passed).toBe(true);
    expect(values.re[0] / 5e-21).toBeCloseTo(1, 10);
    await expect(fromJson({ type: "ldl", L: L.toReversed(), D: [1, 1] }, {})).rejects.toThrow(
      "zeros above",
    );
  });

  test("unshifted Cholesky LR converges at half QR's rate, and its partial traces never fall", () => {
    const band = new LrBand(Band.from(poisson(3, 1), 1));
    const iteration = new CholeskyLr(band, false, unobserved);
    let [lead, coupling] = [0, 0];
    for (let step = 0; step < 25; step++) {
      [lead, coupling] = [band.at(0, 0), band.at(2, 1)];
      iteration.step(wholePiece(3));
      expect(band.at(0, 0)).toBeGreaterThanOrEqual(lead);
    }
    expect(band.at(2, 1) / coupling).toBeCloseTo(Math.sqrt((2 - Math.SQRT2) / 2), 4);
  });

  test("lr-cholesky's shifts rise from below, in steps that hardly grow with the order", () => {
    for (const order of [100, 1600]) {
      const request = { method: "lr-cholesky", k: 5, which: "smallest" } as const;
      const { trace, values } = eig(poisson(order, 1), request);
      const [shifts] = trace.series.find(({ id }) => id === "total-shift")!.curves;
      expect(shifts).toEqual(shifts.toSorted((a, b) => a! - b!));
      expect(shifts.at(-1)).toBeLessThanOrEqual(values.re[4] / 2 + 1e-15);
      expect(trace.counts.factorization).toBeLessThan(60);
    }
  });

  test.each(["lr", "lr-cholesky"])("%s is not held up by rows that nothing couples", (method) => {
    const rows = toRows(beam(12));
    const held = (i) => i % 4 === 1;
    const matrix = fullFrom(square(12), (i, j) =>
      held(i) || held(j) ? Number(i === j) / 1e3 : rows[i][j],
    );
    expectGoodHermitianEig(matrix, { method }, eig(matrix).values.re);
  });
});

describe("qd", () => {
  const arraysOf = (q, e) => {
    const [nextQ, nextE, nextD] = [q, e, q].map((list) => Float64Array.from(list));
    return { q: Float64Array.from(q), e: Float64Array.from(e), nextQ, nextE, nextD };
  };
  const shifted = (arrays, shift) => {
    expect(stationaryStep(arrays, 0, 3, shift)).toBe(true);
    return arraysOf(arrays.nextQ, arrays.nextE);
  };

  test("stationary steps add their shifts, and fail just past the least value", () => {
    const row = arraysOf([4, 3, 2, 1], [3, 2, 1]);
    expect([shifted(row, 0).q, shifted(row, 0).e]).toEqual([row.q, row.e]);
    const [twice, once] = [shifted(shifted(row, 0.1), 0.2), shifted(row, 0.3)];
    twice.q.forEach((entry, k) => expect(entry).toBeCloseTo(once.q[k], 14));
    expect([0.3225, 0.3226].map((shift) => stationaryStep(row, 0, 3, shift))).toEqual([
      true,
      false,
    ]);
  });

  test("unshifted steps shrink each e by the ratio of its values", () => {
    let row = arraysOf([4, 3, 2, 1], [3, 2, 1]);
    for (let step = 0; step < 40; step++) {
      transform(row, 0, 3, 0);
      if (step < 39) row = arraysOf(row.nextQ, row.nextE);
    }
    expect(row.nextE[2] / row.e[2]).toBeCloseTo(0.322548 / 1.745761, 5);
  });

  test.each(["inf", "safe", "halving"])(
    "%s shifts keep every digit of a graded row",
    async (shift) => {
      const random = new Random(3);
      const row = Array.from({ length: 39 }, () => 10 ** (16 * random.uniform() - 8));
      const result = await fromJson({ type: "qd-row", row }, { options: { shift } });
      expect([result.method, result.checks.passed]).toEqual(["qd", true]);
      expect(result.checks.list.map(({ name }) => name)).toContain("relative-inertia");
      const determinant = row.filter((_, i) => i % 2 === 0).reduce((a, b) => a * b);
      expect(result.values.re.reduce((a, b) => a * b) / determinant).toBeCloseTo(1, 12);
      if (shift !== "halving") expect(result.trace.counts.rejection).toBeUndefined();
    },
  );

  test("the progressive form loses digits that the stationary form keeps", async () => {
    const document = { type: "qd-row", row: [1, 1e4, 1, 1e4, 1, 1, 1] };
    const [kept, lost] = await Promise.all(
      ["stationary", "progressive"].map(async (step) => {
        const { values, checks } = await fromJson(document, { options: { step } });
        expect(checks.passed).toBe(true);
        return Math.abs(values.re[0] / 4.999250000022495e-9 - 1);
      }),
    );
    expect(kept).toBeLessThan(4e-15);
    expect(lost).toBeGreaterThan(1e-12);
    await expect(fromJson({ ...document, row: [1, -1, 1] }, {})).rejects.toThrow("Entry 2");
  });

  test("takes a nonsymmetric tridiagonal matrix, unless a product is negative", () => {
    const { full, alone } = expectGoodEig(clement(101, false), { method: "qd" });
    alone.values.re.forEach((value, i) => expect(value).toBeCloseTo(2 * i - 100, 11));
    expect(full.factors!.V.im).toBeUndefined();
    const rotation = fromRows([
      [0, -1],
      [1, 0],
    ]);
    expect(() => eig(rotation, { method: "qd" })).toThrow("differ in sign");
  });
});

describe("parallel-qr", () => {
  test("a sweep in any number of blocks is the QR step", () => {
    const [order, random] = [37, new Random(1)];
    const [diagonal, beside, ...next] = [0, 1, 2, 3].map(() => allocateDoubles(order));
    for (let i = 0; i < order; i++)
      [diagonal[i], beside[i]] = [random.normal() / 4, 1 + random.uniform()];
    const entry = (d, e) => (i, j) =>
      i === j ? d[i] : Math.abs(i - j) === 1 ? e[Math.min(i, j)] : 0;
    const expected = denseQrStep(toRows(fullFrom(square(order), entry(diagonal, beside))), 0.3);
    for (const blocks of [1, 2, 3, 4, 7, 8, 16, 18]) {
      next.forEach((list) => list.fill(NaN));
      expect(sweepInBlocks(blocks, 4, diagonal, beside, next[0], next[1], 0.3)).toBeLessThan(1e-13);
      expectSameModuli(entry(next[0], next[1]), expected, 13);
    }
  });

  test.each([4, 8])("with %d blocks the guard saves Wilkinson's matrix", (blocks) => {
    const matrix = wilkinson(129);
    const exact = eig(matrix).values.re;
    const { values, trace } = eig(matrix, { method: "parallel-qr", options: { blocks } });
    expect(Math.max(...values.re.map((value, i) => Math.abs(value - exact[i])))).toBeLessThan(
      65e-13,
    );
    expect(trace.counts.guard).toBeGreaterThan(10);
    const top = eig(matrix, {
      method: "parallel-qr",
      options: { blocks },
      k: 8,
      near: { re: 65, im: 0 },
    });
    top.values.re.forEach((value, i) => expect(value).toBeCloseTo(exact[121 + i], 11));
  });

  test("ten values of a long matrix take a few sweeps each, shared among threads", () => {
    const request = { method: "parallel-qr", k: 10, which: "smallest" } as const;
    const { values, trace } = eig(poisson(8192, 1), request);
    values.re.forEach((value, j) => {
      expect(Math.abs(value - 4 * Math.sin(((j + 1) * Math.PI) / 16386) ** 2)).toBeLessThan(1e-14);
    });
    expect(trace.counts["parallel-sweep"]).toBeLessThan(35);
  });
});

describe("profile-qr", () => {
  const matrix = supportedPlate(3);
  const entryOf = (skyline) => (i, j) => (j < skyline.first[i] ? 0 : skyline.at(i, j));

  test("a cycle is the QR step, whose factorization counts the values below its shift", () => {
    const skyline = new Skyline(matrix, convexProfile(matrix));
    const iterate = new ProfileQr(skyline, PLAIN, unobserved);
    const whole = wholePiece(matrix.rows);
    for (const x of [-1, 5, 50, 200, 1e4]) {
      expect(iterate.countBelow(whole, x)).toBe(eig(matrix).values.re.filter((v) => v < x).length);
    }
    iterate.step(whole, 33);
    expectSameModuli(entryOf(skyline), denseQrStep(toRows(matrix), 33), 10);
  });

  test("stores the convex profile and no more, and that only shrinks", () => {
    const plate = supportedPlate(6);
    const rows = toRows(plate);
    const reach = rows.map((_, i) =>
      Math.min(...rows.slice(i).map((row) => row.findIndex(Boolean))),
    );
    const skyline = new Skyline(plate, convexProfile(plate));
    expect(Array.from(skyline.first)).toEqual(reach);
    expect(skyline.entries).toHaveLength(
      reach.reduce((sum, first, i) => sum + 2 * (i - first) + 1, 0),
    );

    const { series, forms } = eig(plate, { method: "profile-qr" }).trace;
    const [sizes] = series.find(({ id }) => id === "profile-size")!.curves;
    expect(sizes[0]).toBeLessThanOrEqual(skyline.entries.length);
    expect(sizes).toEqual(sizes.toSorted((a, b) => b! - a!));
    const areas = forms.map(({ spans }) =>
      spans.reduce((sum, [, first, last]) => sum + last - first, 0),
    );
    expect(areas).toHaveLength(4);
    areas.slice(1).forEach((area, i) => expect(area).toBeLessThan(areas[i]));
  });

  test.each([4, 6, 8])("the extensions cut the cycles on a plate of side %d", (side) => {
    const [plain, corrected, both] = [PLAIN, { precondition: false }, {}].map(
      (options) =>
        eig(supportedPlate(side), { method: "profile-qr", options }).trace.counts["profile-cycle"],
    );
    expect(both / plain).toBeLessThanOrEqual(0.85);
    expect(corrected).toBeLessThan(plain);
  });

  test("changes its shift when that stalls between two values", () => {
    const swap = fromRows([
      [0, 1],
      [1, 0],
    ]);
    const { values, trace } = eig(swap, { method: "profile-qr", options: PLAIN });
    expect(values.re[1]).toBeCloseTo(1, 14);
    expect(trace.counts.guard).toBe(1);
  });
});
