import { describe, expect, test } from "vitest";
import { spacedValues } from "../../../src/engine/gallery/spectrum";
import { zeroMatrix } from "../../../src/engine/matrix/matrix";
import { transpose } from "../../../src/engine/matrix/sparse";
import { Random } from "../../../src/engine/random";
import { EPSILON, times } from "../../../src/engine/scalar";
import { analyse } from "../../../src/engine/structure/analyse";
import { hermitianFamilies, nonsymmetricFamilies, svdFamilies } from "../../support/families";

const entry = ({ re, im }, at, scale = 1) => ({ re: re[at] / scale, im: (im?.[at] ?? 0) / scale });

/** AB / scale². */
function product(a, b, scale = 1) {
  const c = zeroMatrix(a.rows, b.cols, "complex");
  for (let at = 0; at < c.re.length; at++) {
    const [row, col] = [at % a.rows, Math.floor(at / a.rows)];
    for (let k = 0; k < a.cols; k++) {
      const term = times(entry(a, row + k * a.rows, scale), entry(b, k + col * b.rows, scale));
      c.re[at] += term.re;
      c.im[at] += term.im;
    }
  }
  return c;
}

/** The traces of A, A², …, Aⁿ determine the eigenvalues: they are the sums of their powers. */
function expectEigenvalues(matrix, values, scale, roundings = matrix.rows) {
  const n = matrix.rows;
  const scaled = { ...matrix, re: matrix.re.map((x) => x / scale) };
  scaled.im = matrix.im?.map((x) => x / scale);
  let powers = Array.from(values.re, (_, i) => entry(values, i, scale));
  for (let k = 1, power = scaled; k <= n; k++, power = product(power, scaled)) {
    for (const part of ["re", "im"]) {
      const gap = powers.reduce((sum, z, i) => sum + z[part] - entry(power, i * (n + 1))[part], 0);
      expect(Math.abs(gap)).toBeLessThan(4 * k * roundings * EPSILON);
    }
    powers = powers.map((z, i) => times(z, entry(values, i, scale)));
  }
}

const normOf = (matrix) => analyse(matrix).frobenius || 1;

describe.each(["real", "complex"])("%s test families", (field) => {
  test.each(svdFamilies)("SVD type $type, $name", ({ make }) => {
    for (const shape of ["0 0", "0 3", "1 5", "5 1", "7 4", "4 7"]) {
      const [rows, cols] = shape.split(" ").map(Number);
      const { matrix, values } = make(rows, cols, field);
      expect(analyse(matrix)).toMatchObject({ rows, cols, field, nonfinite: 0 });
      if (!values) continue;
      const scale = normOf(matrix);
      const adjoint = transpose({ ...matrix, im: matrix.im?.map((x) => -x) });
      const gram = rows < cols ? product(matrix, adjoint, scale) : product(adjoint, matrix, scale);
      expectEigenvalues(gram, { re: values.map((x) => (x / scale) ** 2) }, 1, rows + cols);
    }
  });

  test.each(hermitianFamilies)("Hermitian type $type, $name", ({ make }) => {
    for (const order of [0, 1, 6]) {
      const { matrix, values } = make(order, field);
      expect(analyse(matrix)).toMatchObject({ rows: order, field, hermitian: true, nonfinite: 0 });
      if (values) expectEigenvalues(matrix, { re: values }, normOf(matrix));
    }
  });

  test.each(nonsymmetricFamilies)("nonsymmetric type $type, $name", ({ make }) => {
    for (const order of [0, 1, 5]) {
      const { matrix, values } = make(order, field);
      expect(analyse(matrix)).toMatchObject({ rows: order, field, nonfinite: 0 });
      if (values) expectEigenvalues(matrix, values, normOf(matrix));
    }
  });
});

test("there are as many types as LAPACK has", () => {
  const lengths = [svdFamilies, hermitianFamilies, nonsymmetricFamilies].map((all) => all.length);
  expect(lengths).toEqual([16, 21, 21]);
});

test.each([
  ["geometric", 0.25],
  ["even", 17 / 32],
  ["one-large", 1 / 16],
  ["one-small", 1],
])("%s values fall from 1 to 1 / condition", (spacing, middle) => {
  expect([...spacedValues(3, spacing, 16, new Random())]).toEqual([1, middle, 1 / 16]);
});
