import { describe, expect, test } from "vitest";
import { convectionDiffusion, plate, poisson } from "../../../../src/engine/gallery/operators";
import {
  hermitianFromLower,
  randomBand,
  randomSparse,
} from "../../../../src/engine/gallery/random";
import { zeroMatrix } from "../../../../src/engine/matrix/matrix";
import { Triplets } from "../../../../src/engine/matrix/sparse";
import { Random } from "../../../../src/engine/random";
import { shifted } from "../../../../src/engine/sparse/scaling";
import { solve } from "../../../../src/jobs/solve";
import {
  attempt,
  column,
  curveOf,
  gaussian,
  parse,
  scaledBy,
  verified,
} from "../../../support/linear";
import { FIELDS } from "../../../support/views";

const ones = (n) => column(...new Array(n).fill(1));
const grid = (side) => [poisson(side * side, 2), ones(side * side)];
const sparse = (rows, cols, field = "real") =>
  randomSparse({ rows, cols }, 5, field, new Random(rows));
const definite = (n, field) => shifted(hermitianFromLower(sparse(n, n, field)), -9);

function diagonal(entries) {
  const triplets = new Triplets(entries.length, entries.length);
  entries.forEach((entry, i) => triplets.add(i, i, entry));
  return triplets.toSparse();
}

function expectClose(found, wanted, tolerance) {
  const [ours, theirs] = [found, wanted].map(({ values }) => [...values.re, ...(values.im ?? [])]);
  expect(ours.length).toBe(theirs.length);
  const error = Math.max(...theirs.map((value, i) => Math.abs(ours[i] - value)));
  expect(error).toBeLessThanOrEqual(tolerance * Math.max(...theirs.map(Math.abs)));
}

const SOLVERS = [
  ["sparse", {}],
  ["cg", {}],
  ["cg", { preconditioner: "diagonal" }],
  ["cg", { preconditioner: "incomplete-cholesky" }],
  ["sor", {}],
  ["sor", { variant: "scan" }],
  ["sor", { variant: "steepest-descent" }],
];

describe.each(SOLVERS)("solve by %s with %j", (method, options) => {
  test.each(FIELDS)("agrees with Cholesky's method on a %s matrix at any scale", (field) => {
    for (const scale of [1e-300, 1, 1e300]) {
      const system = [definite(40, field), gaussian(40, 2, "complex")].map((m) =>
        scaledBy(m, scale),
      );
      expectClose(
        verified(`solve/${method}`, system, options),
        verified("solve/cholesky", system),
        1e-9,
      );
    }
  });

  test("takes orders 0 and 1, and a zero right-hand side", () => {
    expect(verified(`solve/${method}`, [zeroMatrix(0, 0), zeroMatrix(0, 1)], options).x).toEqual(
      [],
    );
    expect(verified(`solve/${method}`, [parse("4"), parse("2")], options).x).toEqual([0.5]);
    expect(verified(`solve/${method}`, [parse("2 1; 1 2"), column(0, 0)], options).x).toEqual([
      0, 0,
    ]);
  });
});

describe("the sparse factorization", () => {
  test("is auto's choice for a large grid, Hermitian or not, but not for a full matrix", () => {
    for (const a of [shifted(poisson(150 ** 2, 2), 0.3), convectionDiffusion(150 ** 2, 2, 3)]) {
      const result = verified("solve", [a, ones(150 ** 2)]);
      expect(result.method).toBe("sparse");
      expect(result.facts["forward-error"]).toBeLessThan(1e-15);
    }
    expect(verified("solve", [gaussian(250, 250), ones(250)]).method).toBe("gauss");
  });

  test("has pivots whose product is the determinant", () => {
    for (const a of [parse("0 3 1; 3 0 2; 1 2 0"), parse("0 3 0; 0 1 8; 0.5 2 0")]) {
      const { pivots } = verified("solve/sparse", [a, ones(3)]);
      expect(pivots.reduce((all, pivot) => all * pivot)).toBeCloseTo(12, 12);
    }
  });

  test.each([
    ["1 1; 1 1", /pivot 2 is zero/],
    ["1 2; 4 8", /pivot 2 is zero/],
    ["1 1 1; 0 0 1; 0 0 2", /by its pattern/],
    ["1 2 3; 4 5 6; 7 8 9", /singular/],
  ])("refuses the singular %s", (text, cause) => {
    const a = parse(text);
    expect(() => attempt("solve/sparse", [a, ones(a.rows)])).toThrow(cause);
  });

  test("is refused before it starts if its factors would not fit", () => {
    const inputs = grid(100).map((matrix) => ({ name: "grid", matrix }));
    const request = { task: "solve", method: "sparse", memoryLimit: 5e6 };
    expect(() => solve(request, inputs)).toThrow(/needs about.*fit it: .*cg/);
    expect(solve({ task: "solve", memoryLimit: 5e6 }, inputs).method).toBe("cg");
  });
});

