/** Similarities that need not be unitary, held as matrices or as products of elementary factors. */
import { type Action, estimateTwoNorm } from "../factor/norm-estimate";
import { addScaled, copy } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiply, multiplyAdd, productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import type { Field } from "../matrix/matrix";
import { entriesOf } from "../matrix/transfer";
import type { Scalar } from "../scalar";

/** The N of A = N·H·N⁻¹, and its inverse. */
export interface Similarity {
  readonly forward: Action;
  readonly inverse: Action;
  /** N⁻¹ = Nᵀ */
  readonly orthogonal?: boolean;
}

/** A real vector that is zero outside a run of entries. */
export interface Line {
  readonly start: number;
  readonly entries: Float64Array;
}

/** I + U·C·Wᵀ, whose inverse is I + U·D·Wᵀ. C and D are listed by rows. */
export interface Elementary {
  readonly u: readonly Line[];
  readonly w: readonly Line[];
  readonly core: readonly Scalar[];
  readonly inverseCore: readonly Scalar[];
}

/** Several factors in the same form, on the rows from `start` on. */
interface Block {
  readonly start: number;
  readonly u: Dense;
  readonly w: Dense;
  readonly core: Dense;
}

const FACTORS_IN_BLOCK = 24;

export function unitLine(index: number): Line {
  return { start: index, entries: Float64Array.of(1) };
}

export function lineOf(vector: Dense, start: number): Line {
  return { start, entries: entriesOf(vector).slice() };
}

/** I − τvvᵀ, which is its own inverse. */
export function reflection(v: Line, tau: number): Elementary {
  return { u: [v], w: [v], core: [-tau], inverseCore: [-tau] };
}

/** I + sign·uwᵀ, where wᵀu = 0. */
export function shear(u: Line, w: Line, sign: number): Elementary {
  return { u: [u], w: [w], core: [sign], inverseCore: [-sign] };
}

/** An estimate of ‖N‖₂‖N⁻¹‖₂, from below. */
export function conditionOf({ forward, inverse, orthogonal }: Similarity): number {
  const size = estimateTwoNorm(forward);
  return Math.max(1, size * (orthogonal ? size : estimateTwoNorm(inverse)));
}

/** Allocates the matrix of an action. */
export function formAction(action: Action): Dense {
  const matrix = Dense.identity(action.order, action.order, action.field);
  action.apply(matrix);
  return matrix;
}

export function matrixAction(matrix: Dense): Action {
  const by = (m: Dense) => (x: Dense) => scoped(() => copy(x, productOf(m, x)));
  const { rows: order, field } = matrix;
  return { order, field, apply: by(matrix), applyAdjoint: by(matrix.adjoint()) };
}

/**
 * Allocates N = F₁F₂⋯ in blocks, so that applying it takes matrix products.
 *
 * @param orthogonal every factor has W = U and D = Cᵀ, which halves the work and the storage.
 */
export function productOfFactors(
  factors: readonly Elementary[],
  order: number,
  field: Field,
  orthogonal = false,
): Similarity {
  const [forward, inverse]: Block[][] = [[], []];
  for (let first = 0; first < factors.length; first += FACTORS_IN_BLOCK) {
    const [block, inverted] = merge(
      factors.slice(first, first + FACTORS_IN_BLOCK),
      field,
      orthogonal,
    );
    forward.push(block);
    inverse.unshift(inverted);
  }
  const actionOf = (blocks: Block[]): Action => ({
    order,
    field,
    apply: (x) => [...blocks].reverse().forEach((block) => applyBlock(x, block)),
    applyAdjoint: (x) =>
      blocks.forEach(({ start, u, w, core }) =>
        applyBlock(x, { start, u: w, w: u, core: core.adjoint() }),
      ),
  });
  return { forward: actionOf(forward), inverse: actionOf(inverse), orthogonal };
}

function applyBlock(x: Dense, { start, u, w, core }: Block): void {
  const rows = x.rowRange(start, start + u.rows);
  scoped(() => multiplyAdd(rows, u, productOf(core, productOf(w.transpose(), rows))));
}

/** The product of some factors, and its inverse. Two cores C₁, C₂ merge as [C₁ C₁W₁ᵀU₂C₂; 0 C₂]. */
function merge(factors: readonly Elementary[], field: Field, orthogonal: boolean): [Block, Block] {
  const sides = [factors.flatMap(({ u }) => u), factors.flatMap(({ w }) => w)];
  const start = Math.min(...sides.flat().map((line) => line.start));
  const end = Math.max(...sides.flat().map((line) => line.start + line.entries.length));
  const [u, w = u] = sides.slice(0, orthogonal ? 1 : 2).map((lines) => {
    const columns = Dense.zeros(end - start, lines.length);
    lines.forEach((line, j) =>
      columns.data.set(line.entries, columns.index(line.start - start, j)),
    );
    return columns;
  });
  const core = Dense.zeros(u.cols, u.cols, field);
  const inverse = orthogonal ? core.transpose() : Dense.zeros(u.cols, u.cols, field);
  scoped(() => {
    const gram = productOf(w.transpose(), u);
    let done = 0;
    for (const factor of factors) {
      extendCore(core, gram, done, factor.core, false);
      // The inverse takes the factors in the opposite order, as a transpose does.
      if (!orthogonal) {
        extendCore(inverse.transpose(), gram.transpose(), done, factor.inverseCore, true);
      }
      done += factor.u.length;
    }
  });
  return [
    { start, u, w, core },
    { start, u, w, core: inverse },
  ];
}

function extendCore(
  core: Dense,
  gram: Dense,
  done: number,
  entries: readonly Scalar[],
  transposed: boolean,
): void {
  const rank = Math.sqrt(entries.length);
  const own = core.block(done, done, rank, rank);
  const target = transposed ? own.transpose() : own;
  entries.forEach((entry, at) => target.set(Math.floor(at / rank), at % rank, entry));
  if (done === 0) return;
  const coupling = Dense.allocate(done, rank, core.field);
  multiply(coupling, gram.block(0, done, done, rank), own);
  addScaled(core.block(0, done, done, rank), productOf(core.block(0, 0, done, done), coupling));
}
