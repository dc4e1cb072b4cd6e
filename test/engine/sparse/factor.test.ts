import { describe, expect, test } from "vitest";
import { Unsuitable } from "../../../src/engine/errors";
import { poisson } from "../../../src/engine/gallery/operators";
import { hermitianFromLower, randomSparse } from "../../../src/engine/gallery/random";
import { addScaled, norm } from "../../../src/engine/kernels/entrywise";
import { allocate, scoped } from "../../../src/engine/kernels/heap";
import { setThreads } from "../../../src/engine/kernels/pool";
import { Dense } from "../../../src/engine/matrix/dense";
import { fieldOf, forEachNonzero } from "../../../src/engine/matrix/matrix";
import { toOperator } from "../../../src/engine/matrix/operator";
import { toFull, Triplets } from "../../../src/engine/matrix/sparse";
import { clone } from "../../../src/engine/matrix/transfer";
import { Random } from "../../../src/engine/random";
import { EPSILON } from "../../../src/engine/scalar";
import { eliminationTree } from "../../../src/engine/sparse/elimination-tree";
import { factorGeneral, factorHermitian, planGeneral } from "../../../src/engine/sparse/factor";
import { minimumDegree } from "../../../src/engine/sparse/minimum-degree";
import { planElimination, predictCost } from "../../../src/engine/sparse/plan";
import { shifted } from "../../../src/engine/sparse/scaling";
import { heaviestTransversal } from "../../../src/engine/sparse/transversal";
import { bestAssignment } from "../../../src/engine/structure/assignment";
import { adjacencyGraph } from "../../../src/engine/structure/graph";
import { permute } from "../../../src/engine/structure/permute";
import { attempt, parse, scaledBy } from "../../support/linear";
import { awkwardView, FIELDS } from "../../support/views";

const sparse = (n, perColumn, field = "real") =>
  randomSparse({ rows: n, cols: n }, perColumn, field, new Random(n + perColumn));

function filtered(matrix, keep) {
  const kept = new Triplets(matrix.rows, matrix.cols, fieldOf(matrix));
  forEachNonzero(matrix, (i, j, re, im) => keep(i, j) && kept.add(i, j, re, im));
  return kept.toSparse();
}

/** The larger of ‖B − AX‖ / (n·ε·‖A‖‖X‖) for A and for Aᴴ, with B an awkward view. */
function residualRatio(matrix, inverse, sides = 3, field = inverse.field) {
  const operator = toOperator(matrix);
  const size = Math.hypot(...matrix.re, ...(matrix.im ?? []));
  const ratios = ["apply", "applyAdjoint"].map((action) => {
    const { view, intact } = awkwardView(matrix.rows, sides, field, new Random(matrix.rows));
    const b = clone(view);
    inverse[action](view);
    expect(intact()).toBe(true);
    const image = Dense.allocate(b.rows, sides, field);
    operator[action](image, clone(view));
    addScaled(image, b, -1);
    return norm(image) / (size * norm(view)) / (b.rows * EPSILON);
  });
  return Math.max(...ratios);
}

describe("the symbolic analysis", () => {
  test.each([2, 3, 6])(
    "counts the fill of eliminating a graph of degree %i step by step",
    (degree) => {
      const graph = adjacencyGraph(sparse(150, degree));
      const { order, counts } = eliminationTree(graph, minimumDegree(graph));
      expect([...order].sort((a, b) => a - b)).toEqual([...order.keys()]);
      const lists = [...order.keys()].map(
        (v) => new Set(graph.neighbours.subarray(graph.start[v], graph.start[v + 1])),
      );
      order.forEach((vertex, step) => {
        expect(counts[step]).toBe(lists[vertex].size + 1);
        for (const v of lists[vertex]) {
          lists[v].delete(vertex);
          for (const w of lists[vertex]) if (v !== w) lists[v].add(w);
        }
      });
    },
  );

  test("makes no fill in an arrow, and a quarter of the band's on a grid", () => {
    const arrow = new Triplets(500, 500, "real");
    for (let i = 0; i < 500; i++) arrow.add(0, i, 1);
    expect(planElimination(arrow.toSparse()).fill).toBe(999);
    expect(planElimination(poisson(100 ** 2, 2)).fill).toBeLessThan(100 ** 3 / 4);
  });

  test("predicts the memory of a factorization without delays", () => {
    const a = poisson(60 ** 2, 2);
    const plan = planElimination(a);
    const before = allocate(0);
    const used = scoped(() => {
      expect(factorHermitian(a, plan).delays).toBe(0);
      return 8 * (allocate(0) - before);
    });
    const { bytes } = predictCost(plan, "hermitian", "real");
    expect(used).toBeLessThanOrEqual(bytes);
    expect(used).toBeGreaterThan(0.7 * bytes);
  });
});

