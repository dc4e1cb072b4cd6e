/** The residual of one eigenpair or singular triplet, from plain arrays and without the heap. */
import { forEachNonzero, type Matrix, type Numbers } from "../matrix/matrix";
import { type Complex, hypot, scaleToward } from "../scalar";

/** A matrix with its Frobenius norm. */
export interface Measured {
  readonly matrix: Matrix;
  readonly norm: number;
}

/** ‖Av − λv‖ / (‖A‖‖v‖), or for a pencil ‖Av − λBv‖ / ((‖A‖ + |λ|‖B‖)‖v‖): the pair's backward error. */
export function eigenResidual(a: Measured, value: Complex, v: Numbers, b?: Measured): number {
  if (!b) return distance(unitProduct(a, v), over(value, a.norm), v) / length(v);
  const weight = over({ re: value.re * b.norm, im: value.im * b.norm }, a.norm);
  const size = hypot(weight.re, weight.im);
  if (!(size < Infinity)) return length(unitProduct(b, v)) / length(v);
  return distance(unitProduct(a, v), weight, unitProduct(b, v)) / (1 + size) / length(v);
}

/** The larger of ‖Av − σu‖ and ‖Aᴴu − σv‖, over ‖A‖, for unit vectors. */
export function singularResidual(a: Measured, value: number, u: Numbers, v: Numbers): number {
  const weight = over({ re: value, im: 0 }, a.norm);
  return Math.max(
    distance(unitProduct(a, v), weight, u),
    distance(unitProduct(a, u, true), weight, v),
  );
}

function over({ re, im }: Complex, norm: number): Complex {
  return { re: re / (norm || 1), im: im / (norm || 1) };
}

/** Ax / ‖A‖, or Aᴴx / ‖A‖. */
function unitProduct({ matrix, norm }: Measured, x: Numbers, adjoint = false): Required<Numbers> {
  const factor = scaleToward(norm);
  const [re, im] = [0, 1].map(() => new Float64Array(adjoint ? matrix.cols : matrix.rows));
  forEachNonzero(matrix, (row, col, entryRe, entryIm) => {
    const from = adjoint ? row : col;
    const to = adjoint ? col : row;
    const c = factor * entryRe;
    const d = factor * (adjoint ? -entryIm : entryIm);
    const imaginary = x.im ? x.im[from] : 0;
    re[to] += c * x.re[from] - d * imaginary;
    im[to] += c * imaginary + d * x.re[from];
  });
  const shrink = (part: number): number => part / (factor * norm || 1);
  return { re: re.map(shrink), im: im.map(shrink) };
}

/** ‖y − weight·x‖ */
function distance(y: Required<Numbers>, weight: Complex, { re, im }: Numbers): number {
  return length({
    re: y.re.map((part, at) => part - (weight.re * re[at] - weight.im * (im?.[at] ?? 0))),
    im: y.im.map((part, at) => part - (weight.re * (im?.[at] ?? 0) + weight.im * re[at])),
  });
}

function length({ re, im }: Numbers): number {
  return re.reduce((sum, part, at) => hypot(sum, hypot(part, im?.[at] ?? 0)), 0);
}
