import {
  graded,
  hermitianFromLower,
  randomBand,
  randomFull,
  randomSparse,
} from "../../engine/gallery/random";
import {
  spacedValues,
  type Spacing,
  SPACINGS,
  withEigenvalues,
  withSingularValues,
} from "../../engine/gallery/spectrum";
import type { Field, Matrix, Shape } from "../../engine/matrix/matrix";
import { Random } from "../../engine/random";
import type { Option } from "../catalogue/types";
import { Refusal } from "../failure";
import { parseNumberList } from "../options";
import {
  fullBytes,
  type GalleryDescription,
  type GalleryEntry,
  type Settings,
  sparseBytes,
} from "./types";

/** What the options that all random matrices share come to. */
interface Draw extends Shape {
  readonly field: Field;
  readonly random: Random;
}

interface RandomEntry extends GalleryDescription {
  /** For a sparse matrix, the most entries in a column. */
  perColumn?(settings: Settings): number;
  make(draw: Draw, settings: Settings): Matrix;
}

const SHARED_OPTIONS: readonly Option[] = [
  { name: "cols", description: "Columns; by default the order.", type: "integer", minimum: 0 },
  { name: "complex", description: "Complex entries.", type: "boolean", default: false },
  { name: "hermitian", description: "Symmetric or Hermitian.", type: "boolean", default: false },
  {
    name: "seed",
    description: "The same seed gives the same matrix.",
    type: "integer",
    default: 1,
    minimum: 0,
    maximum: Number.MAX_SAFE_INTEGER,
  },
];

const entries: readonly RandomEntry[] = [
  {
    id: "random",
    title: "Random",
    summary: "Dense, with independent standard normal entries.",
    make: (draw, settings) => mirrored(randomFull(draw, draw.field, draw.random), settings),
  },
  {
    id: "random-sparse",
    title: "Random sparse",
    summary: "A full diagonal and a few normal entries at random places in each column.",
    options: [
      { name: "entries", description: "Per column.", type: "integer", default: 5, minimum: 1 },
    ],
    perColumn: (settings) => Number(settings.entries),
    make: (draw, settings) =>
      mirrored(randomSparse(draw, Number(settings.entries), draw.field, draw.random), settings),
  },
  {
    id: "random-band",
    title: "Random band",
    summary: "Normal entries within a band.",
    options: [
      { name: "lower", description: "Subdiagonals.", type: "integer", default: 2, minimum: 0 },
      {
        name: "upper",
        description: "Superdiagonals; by default as many.",
        type: "integer",
        minimum: 0,
      },
    ],
    perColumn: ({ lower, upper = lower }) => Number(lower) + Number(upper) + 1,
    make(draw, settings) {
      const { lower, upper = lower } = settings;
      if (settings.hermitian && upper !== lower) {
        throw new Refusal("A Hermitian band has as many superdiagonals as subdiagonals.");
      }
      const band = { lower: Number(lower), upper: Number(upper) };
      return mirrored(randomBand(draw, band, draw.field, draw.random), settings);
    },
  },
  {
    id: "random-graded",
    title: "Random graded",
    summary: "Normal entries scaled over many decades, which tests relative accuracy.",
    options: [
      {
        name: "decades",
        description: "From the first row or column to the last.",
        type: "number",
        default: 12,
        minimum: -150,
        maximum: 150,
      },
      {
        name: "grading",
        description: "What is scaled. A Hermitian matrix has both scaled.",
        type: "choice",
        default: "columns",
        choices: ["columns", "rows", "both"],
      },
    ],
    make(draw, settings) {
      const grading = settings.hermitian ? "both" : settings.grading;
      const unless = (other: string): number => (grading === other ? 0 : Number(settings.decades));
      const matrix = mirrored(randomFull(draw, draw.field, draw.random), settings);
      return graded(matrix, unless("columns"), unless("rows"));
    },
  },
  {
    id: "random-spectrum",
    title: "Random with a chosen spectrum",
    summary: "Chosen singular values, or eigenvalues if Hermitian, with random vectors.",
    options: [
      {
        name: "spacing",
        description: "How the values fall from 1 to 1/condition.",
        type: "choice",
        default: "geometric",
        choices: SPACINGS,
      },
      {
        name: "condition",
        description: "The largest value over the least.",
        type: "number",
        default: 1e6,
        minimum: 1,
      },
      {
        name: "values",
        description: "The values themselves, with commas between. Zeros follow a short list.",
        type: "text",
      },
    ],
    make(draw, settings) {
      const values = chosenValues(draw, settings);
      return settings.hermitian
        ? withEigenvalues(values, draw.field, draw.random)
        : withSingularValues(draw, values, draw.field, draw.random);
    },
  },
];

export const randomMatrices: readonly GalleryEntry[] = entries.map(
  ({ perColumn, make, options = [], ...description }) => ({
    ...description,
    options: [...options, ...SHARED_OPTIONS],
    memory(rows, settings) {
      const cols = Number(settings.cols ?? rows);
      const copies = (settings.complex ? 2 : 1) * (settings.hermitian ? 2 : 1);
      if (!perColumn) return 2 * copies * fullBytes(rows, cols);
      return copies * sparseBytes(cols, Math.min(rows, perColumn(settings))) + 12 * (rows + cols);
    },
    make(rows, settings) {
      const cols = Number(settings.cols ?? rows);
      if (settings.hermitian && cols !== rows) {
        throw new Refusal(`A Hermitian matrix is square, not ${rows} × ${cols}.`);
      }
      const field = settings.complex ? "complex" : "real";
      return make({ rows, cols, field, random: new Random(Number(settings.seed)) }, settings);
    },
  }),
);

function mirrored<M extends Matrix>(matrix: M, { hermitian }: Settings): M {
  return hermitian ? hermitianFromLower(matrix) : matrix;
}

function chosenValues({ rows, cols, random }: Draw, settings: Settings): Float64Array {
  const count = Math.min(rows, cols);
  if (settings.values === undefined) {
    return spacedValues(count, settings.spacing as Spacing, Number(settings.condition), random);
  }
  const listed = parseNumberList("values", String(settings.values));
  if (listed.length > count) {
    throw new Refusal(`A ${rows} × ${cols} matrix has ${count} values, not ${listed.length}.`);
  }
  if (!settings.hermitian && listed.some((value) => value < 0)) {
    throw new Refusal("Singular values cannot be negative. Set hermitian to choose eigenvalues.");
  }
  return Float64Array.from({ length: count }, (_, i) => listed[i] ?? 0);
}
