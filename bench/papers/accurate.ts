import { fullFrom, square } from "../../src/engine/gallery/assemble";
import { spacedValues, withSingularValues } from "../../src/engine/gallery/spectrum";
import { graded } from "../../src/engine/gallery/random";
import type { Matrix } from "../../src/engine/matrix/matrix";
import { toDense } from "../../src/engine/matrix/transfer";
import { Triplets } from "../../src/engine/matrix/sparse";
import { Random } from "../../src/engine/random";
import { barlow } from "../../src/engine/reduce/barlow";
import { orthogonalityError } from "../../src/engine/verify/norms";
import { solve } from "../../src/jobs/solve";
import { relativeError } from "../../test/support/reference";
import { fromRows } from "../../test/support/rows";
import { figures, type Row, type Topic, verified } from "../support/papers";

function valuesBy(method: string, matrix: Matrix): Float64Array {
  return verified({ task: "svd", method }, matrix).values.re;
}

/** Ascending eigenvalues of the Cauchy matrix of order 200 whose generators count up from `first`. */
function cauchyValues(first: number): Float64Array {
  const generators = Float64Array.from({ length: 200 }, (_, i) => first + i);
  const matrix = fullFrom(square(200), (i, j) => 1 / (generators[i] + generators[j]));
  return solve({ task: "eig" }, [{ name: "H", matrix, generators }]).values.re;
}

function drmac(): Row[] {
  const [shifted, hilbert] = [1, 0.5].map(cauchyValues);
  const mu = Number.EPSILON ** 2;
  const tiny = fromRows([
    [1, mu, mu],
    [0, 1, mu],
    [0, 1, -mu],
  ]);
  const random = new Random(1);
  const errors = [1e2, 1e5, 1e8].map((condition) => {
    const values = spacedValues(70, "geometric", condition, random);
    const a = graded(
      withSingularValues({ rows: 100, cols: 70 }, values, "complex", random),
      0,
      -16,
    );
    return (
      relativeError(valuesBy("qr-preconditioned", a), valuesBy("jacobi", a)) /
      (Number.EPSILON * condition)
    );
  });
  return [
    {
      source: "Drmač, 2017, Example 2.3",
      measured: "Extreme singular values of the Cholesky factor of the Hilbert matrix, n = 200",
      published: "1.417, 1.046e-152",
      ours: figures([shifted[199], shifted[0]].map(Math.sqrt), 6),
      remark: "The printed figures are those of 1/(i + j), which we use here.",
    },
    {
      source: "Drmač, 2017, Example 2.3",
      measured: "Smallest eigenvalue of 1/(i + j − 1), n = 200, by `pivoted-cholesky`",
      published: "about 14 correct digits",
      ours: figures(hilbert[0], 12),
      remark: "The reference value is 6.35846498922e-304.",
    },
    {
      source: "Drmač, 2017, Example 5.2",
      measured: "Smallest singular value of a graded 3 × 3 matrix, by `qr-preconditioned`",
      published: "6.972611193684197e-32",
      ours: figures(valuesBy("qr-preconditioned", tiny)[2], 16),
    },
    {
      source: "Drmač, 2017",
      measured:
        "Worst relative error over ε·κ(C), for A = CD with κ(D) = 1e16 and κ(C) = 1e2, 1e5, 1e8",
      published: "about 1 or less",
      ours: figures(errors),
      remark:
        "Three complex 100 × 70 matrices against `jacobi`; the paper has 10816 larger ones in single precision.",
    },
  ];
}

function bosner(): Row[] {
  const [alpha, beta] = [Math.sin(1.2), Math.cos(1.2)];
  const blockErrors = [50, 100, 150, 200].map((order) => {
    const a = fullFrom(square(order), (i, j) => (i < j ? 0 : alpha ** j * (i === j ? 1 : -beta)));
    const reference = valuesBy("qr-preconditioned", a);
    const [block, plain] = ["barlow-block", "barlow"].map((method) =>
      Math.hypot(...valuesBy(method, a).map((value, i) => value - reference[i])),
    );
    return block / plain;
  });
  const steep = withSingularValues(square(4), [1, 1e-10, 1e-20, 1e-30], "real", new Random(1));
  return [
    {
      source: "Bosner, 2006, Example 3.2.16",
      measured: "‖UᵀU − I‖ of Barlow's raw U, for values 1e10 apart",
      published: "0.998",
      ours: figures(orthogonalityError(barlow(toDense(steep)).basis), 3),
      remark: "Orthogonality is lost outright in both. Our matrix has other singular vectors.",
    },
    {
      source: "Bosner, 2006",
      measured:
        "Error of `barlow-block` over that of `barlow`, on lower Kahan matrices of orders 50 to 200",
      published: "at most 1.67",
      ours: figures(blockErrors),
      remark:
        "Both errors are at rounding level, as is that of the reference, `qr-preconditioned`.",
    },
  ];
}

function andrisani(): Row {
  const entries = new Triplets(100, 100, "real");
  for (let i = 0; i < 199; i++) entries.add(i >> 1, (i + 1) >> 1, 1 + (i & 1), 0);
  const [ours, qd] = ["cholesky-rutishauser", "dqds"].map(
    (method) => verified({ task: "svd", method }, entries.toSparse()).trace.counts,
  );
  const transforms = ours["deflation-bound"] + ours["shifted-step"] + (ours.rejection ?? 0);
  return {
    source: "Andrisani and Di Lena, 1998, class 7",
    measured:
      "Gain of `cholesky-rutishauser` over dqds, on the bidiagonal of ones and twos, n = 100",
    published: "2.12 in time",
    ours: `${figures(qd["dqds-transform"] / transforms, 3)} in transforms`,
    remark:
      "The gain does not reproduce against our `dqds`, whose shifts are not those of the authors' dqds.",
  };
}

export const topic: Topic = {
  title: "Accurate and one-sided SVD",
  rows: () => [...drmac(), ...bosner(), andrisani()],
};