describe("conjugate gradients", () => {
  test("finish in as many steps as there are distinct eigenvalues, and find the extreme ones", () => {
    const a = diagonal(Array.from({ length: 90 }, (_, i) => [1, 3, 10][i % 3]));
    const { facts, condition } = verified("solve/cg", [a, gaussian(90, 1)]);
    expect(facts.steps).toBe(3);
    expect(facts["smallest-eigenvalue"]).toBeCloseTo(1, 12);
    expect(condition).toBeCloseTo(10, 10);
  });

  test("take steps in proportion to the root of the condition number", () => {
    const steps = (side, options) =>
      verified("solve/cg", grid(side), { tolerance: 1e-8, ...options }).facts.steps;
    expect([steps(16), steps(32)]).toEqual([28, 59]);
    expect(steps(32, { preconditioner: "incomplete-cholesky" })).toBeLessThan(35);
  });

  test("have Rutishauser's first iterate, and mark it as not converged", () => {
    const result = attempt("solve/cg", [parse("137 -100; -100 73"), column(11, -8)], { steps: 1 });
    expect(result.x[0]).toBeCloseTo(0.0523823, 7);
    expect(result.x[1]).toBeCloseTo(-0.03809622, 7);
    expect(result.checks.passed).toBe(false);
  });

  test.each(FIELDS)("need one step where the incomplete factor of a %s band is exact", (field) => {
    const band = randomBand({ rows: 50, cols: 50 }, { lower: 3, upper: 3 }, field, new Random(1));
    const system = [shifted(hermitianFromLower(band), -9), ones(50)];
    expect(
      verified("solve/cg", system, { preconditioner: "incomplete-cholesky" }).facts.steps,
    ).toBe(1);
  });

  test("shift the diagonal where the incomplete factorization breaks down", () => {
    const kershaw = parse("3 -2 0 2; -2 3 -2 0; 0 -2 3 -2; 2 0 -2 3");
    const { facts } = verified("solve/cg", [kershaw, ones(4)], {
      preconditioner: "incomplete-cholesky",
    });
    expect(facts["diagonal-shift"]).toBeGreaterThan(0);
  });

  test("report the true residual when the updated one leaves it behind", () => {
    const result = attempt("solve/cg", [plate(400), ones(400)], { tolerance: 1e-15 });
    expect(result.converged).toBe(false);
    expect(result.warnings.join()).toMatch(/Rounding error stops it/);
    expect(result.facts["relative-residual"]).toBeGreaterThan(1e-15);
  });

  test("refuse what is not definite", () => {
    expect(() => attempt("solve/cg", [parse("1 2; 2 1"), column(1, -1)])).toThrow(
      /not positive definite/,
    );
    expect(() => attempt("solve/cg", [parse("1 2; 0 1"), ones(2)])).toThrow(/not symmetric/);
  });
});

describe("relaxation", () => {
  const dominant = [parse("5 -2 -1; 2 5 -1; 1 1 5"), column(3, 2, 1)];

  test("uses the newest unknowns", () => {
    const { x } = attempt("solve/sor", dominant, { steps: 1 });
    [0.6, 0.16, 0.048].forEach((entry, i) => expect(x[i]).toBeCloseTo(entry, 14));
    expectClose(verified("solve/sor", dominant), verified("solve", dominant), 1e-9);
  });

  test("takes Young's numbers of cycles, and estimates his ω", () => {
    const omega = 2 / (1 + Math.sin(Math.PI / 17));
    const run = (options) => verified("solve/sor", grid(16), { tolerance: 1e-8, ...options });
    expect([run({ omega: 1 }), run({ omega })].map(({ facts }) => facts.steps)).toEqual([533, 64]);
    expect(run({}).facts.omega).toBeCloseTo(omega, 1);
    const scan = run({ variant: "scan" });
    expect(scan.facts.omega).toBe(1.7);
    expect(curveOf(scan, "relaxation-scan")[0]).toBe(533);
  });

  test("lowers the energy in every cycle", () => {
    const energies = [1, 2, 3, 4, 5, 6].map((steps) => {
      const system = [parse("137 -100; -100 73"), column(11, -8)];
      const [p, q] = attempt("solve/sor", system, { omega: 1.9, steps }).x;
      return (137 * p * p - 200 * p * q + 73 * q * q) / 2 - 11 * p + 8 * q;
    });
    expect(energies).toEqual([...energies].sort((a, b) => b - a));
  });

  test("refuses a zero on the diagonal, ω = 2, and a matrix on which it diverges", () => {
    expect(() => attempt("solve/sor", [parse("1 1; 1 0"), ones(2)])).toThrow(/entry 2 is zero/);
    expect(() => attempt("solve/sor", dominant, { omega: 2 })).toThrow(/strictly between/);
    expect(() => attempt("solve/sor", [parse("1 3; 3 1"), ones(2)])).toThrow(/diverges/);
  });
});