describe.each(FIELDS)("with %s entries", (field) => {
  test.each([1, 2, 7, 60, 300])("LDLᴴ solves, and has the inertia, at order %i", (n) =>
    scoped(() => {
      const a = hermitianFromLower(sparse(n, 7, field));
      const hollow = filtered(hermitianFromLower(sparse(n, 24, field)), (i, j) => i !== j);
      for (const matrix of n > 1 ? [a, hollow] : [a]) {
        const inverse = factorHermitian(matrix);
        const negative = attempt("eig", [matrix]).x.filter((value) => value < 0).length;
        expect(inverse.inertia).toEqual({ negative, zero: 0, positive: n - negative });
        expect(residualRatio(matrix, inverse, 19)).toBeLessThan(1);
      }
    }),
  );

  test.each([1, 2, 7, 60, 400])("LU solves with shuffled rows at order %i", (n) =>
    scoped(() => {
      const cols = Int32Array.from({ length: n }, (_, i) => i);
      const a = permute(sparse(n, 4, field), { rows: cols.map((i) => (11 * i + 1) % n), cols });
      expect(residualRatio(a, factorGeneral(planGeneral(a)), 5, "complex")).toBeLessThan(1);
    }),
  );

  test.each([1e-300, 1e300])("both work at scale %d", (scale) =>
    scoped(() => {
      const a = scaledBy(hermitianFromLower(sparse(40, 6, field)), scale);
      expect(residualRatio(a, factorHermitian(a))).toBeLessThan(1);
      expect(residualRatio(a, factorGeneral(planGeneral(a)))).toBeLessThan(1);
    }),
  );
});

test("one plan serves every shift, and inertia counts the modes below each", () => {
  const a = poisson(30 ** 2, 2);
  const plan = planElimination(a);
  const line = Array.from({ length: 30 }, (_, k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / 31));
  const modes = line.flatMap((x) => line.map((y) => x + y));
  for (const shift of [0.1, 2, 3.999, 7]) {
    scoped(() => {
      const matrix = shifted(a, shift);
      const inverse = factorHermitian(matrix, plan);
      expect(inverse.inertia.negative).toBe(modes.filter((mode) => mode < shift).length);
      expect(residualRatio(matrix, inverse)).toBeLessThan(1);
      if (shift === 3.999) expect(inverse.delays).toBeGreaterThan(0);
    });
  }
});

test.each([1, 2, 5])("%i threads share the subtrees of a solve", (threads) =>
  scoped(() => {
    setThreads(threads);
    const grid = poisson(70 ** 2, 2);
    const [hermitian, general] = [shifted(grid, 3.9), shifted(grid, { re: 3, im: 0.01 })];
    expect(residualRatio(hermitian, factorHermitian(hermitian))).toBeLessThan(1);
    expect(residualRatio(general, factorGeneral(planGeneral(general)))).toBeLessThan(1);
  }),
);

test("a plan for a pencil serves a matrix with fewer entries", () =>
  scoped(() => {
    const [a, b] = [poisson(12 ** 2, 2), hermitianFromLower(sparse(144, 3))];
    const plan = planElimination(a, b);
    for (const matrix of [a, shifted(a, 0.7, b)]) {
      expect(residualRatio(matrix, factorHermitian(matrix, plan))).toBeLessThan(1);
    }
  }));

test("LU delays the pivots that cancel", () =>
  scoped(() => {
    const a = shifted(poisson(25 ** 2, 2), { re: 3, im: 1e-3 });
    const inverse = factorGeneral(planGeneral(a));
    expect(inverse.delays).toBeGreaterThan(0);
    expect(residualRatio(a, inverse)).toBeLessThan(1);
  }));

test("singular matrices have zero pivots, or are refused", () =>
  scoped(() => {
    const a = parse("1 1 0; 1 1 0; 0 0 0");
    expect(factorHermitian(a).inertia).toEqual({ negative: 0, zero: 2, positive: 1 });
    expect(() => planGeneral(a)).toThrow(Unsuitable);
    expect(() => factorGeneral(planGeneral(parse("1 2; 2 4")))).toThrow(Unsuitable);
  }));

test("the transversal has the largest product, and dominates the scaled matrix", () => {
  const pattern = sparse(80, 5);
  const a = { ...pattern, re: pattern.re.map((x) => 2 ** Math.round(20 * x)) };
  const { re } = toFull(a);
  const weight = (col, row) => Math.max(-1e6, Math.log2(re[row + 80 * col]));
  const total = (rows) => rows.reduce((sum, row, col) => sum + weight(col, row), 0);
  const { rowOf, rowScales, colScales } = heaviestTransversal(a);
  expect(total(rowOf)).toBe(total(bestAssignment(80, weight)));
  forEachNonzero(a, (row, col, entry) => {
    const size = entry * rowScales[row] * colScales[col];
    if (rowOf[col] === row) expect(size).toBe(1);
    else expect(size).toBeLessThanOrEqual(1);
  });
});
