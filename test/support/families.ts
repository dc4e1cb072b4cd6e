/**
 * The test matrix types of LAPACK's SVD, Hermitian and nonsymmetric eigenvalue test programs,
 * numbered as there. All are seeded, in full storage, and take any shape, empty ones included.
 *
 *     for (const family of svdFamilies) {
 *       const { matrix, values } = family.make(rows, cols, "complex");
 *     }
 */
import { type Formula, fullFrom } from "../../src/engine/gallery/assemble";
import { hermitianFromLower } from "../../src/engine/gallery/random";
import { randomSimilarity } from "../../src/engine/gallery/reflect";
import {
  spacedValues,
  type Spacing,
  withEigenvalues,
  withSingularValues,
} from "../../src/engine/gallery/spectrum";
import type { Field, FullMatrix, Numbers, Shape } from "../../src/engine/matrix/matrix";
import { Random } from "../../src/engine/random";
import { EPSILON, powerOfTwo, type Scalar, times } from "../../src/engine/scalar";

export interface Sample<Values> {
  readonly matrix: FullMatrix;
  /** Where they were prescribed. Forming the matrix perturbs it by a few ε times its norm. */
  readonly values?: Values;
}

interface Setting extends Shape {
  readonly field: Field;
  readonly random: Random;
  /** Multiplies the whole matrix, as a power of two. */
  readonly scale: number;
}

type Maker<Values> = (setting: Setting) => Sample<Values>;
type Type<Values> = readonly [name: string, make: Maker<Values>, scale?: number];

/** Near the square roots of the overflow and underflow thresholds. */
const HUGE = powerOfTwo(511);
const TINY = powerOfTwo(-511);

const SPECTRA = [
  ["even", "even"],
  ["geometric", "geometric"],
  ["clustered", "one-large"],
] as const;

function eachSpectrum<Values>(name: string, make: (spacing: Spacing) => Maker<Values>) {
  return SPECTRA.map(([label, spacing]): Type<Values> => [`${name}, ${label}`, make(spacing)]);
}

function extremes<Values>(name: string, make: Maker<Values>): Type<Values>[] {
  return [
    [`${name}, huge`, make, HUGE],
    [`${name}, tiny`, make, TINY],
  ];
}

/** Descending from `scale` to ε·scale. */
function magnitudes({ rows, cols, random, scale }: Setting, spacing: Spacing) {
  return spacedValues(Math.min(rows, cols), spacing, 1 / EPSILON, random).map((x) => x * scale);
}

function withRandomSigns(values: Float64Array, random: Random) {
  return values.map((x) => (random.uniform() < 0.5 ? -x : x));
}

function withRandomPhase(size: number, { field, random }: Setting): Scalar {
  if (field === "real") return random.uniform() < 0.5 ? -size : size;
  const angle = 2 * Math.PI * random.uniform();
  return times(size, { re: Math.cos(angle), im: Math.sin(angle) });
}

/** Each part is uniform on (−scale, scale). */
function uniform({ field, random, scale }: Setting): Scalar {
  const part = () => (2 * random.uniform() - 1) * scale;
  return field === "real" ? part() : { re: part(), im: part() };
}

function build(setting: Setting, formula: Formula) {
  return fullFrom(setting, formula, setting.field);
}

function diagonal(setting: Setting, entry: (i: number) => Scalar) {
  return build(setting, (row, col) => (row === col ? entry(row) : 0));
}

function diagonalOf({ rows, re, im }: FullMatrix): Numbers {
  const pick = (part: Float64Array) =>
    Float64Array.from({ length: rows }, (_, i) => part[i * (rows + 1)]);
  return { re: pick(re), im: im ? pick(im) : new Float64Array(rows) };
}

const constant =
  (value: number): Maker<Float64Array> =>
  (setting) => ({
    matrix: diagonal(setting, () => value),
    values: new Float64Array(Math.min(setting.rows, setting.cols)).fill(value),
  });

const uniformEntries = (setting: Setting) => ({ matrix: build(setting, () => uniform(setting)) });

const phasedDiagonal = (spacing: Spacing) => (setting: Setting) => {
  const values = magnitudes(setting, spacing);
  return { matrix: diagonal(setting, (i) => withRandomPhase(values[i], setting)), values };
};

const rotatedDiagonal = (spacing: Spacing) => (setting: Setting) => {
  const values = magnitudes(setting, spacing);
  return { matrix: withSingularValues(setting, values, setting.field, setting.random), values };
};

/** Entries range from ε² to ε⁻². It is lower bidiagonal when wide. */
function gradedBidiagonal(setting: Setting) {
  const side = setting.rows >= setting.cols ? 1 : -1;
  const entry = () => withRandomPhase(EPSILON ** (4 * setting.random.uniform() - 2), setting);
  return {
    matrix: build(setting, (row, col) => (row === col || col - row === side ? entry() : 0)),
  };
}

const svdTypes: Type<Float64Array>[] = [
  ["zero", constant(0)],
  ["identity", constant(1)],
  ...eachSpectrum("diagonal", phasedDiagonal),
  ...extremes("diagonal, even", phasedDiagonal("even")),
  ...eachSpectrum("dense", rotatedDiagonal),
  ...extremes("dense, even", rotatedDiagonal("even")),
  ["random", uniformEntries],
  ...extremes("random", uniformEntries),
  ["graded bidiagonal", gradedBidiagonal],
];

const signedDiagonal = (spacing: Spacing) => (setting: Setting) => {
  const values = withRandomSigns(magnitudes(setting, spacing), setting.random);
  return { matrix: diagonal(setting, (i) => values[i]), values: values.sort() };
};

const indefinite = (spacing: Spacing) => (setting: Setting) => {
  const values = withRandomSigns(magnitudes(setting, spacing), setting.random);
  return { matrix: withEigenvalues(values, setting.field, setting.random), values: values.sort() };
};

