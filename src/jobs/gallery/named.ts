import * as classic from "../../engine/gallery/classic";
import * as operators from "../../engine/gallery/operators";
import { transpose } from "../../engine/matrix/sparse";
import type { Option } from "../catalogue/types";
import { Refusal } from "../failure";
import { parseNumberList } from "../options";
import { fullBytes, type GalleryEntry, type Settings, sparseBytes } from "./types";

const full = (order: number): number => fullBytes(order);
const sparse = (perColumn: number) => (order: number) => sparseBytes(order, perColumn);

const dimensions = (usual: number): Option => ({
  name: "dimensions",
  description: "Dimensions of the grid. It is complete when the order is a square or a cube.",
  type: "integer",
  default: usual,
  minimum: 1,
  maximum: 3,
});

function diagonalsOf(settings: Settings): number[] {
  return parseNumberList("diagonals", String(settings.diagonals));
}

/** The test matrices of the literature. */
export const namedMatrices: readonly GalleryEntry[] = [
  {
    id: "hilbert",
    title: "Hilbert",
    summary: "Entries 1/(i + j − 1): positive definite, and numerically singular from order 12.",
    memory: full,
    make: classic.hilbert,
  },
  {
    id: "kahan",
    title: "Kahan",
    summary: "Triangular, with one tiny singular value that pivoted QR fails to reveal.",
    options: [
      { name: "angle", description: "θ, in radians.", type: "number", default: 1.2 },
      { name: "lower", description: "Lower triangular.", type: "boolean", default: false },
    ],
    memory: (order) => 2 * fullBytes(order),
    make(order, { angle, lower }) {
      const upper = classic.kahan(order, Number(angle));
      return lower ? transpose(upper) : upper;
    },
  },
  {
    id: "wilkinson",
    title: "Wilkinson",
    summary: "The symmetric tridiagonal W⁺, whose large eigenvalues come in very close pairs.",
    memory: sparse(3),
    make: classic.wilkinson,
  },
  {
    id: "glued-wilkinson",
    title: "Glued Wilkinson",
    summary: "Weakly coupled copies of W⁺, whose tight clusters test orthogonality of vectors.",
    options: [
      { name: "block", description: "Order of a copy.", type: "integer", default: 21, minimum: 1 },
      { name: "glue", description: "The entry between copies.", type: "number", default: 1e-8 },
    ],
    memory: sparse(3),
    make: (order, { block, glue }) => classic.gluedWilkinson(order, Number(block), Number(glue)),
  },
  {
    id: "clement",
    title: "Clement",
    summary: "Tridiagonal, with the sensitive integer eigenvalues 1 − n, 3 − n, …, n − 1.",
    options: [
      {
        name: "symmetric",
        description: "The symmetric form, with the same eigenvalues.",
        type: "boolean",
        default: false,
      },
    ],
    memory: sparse(3),
    make: (order, { symmetric }) => classic.clement(order, Boolean(symmetric)),
  },
  {
    id: "grcar",
    title: "Grcar",
    summary: "A Toeplitz band that is far from normal, with wide pseudospectra.",
    options: [
      { name: "upper", description: "Superdiagonals.", type: "integer", default: 3, minimum: 0 },
    ],
    memory: (order, { upper }) => sparseBytes(order, Math.min(order, Number(upper) + 2)),
    make: (order, { upper }) => classic.grcar(order, Number(upper)),
  },
  {
    id: "frank",
    title: "Frank",
    summary: "Upper Hessenberg, with determinant 1 and ill-conditioned small eigenvalues.",
    memory: full,
    make: classic.frank,
  },
  {
    id: "vandermonde",
    title: "Vandermonde",
    summary: "Powers of evenly spaced points of [0, 1], with exponentially growing condition.",
    memory: full,
    make: classic.vandermonde,
  },
  {
    id: "toeplitz",
    title: "Toeplitz",
    summary: "A band of constant diagonals; by default the pentadiagonal (1, −10, 0, 10, 1).",
    options: [
      {
        name: "diagonals",
        description: "Their values, from the lowest to the highest, with commas between.",
        type: "text",
        default: "1,-10,0,10,1",
      },
      {
        name: "lower",
        description: "How many lie below the main diagonal; by default as many as above.",
        type: "integer",
        minimum: 0,
      },
    ],
    memory: (order, settings) => sparseBytes(order, diagonalsOf(settings).length),
    make(order, settings) {
      const diagonals = diagonalsOf(settings);
      const lower = Number(settings.lower ?? Math.floor((diagonals.length - 1) / 2));
      if (lower < diagonals.length) return classic.toeplitz(order, diagonals, lower);
      throw new Refusal(`The option lower must be less than the ${diagonals.length} diagonals.`);
    },
  },
  {
    id: "gfpp",
    title: "Pivot growth",
    summary: "Elimination with partial pivoting makes its last column grow by (1 + c)ⁿ⁻¹.",
    options: [
      {
        name: "multiplier",
        description: "c; −c fills the lower part.",
        type: "number",
        default: 1,
      },
    ],
    memory: full,
    make: (order, { multiplier }) => classic.pivotGrowth(order, Number(multiplier)),
  },
  {
    id: "spline",
    title: "Spline",
    summary: "The tridiagonal system of cubic spline interpolation, with condition at most 6.",
    memory: sparse(3),
    make: operators.spline,
  },
  {
    id: "beam",
    title: "Beam",
    summary: "Fourth differences of a simply supported beam, with condition growing as n⁴.",
    memory: sparse(5),
    make: operators.beam,
  },
  {
    id: "plate",
    title: "Plate",
    summary: "The 13-point biharmonic stencil of a clamped square plate.",
    memory: sparse(13),
    make: operators.plate,
  },
  {
    id: "poisson",
    title: "Poisson",
    summary: "The negative Laplacian on a grid: positive definite, with repeated eigenvalues.",
    options: [dimensions(2)],
    memory: sparse(7),
    make: (order, settings) => operators.poisson(order, Number(settings.dimensions)),
  },
  {
    id: "heat",
    title: "Heat operator",
    summary: "A of y′ = Ay for heat in a rod: stiff, with negative real eigenvalues.",
    memory: sparse(3),
    make: operators.heat,
  },
  {
    id: "wave",
    title: "Wave operator",
    summary: "A of y′ = Ay for a vibrating string: skew-symmetric, with imaginary eigenvalues.",
    memory: sparse(3),
    make: operators.wave,
  },
  {
    id: "convection-diffusion",
    title: "Convection-diffusion",
    summary: "Centred differences on a grid, with complex eigenvalues past a Péclet number of 1.",
    options: [
      { name: "peclet", description: "The cell Péclet number.", type: "number", default: 0.1 },
      dimensions(3),
    ],
    memory: sparse(7),
    make: (order, settings) =>
      operators.convectionDiffusion(order, Number(settings.dimensions), Number(settings.peclet)),
  },
];
