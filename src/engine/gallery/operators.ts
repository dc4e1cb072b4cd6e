import type { SparseMatrix } from "../matrix/matrix";
import { Triplets } from "../matrix/sparse";
import { bandFrom, square, TRIDIAGONAL } from "./assemble";
import { toeplitz } from "./classic";

/** A weight, and the offset along each axis of the grid point that it applies to. */
type StencilPoint = readonly [weight: number, x: number, y?: number, z?: number];

/** The system for a cubic spline's slopes at even knots: rows (1, 4, 1), with 2 in the corners. */
export function spline(order: number): SparseMatrix {
  return bandFrom(square(order), TRIDIAGONAL, (row, col) => {
    if (row !== col) return 1;
    return row === 0 || row === order - 1 ? 2 : 4;
  });
}

/** A simply supported beam: the square of tridiag(−1, 2, −1), with values 16 sin⁴(kπ / (2n + 2)). */
export function beam(order: number): SparseMatrix {
  return bandFrom(square(order), { lower: 2, upper: 2 }, (row, col) => {
    if (row !== col) return Math.abs(row - col) === 1 ? -4 : 1;
    return 6 - Number(row === 0) - Number(row === order - 1);
  });
}

/** A of y′ = Ay for heat in a unit rod with both ends held: tridiag(1, −2, 1) / h², h = 1 / (n + 1). */
export function heat(order: number): SparseMatrix {
  const scale = (order + 1) ** 2;
  return toeplitz(order, [scale, -2 * scale, scale], 1);
}

/**
 * A of y′ = Ay for a unit string. Strain and velocity alternate on a staggered grid, which
 * makes A skew-symmetric, with eigenvalues (n + 1) i cos(kπ / (n + 1)).
 */
export function wave(order: number): SparseMatrix {
  const scale = (order + 1) / 2;
  return toeplitz(order, [-scale, 0, scale], 1);
}

/** −h²Δ: the 3-, 5- or 7-point negative Laplacian, with zero boundary values. */
export function poisson(order: number, dimensions: number): SparseMatrix {
  return convectionDiffusion(order, dimensions, 0);
}

/** The Kronecker sum of tridiag(−1 − P, 2, −1 + P), once for each dimension; P is Péclet's number. */
export function convectionDiffusion(
  order: number,
  dimensions: number,
  peclet: number,
): SparseMatrix {
  const [behind, ahead] = [-1 - peclet, -1 + peclet];
  // prettier-ignore
  const stencil: StencilPoint[] = [
    [2 * dimensions, 0],
    [behind, -1], [ahead, 1],
    [behind, 0, -1], [ahead, 0, 1],
    [behind, 0, 0, -1], [ahead, 0, 0, 1],
  ];
  return onGrid(order, dimensions, stencil.slice(0, 2 * dimensions + 1));
}

/** A clamped square plate: the 13-point biharmonic stencil, with zeros beyond the grid. */
export function plate(order: number): SparseMatrix {
  // prettier-ignore
  return onGrid(order, 2, [
    [20, 0, 0],
    [-8, -1, 0], [-8, 1, 0], [-8, 0, -1], [-8, 0, 1],
    [2, -1, -1], [2, 1, -1], [2, -1, 1], [2, 1, 1],
    [1, -2, 0], [1, 2, 0], [1, 0, -2], [1, 0, 2],
  ]);
}

/** Applies a stencil at the first `order` points of the least line, square or cube with so many. */
function onGrid(order: number, dimensions: number, stencil: readonly StencilPoint[]): SparseMatrix {
  let side = Math.floor(order ** (1 / dimensions));
  while (side ** dimensions < order) side++;
  const outside = (coordinate: number): boolean => coordinate < 0 || coordinate >= side;
  const triplets = new Triplets(order, order, "real", order * stencil.length);
  for (const [weight, dx, dy = 0, dz = 0] of stencil) {
    for (let point = 0; point < order; point++) {
      const x = (point % side) + dx;
      const y = (Math.floor(point / side) % side) + dy;
      const z = Math.floor(point / (side * side)) + dz;
      const neighbour = x + side * (y + side * z);
      if (outside(x) || outside(y) || outside(z) || neighbour >= order) continue;
      triplets.add(point, neighbour, weight);
    }
  }
  return triplets.toSparse();
}
