import type { ShortReflectors } from "../../kernels/short-reflectors";
import type { Dense } from "../../matrix/dense";
import type { Complex } from "../../scalar";

/**
 * A = Z·T·Zᴴ, both column-major and of one field. Z may have any number of rows, or be left out.
 *
 * In a finished Schur form a complex T is upper triangular. A real one may also have diagonal
 * blocks [a b; c a] with bc < 0, whose eigenvalues are a ± i√|bc|.
 */
export interface SchurForm {
  readonly t: Dense;
  readonly z?: Dense;
}

/** The indices from `start` up to `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** What a similarity of a diagonal block changes outside that block. */
export interface Surroundings {
  readonly beside: Dense;
  readonly above: Dense;
  readonly basis?: Dense;
}

export function diagonalBlock(t: Dense, { start, end }: Range): Dense {
  return t.block(start, start, end - start, end - start);
}

export function surroundings({ t, z }: SchurForm, { start, end }: Range): Surroundings {
  return {
    beside: t.block(start, end, end - start),
    above: t.block(0, start, start, end - start),
    basis: z?.columnRange(start, end),
  };
}

/** Completes a similarity by a few reflectors, which the diagonal block has had already. */
export function reflectAround(form: SchurForm, range: Range, reflectors: ShortReflectors): void {
  const { beside, above, basis } = surroundings(form, range);
  reflectors.applyLeft(beside);
  reflectors.applyRight(above);
  if (basis) reflectors.applyRight(basis);
}

/** |re| + |im|, which is within √2 of the modulus. */
export function magnitude(t: Dense, row: number, col: number): number {
  return Math.abs(t.re(row, col)) + Math.abs(t.im(row, col));
}

/** The order, 1 or 2, of the diagonal block that starts at `start`. */
export function blockOrder(t: Dense, start: number): number {
  return start + 1 < t.rows && t.re(start + 1, start) !== 0 ? 2 : 1;
}

/** The order of the diagonal block that ends just before `end`. */
export function blockOrderBefore(t: Dense, end: number): number {
  return end > 1 && t.re(end - 1, end - 2) !== 0 ? 2 : 1;
}

/** Eigenvalue i of a Schur form. Of a conjugate pair, the one above the real axis comes first. */
export function eigenvalueAt(t: Dense, i: number): Complex {
  const side = blockOrder(t, i) - blockOrderBefore(t, i + 1);
  if (side === 0) return t.get(i, i);
  const [b, c] = [Math.abs(t.re(i, i + side)), Math.abs(t.re(i + side, i))];
  return { re: t.re(i, i), im: side * (b === c ? b : Math.sqrt(b) * Math.sqrt(c)) };
}

/** The eigenvalues of a Schur form, in the order of its diagonal. Adding 0 turns −0 into 0. */
export function schurValues(t: Dense): { re: Float64Array; im: Float64Array } {
  const values = Array.from({ length: t.rows }, (_, i) => eigenvalueAt(t, i));
  return {
    re: Float64Array.from(values, (value) => value.re + 0),
    im: Float64Array.from(values, (value) => value.im + 0),
  };
}
