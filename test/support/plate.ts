import { Triplets } from "../../src/engine/matrix/sparse";

const POISSON = 0.3;
const CORNERS = [
  [-1, -1],
  [1, -1],
  [-1, 1],
  [1, 1],
];
const GAUSS = [
  [-Math.sqrt(0.6), 5 / 9],
  [0, 8 / 9],
  [Math.sqrt(0.6), 5 / 9],
];
/** An element's mass at a corner, for the deflection and each slope: its scaled consistent diagonal. */
const MASSES = [1 / 4, 20 / 3454, 20 / 3454];

/** w_xx, w_yy and w_xy of a unit square's twelve shape functions, at (x, y) in [−1, 1]². */
function curvatures(x: number, y: number) {
  return CORNERS.flatMap(([a, b]) => {
    const [s, t] = [a * x, b * y];
    return [
      [-3 * s * (1 + t), -3 * t * (1 + s), (a * b * (4 - 3 * s * s - 3 * t * t)) / 2],
      [(a * (3 * s + 1) * (1 + t)) / 2, 0, (b * (3 * s * s + 2 * s - 1)) / 4],
      [0, (b * (3 * t + 1) * (1 + s)) / 2, (a * (3 * t * t + 2 * t - 1)) / 4],
    ];
  });
}

/** The element's stiffness, by Gauss quadrature, which is exact here. */
function stiffness(i: number, j: number) {
  let sum = 0;
  for (const [x, across] of GAUSS) {
    for (const [y, along] of GAUSS) {
      const [u, v] = [curvatures(x, y)[i], curvatures(x, y)[j]];
      const bending = u[0] * v[0] + u[1] * v[1] + POISSON * (u[0] * v[1] + u[1] * v[0]);
      sum += (across * along * (bending + 2 * (1 - POISSON) * u[2] * v[2])) / 4;
    }
  }
  return sum;
}

/**
 * M^−½·K·M^−½ for a simply supported square plate of side × side rectangular elements, with a
 * deflection and two slopes at each node and lumped masses. Sides 4, 6 and 8 give orders 47, 103, 183.
 */
export function supportedPlate(side: number) {
  const masses: number[] = [];
  const unknowns = Array.from({ length: (side + 1) ** 2 }, (_, node) => {
    const [onX, onY] = [node % (side + 1), Math.floor(node / (side + 1))].map(
      (at) => at % side === 0,
    );
    const free = [!onX && !onY, onX || !onY, onY || !onX];
    return free.map((is, kind) =>
      is ? masses.push(MASSES[kind] * (onX ? 1 : 2) * (onY ? 1 : 2)) - 1 : -1,
    );
  });
  const element = Array.from({ length: 144 }, (_, at) => stiffness(at % 12, Math.floor(at / 12)));
  const entries = new Triplets(masses.length, masses.length, "real");
  for (let cell = 0; cell < side * side; cell++) {
    const corner = cell + Math.floor(cell / side);
    const places = [0, 1, side + 1, side + 2].flatMap((offset) => unknowns[corner + offset]);
    element.forEach((_, at) => {
      const [i, j] = [at % 12, Math.floor(at / 12)];
      const [row, col] = [places[i], places[j]];
      // Rounded to a binary grid, so that neighbours' terms cancel exactly and the sum is symmetric.
      const entry = Math.round(element[Math.max(i, j) + 12 * Math.min(i, j)] * 2 ** 40) / 2 ** 40;
      if (row >= 0 && col >= 0) entries.add(row, col, entry, 0);
    });
  }
  const matrix = entries.toSparse();
  for (let col = 0; col < matrix.cols; col++) {
    for (let at = matrix.colStart[col]; at < matrix.colStart[col + 1]; at++) {
      matrix.re[at] /= Math.sqrt(masses[col] * masses[matrix.rowIndex[at]]);
    }
  }
  return matrix;
}
