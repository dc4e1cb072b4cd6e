import { choleskyQr } from "../../../../engine/factor/cholesky-qr";
import { diagonalModuli } from "../../../../engine/factor/lu";
import { pivotedQr } from "../../../../engine/factor/pivoted-qr";
import { householderQr, upperTriangle } from "../../../../engine/factor/qr";
import { scale } from "../../../../engine/kernels/entrywise";
import { formReflectors, type Reflectors } from "../../../../engine/kernels/reflectors";
import type { Dense } from "../../../../engine/matrix/dense";
import { toDense, toMatrix } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { conjugate, divide, EPSILON, modulus, scaleToward } from "../../../../engine/scalar";
import { orthonormalize } from "../../../../engine/solve/gram-schmidt";
import { triangleCondition } from "../../../../engine/solve/orthogonal";
import { denseMemory } from "../../common/memory";
import type { Answer, Method, Option, Problem } from "../../types";
import { columnPermutation, plotPivots, unscaled } from "./factors";

/** The factors of factor·A. */
interface Factors {
  readonly q: Dense;
  readonly r: Dense;
  readonly warnings?: string[];
}

const shared = {
  task: "qr",
  accepts: "any real or complex matrix",
  memory: ({ a }: Problem) => denseMemory(a, 5),
};

export const shrinkageOption: Option = {
  name: "shrinkage",
  type: "number",
  minimum: 0,
  maximum: 1,
  description:
    "Orthogonalize again a column that has shrunk below this share of its length: by default 0.1, raised if Q is not orthonormal.",
};

export const STRICTER_WARNING =
  "Orthogonality was lost through many columns that each shrank a little, so the run was repeated with shrinkage=0.7.";

const householder: Method = {
  ...shared,
  id: "householder",
  title: "Householder QR",
  when: "The standard choice: fast, and stable for every matrix.",
  source: "Householder, 1958",
  suits: () => ({
    merit: "general",
    reason: "Householder reflections are stable for every matrix, and keep the columns in order.",
  }),
  run: (problem, observer) => byReflectors(problem, (a) => householderQr(a, observer), observer),
};

const pivoted: Method = {
  ...shared,
  id: "pivoted",
  title: "QR with column pivoting",
  when: "To find the rank, or the most independent columns: AP = QR with a falling diagonal.",
  source: "Businger and Golub, 1965",
  options: [
    {
      name: "tolerance",
      type: "number",
      minimum: 0,
      maximum: 1,
      description:
        "Pivots up to this share of the first do not count for the rank: by default max(m, n)·ε.",
    },
  ],
  run(problem, observer) {
    const { rows, cols } = problem.a.matrix;
    let order: Int32Array = new Int32Array(0);
    const reflect = (a: Dense): Reflectors => {
      const factorization = pivotedQr(a, observer);
      order = factorization.order;
      return factorization.reflectors;
    };
    const answer = byReflectors(problem, reflect, observer);
    const tolerance =
      (problem.options.tolerance as number | undefined) ?? Math.max(rows, cols) * EPSILON;
    const rankThreshold = tolerance * (answer.values.re[0] ?? 0);
    const rank = answer.values.re.filter((pivot) => pivot > rankThreshold).length;
    return {
      ...answer,
      factors: { ...answer.factors, P: columnPermutation(order) },
      rank,
      rankThreshold,
    };
  },
};

const fromGram: Method = {
  ...shared,
  id: "cholesky-qr",
  title: "Householder-CholeskyQR",
  when: "For tall matrices: a block of reflectors comes from one Gram matrix, as far as that is safe.",
  source: "Auckenthaler, Huckle and Wittmann, 2014",
  options: [
    {
      name: "block",
      type: "integer",
      default: 16,
      minimum: 1,
      maximum: 256,
      description: "The most reflectors from one Gram matrix; 1 gives classical Householder QR.",
    },
    {
      name: "threshold",
      type: "number",
      default: 1,
      minimum: 0,
      description:
        "A block ends at a column in which more than this multiple of the pivot cancels. Larger is faster and less accurate.",
    },
  ],
  run(problem, observer) {
    const { block, threshold } = problem.options as Record<string, number>;
    return byReflectors(
      problem,
      (a) => choleskyQr(a, { largestBlock: block, threshold }, observer),
      observer,
    );
  },
};

const modifiedGramSchmidt: Method = {
  ...shared,
  id: "gram-schmidt",
  title: "Modified Gram-Schmidt",
  when: "Builds Q a column at a time, and shows which columns nearly depend on earlier ones.",
  source: "Rutishauser, 1990",
  options: [shrinkageOption],
  run({ a, options }, observer) {
    const factor = scaleToward(a.structure.largest);
    observer.stage("orthogonalization");
    const { q, r, dependent, repeated } = orthonormalize(
      a.matrix,
      factor,
      options.shrinkage as number | undefined,
      observer,
    );
    const warnings = repeated ? [STRICTER_WARNING] : [];
    if (dependent.length > 0) {
      const others = dependent.length > 1 ? `, as do ${dependent.length - 1} later ones` : "";
      warnings.push(
        `Column ${dependent[0] + 1} depends on those before it${others}. Q has an arbitrary direction wherever R's diagonal is zero.`,
      );
    }
    return qrAnswer({ q, r, warnings }, factor, observer);
  },
};

export const qrMethods = [householder, pivoted, fromGram, modifiedGramSchmidt];

function byReflectors(
  { a }: Problem,
  reflect: (a: Dense) => Reflectors,
  observer: Observer,
): Answer {
  const factor = scaleToward(a.structure.largest);
  observer.stage("qr-factorization");
  const working = toDense(a.matrix, factor);
  const reflectors = reflect(working);
  observer.stage("forming-factors");
  const [q, r] = [formReflectors(reflectors), upperTriangle(working)];
  // A diagonal that is not negative makes the factors unique, whichever method found them.
  for (let k = 0; k < r.rows; k++) {
    const size = modulus(r.get(k, k));
    if (size === 0) continue;
    const phase = divide(r.get(k, k), size);
    scale(q.column(k), phase);
    scale(r.row(k, k), conjugate(phase));
    r.set(k, k, size);
  }
  return qrAnswer({ q, r }, factor, observer);
}

function qrAnswer({ q, r, warnings }: Factors, factor: number, observer: Observer): Answer {
  const pivots = diagonalModuli(r).map((pivot) => pivot / factor);
  plotPivots(pivots, observer);
  return {
    values: { re: pivots },
    pivots: pivots.slice(),
    factors: { Q: toMatrix(q), R: unscaled(r, factor) },
    condition: r.rows === r.cols ? triangleCondition(r) : undefined,
    warnings,
  };
}