test.each(["solve/cg", "solve/sor", "lstsq/block-householder"])("%s stops when asked", (name) => {
  const [task, method] = name.split("/");
  const inputs = grid(20).map((matrix) => ({ name: "grid", matrix }));
  const result = solve({ task, method }, inputs, { stopRequested: () => true });
  expect([result.converged, result.values.re.length]).toEqual([false, 400]);
});

describe("the block Householder reduction", () => {
  function leading(matrix, k, options = {}, method = "block-householder") {
    const result = solve({ task: "svd", method, k, options, vectors: true }, [
      { name: "A", matrix },
    ]);
    return {
      ...result,
      facts: Object.fromEntries((result.facts ?? []).map(({ name, value }) => [name, value])),
    };
  }
  const SHAPES = [
    [1, 1],
    [1, 6],
    [6, 1],
    [23, 23],
    [41, 18],
    [18, 41],
  ];

  test.each(FIELDS)("reproduces all singular values of a %s matrix in a complete run", (field) => {
    for (const [rows, cols] of SHAPES) {
      for (const [block, scale] of [
        [1, 1e300],
        [4, 1],
        [7, 1e-300],
      ]) {
        const [a, k] = [scaledBy(sparse(rows, cols, field), scale), Math.min(rows, cols)];
        const result = leading(a, k, { block });
        expect(result.checks.passed).toBe(true);
        expectClose(result, leading(a, k, {}, "auto"), 1e-13);
      }
    }
  });

  test("takes empty and zero matrices", () => {
    expect(leading(zeroMatrix(0, 0), undefined).checks.passed).toBe(true);
    expect([...leading(zeroMatrix(30, 20), 3).values.re]).toEqual([0, 0, 0]);
  });

  test("approaches the values from below, with orthogonal bases, long before the end", () => {
    const a = sparse(600, 400);
    const result = leading(a, 5, { block: 2 });
    expectClose(result, leading(a, 5, {}, "auto"), 1e-13);
    expect(result.facts.basis).toBeLessThan(200);
    expect(result.checks.list.find(({ name }) => name === "orthogonality-v").value).toBeLessThan(
      1e-14,
    );
    curveOf(result, "band-values").reduce((before, value) => {
      expect(value).toBeGreaterThan(before * (1 - 1e-14));
      return value;
    });
  });

  test("widens its blocks to find more copies than they hold", () => {
    const a = diagonal(Array.from({ length: 200 }, (_, i) => (i % 20 === 7 ? 5 : 1)));
    const result = leading(a, 12);
    expect([...result.values.re].map(Math.round)).toEqual([...new Array(10).fill(5), 1, 1]);
    expect(result.facts.block).toBe(16);
  });

  test("keeps what has converged when the basis is full", () => {
    const result = leading(sparse(600, 400), 30, { basis: 80, block: 1 });
    expect(result.converged).toBe(false);
    expect(result.values.re.length).toBeGreaterThan(0);
    expect(result.warnings.join()).toMatch(/limit of 80 rows/);
  });

  test.each(FIELDS)("solves %s least squares of any shape", (field) => {
    for (const [rows, cols] of [...SHAPES, [300, 100]]) {
      const system = [sparse(rows, cols, field), gaussian(rows, 2, "complex")];
      for (const block of rows < cols ? [1] : [1, 4]) {
        expectClose(
          verified("lstsq/block-householder", system, { block }),
          verified("lstsq", system),
          1e-7,
        );
      }
    }
  });

  test("gives the shortest solution where columns are dependent", () => {
    const system = [parse("1 2 0 1; 2 4 0 0; 3 6 0 1; 1 2 0 5; 0 0 0 1"), column(1, 0, 2, 0, 3)];
    expectClose(verified("lstsq/block-householder", system), verified("lstsq", system), 1e-12);
  });

  test("has LSQR's first iterate, the best multiple of Aᵀb, with blocks of one", () => {
    const system = [parse("1 0 0; 0 2 0; 0 0 3; 0 0 0"), ones(4)];
    const { x } = attempt("lstsq/block-householder", system, { basis: 2 });
    [1, 2, 3].forEach((entry, i) => expect(x[i]).toBeCloseTo(entry / 7, 14));
  });
});