/** The least value is ε times the largest, so rounding may leave it barely indefinite. */
const positive = (spacing: Spacing) => (setting: Setting) => {
  const values = magnitudes(setting, spacing);
  return { matrix: withEigenvalues(values, setting.field, setting.random), values: values.sort() };
};

const uniformHermitian = (setting: Setting) => ({
  matrix: hermitianFromLower(uniformEntries(setting).matrix),
});

/** Definite, and diagonally dominant once scaled to a unit diagonal. */
function gradedTridiagonal(setting: Setting) {
  const sizes = magnitudes(setting, "geometric");
  const lower = build(setting, (row, col) => {
    if (row !== col + 1) return row === col ? sizes[row] : 0;
    const size = 0.5 * setting.random.uniform() * Math.sqrt(sizes[row] * sizes[col]);
    return withRandomPhase(size, setting);
  });
  return { matrix: hermitianFromLower(lower) };
}

const hermitianTypes: Type<Float64Array>[] = [
  ["zero", constant(0)],
  ["identity", constant(1)],
  ...eachSpectrum("diagonal", signedDiagonal),
  ...extremes("diagonal, geometric", signedDiagonal("geometric")),
  ...eachSpectrum("indefinite", indefinite),
  ...extremes("indefinite, even", indefinite("even")),
  ["random", uniformHermitian],
  ...extremes("random", uniformHermitian),
  ...eachSpectrum("positive", positive),
  ...extremes("positive, even", positive("even")),
  ["graded tridiagonal", gradedTridiagonal],
];

/** A triangular matrix's eigenvalues are its diagonal. */
const triangular = (make: Maker<unknown>) => (setting: Setting) => {
  const { matrix } = make(setting);
  return { matrix, values: diagonalOf(matrix) };
};

const jordanBlock = (setting: Setting) => ({
  matrix: build(setting, (row, col) => Number(row === col || row === col + 1)),
});

/** Random above the diagonal. With `pairs`, a real one has 2 × 2 blocks for conjugate pairs. */
function schurForm(setting: Setting, spacing: Spacing | "pairs") {
  const sizes = magnitudes(setting, spacing === "pairs" ? "log-uniform" : spacing);
  const matrix = build(setting, (row, col) => {
    if (row === col) return withRandomPhase(sizes[row], setting);
    return row < col ? uniform(setting) : 0;
  });
  const values = diagonalOf(matrix);
  const { rows: n, re } = matrix;
  if (spacing !== "pairs" || setting.field === "complex") return { matrix, values };
  for (let i = 0; i + 1 < n; i += 2) {
    const at = i * (n + 1);
    const imaginary = sizes[i + 1];
    [re[at + 1], re[at + n], re[at + n + 1]] = [-imaginary, imaginary, re[at]];
    values.re[i + 1] = re[at];
    values.im?.set([imaginary, -imaginary], i);
  }
  return { matrix, values };
}

const unitarilySimilar = (spacing: Spacing | "pairs") => (setting: Setting) => {
  const sample = schurForm(setting, spacing);
  randomSimilarity(sample.matrix, setting.random);
  return sample;
};

/** XTX⁻¹, where X has condition number 1 / √ε. */
const badlySimilar = (spacing: Spacing | "pairs") => (setting: Setting) => {
  const { matrix, values } = unitarilySimilar(spacing)(setting);
  const n = matrix.rows;
  const stretch = spacedValues(n, "geometric", 1 / Math.sqrt(EPSILON), setting.random);
  for (const part of [matrix.re, matrix.im]) {
    part?.forEach((x, at) => (part[at] = x * (stretch[at % n] / stretch[Math.floor(at / n)])));
  }
  randomSimilarity(matrix, setting.random);
  return { matrix, values };
};

const generalTypes: Type<Numbers>[] = [
  ["zero", triangular(constant(0))],
  ["identity", triangular(constant(1))],
  ["Jordan block", triangular(jordanBlock)],
  ...eachSpectrum("diagonal", (spacing) => triangular(phasedDiagonal(spacing))),
  ...extremes("diagonal, even", triangular(phasedDiagonal("even"))),
  ...eachSpectrum("unitary similarity", unitarilySimilar),
  ["unitary similarity, complex pairs", unitarilySimilar("pairs")],
  ...eachSpectrum("ill-conditioned similarity", badlySimilar),
  ["ill-conditioned similarity, complex pairs", badlySimilar("pairs")],
  ...extremes("ill-conditioned similarity, complex pairs", badlySimilar("pairs")),
  ["random", uniformEntries],
  ...extremes("random", uniformEntries),
];

function rectangularFamily<Values>([name, make, scale = 1]: Type<Values>, index: number) {
  return {
    type: index + 1,
    name,
    make: (rows: number, cols: number, field: Field = "real", seed = 1) =>
      make({ rows, cols, field, scale, random: new Random(100 * seed + index) }),
  };
}

function squareFamily<Values>(type: Type<Values>, index: number) {
  const family = rectangularFamily(type, index);
  return {
    ...family,
    make: (order: number, field?: Field, seed?: number) => family.make(order, order, field, seed),
  };
}

/** 16 types; `make(rows, cols, field, seed)`. Singular values descend. */
export const svdFamilies = svdTypes.map(rectangularFamily);

/** 21 types; `make(order, field, seed)`. Eigenvalues ascend. */
export const hermitianFamilies = hermitianTypes.map(squareFamily);

/**
 * 21 types; `make(order, field, seed)`. Eigenvalues come in no order. Those of types 9 to 18 are
 * ill conditioned, so judge a solver there by its residuals.
 */
export const nonsymmetricFamilies = generalTypes.map(squareFamily);
