/**
 * σ_min(T − zI) for a complex upper triangular T of norm near 1, at many points z.
 *
 * Lanczos finds the largest eigenvalue, 1/σ², of (T − zI)⁻¹(T − zI)⁻ᴴ, at two triangular solves a
 * step (Lui, 1997; Trefethen, 1999). Four points share each pass over the triangle.
 */
import { allocateDoubles } from "../kernels/heap";
import { kernels } from "../kernels/instance";
import { defineTask, partsFor, shareStart } from "../kernels/pool";
import type { Dense } from "../matrix/dense";
import { Random } from "../random";

interface Signatures {
  substituteShifted(
    t: number,
    tDown: number,
    tAcross: number,
    tPlane: number,
    x: number,
    xDown: number,
    order: number,
    shifts: number,
  ): void;
}

/** T, and a column-major copy of Tᵀ, so that both solves read along columns. */
export interface Triangle {
  readonly t: Dense;
  readonly transposed: Dense;
}

/** Smaller values are far below the rounding in T, and are given as this. */
export const LEAST_SIGMA = 1e-20;
const LANES = 4;
const ROW = 2 * LANES;
const MOST_STEPS = 100;
/** A point is done once a step raises its Ritz value by less than this share. */
const TOLERANCE = 1e-5;
const GRAIN = 100_000;

/** The points and `sigmas`, which is overwritten, are in the heap. */
export function smallestSingularValues(
  { t, transposed }: Triangle,
  re: Float64Array,
  im: Float64Array,
  sigmas: Float64Array,
): void {
  const parts = Math.min(partsFor(re.length * t.rows ** 2, GRAIN), Math.ceil(re.length / LANES));
  sharedPoints.run(parts, t, transposed, re, im, sigmas);
}

const sharedPoints = defineTask(
  "inverse-lanczos",
  (
    part,
    parts,
    t: Dense,
    transposed: Dense,
    re: Float64Array,
    im: Float64Array,
    sigmas: Float64Array,
  ) => {
    const lanczos = new Lanczos({ t, transposed });
    const end = shareStart(re.length, part + 1, parts, LANES);
    for (let at = shareStart(re.length, part, parts, LANES); at < end; at += LANES) {
      const stop = Math.min(end, at + LANES);
      sigmas.set(lanczos.run(re.subarray(at, stop), im.subarray(at, stop)), at);
    }
  },
  (t) => 5 * ROW * t.rows,
);

/** The tridiagonal matrix of one point's Lanczos process. */
interface Process {
  readonly diagonal: number[];
  readonly couplings: number[];
  largest: number;
  done: boolean;
}

/** Vectors hold one lane for each point, in the kernel's layout. */
class Lanczos {
  private readonly shifts = allocateDoubles(ROW);
  private readonly start: Float64Array;
  private readonly previous: Float64Array;
  private readonly current: Float64Array;
  private readonly next: Float64Array;

  constructor(private readonly triangle: Triangle) {
    const order = triangle.t.rows;
    [this.start, this.previous, this.current, this.next] = [0, 1, 2, 3].map(() =>
      allocateDoubles(ROW * order),
    );
    // Random phases of equal modulus leave no coordinate out.
    const random = new Random();
    for (let at = 0; at < this.start.length; at += ROW) {
      const phase = 2 * Math.PI * random.uniform();
      this.start.fill(Math.cos(phase) / Math.sqrt(order), at, at + LANES);
      this.start.fill(Math.sin(phase) / Math.sqrt(order), at + LANES, at + ROW);
    }
  }

  /** σ_min at up to four points. */
  run(re: Float64Array, im: Float64Array): number[] {
    this.shifts.set(re);
    this.shifts.set(im, LANES);
    this.current.set(this.start);
    this.next.set(this.start);
    this.previous.fill(0);
    const processes = Array.from(re, (): Process => ({
      diagonal: [],
      couplings: [],
      largest: 0,
      done: false,
    }));
    for (let step = 0; step < MOST_STEPS && processes.some(({ done }) => !done); step++) {
      this.applyInverses();
      processes.forEach((process, lane) => process.done || this.advance(process, lane));
      for (let lane = 0; lane < LANES; lane++) {
        // A finished lane would otherwise drift into subnormal numbers, which are slow.
        if (processes[lane]?.done === false) continue;
        for (let at = lane; at < this.next.length; at += LANES) this.next[at] = 0;
      }
    }
    return processes.map(({ largest }) => Math.max(LEAST_SIGMA, 1 / Math.sqrt(largest)));
  }

  /** x ← (T − zI)⁻¹(T − zI)⁻ᴴx. The adjoint is the transpose between two conjugations. */
  private applyInverses(): void {
    const { substituteShifted } = kernels<Signatures>();
    const { t, transposed } = this.triangle;
    const { next } = this;
    const [x, shifts, order] = [next.byteOffset, this.shifts.byteOffset, t.rows];
    const [stride, plane, last] = [8 * t.colStride, 8 * t.imaginaryOffset, order - 1];
    conjugateLanes(next);
    substituteShifted(t.address, stride, 8, plane, x, 8 * ROW, order, shifts);
    conjugateLanes(next);
    const corner = 8 * transposed.index(last, last);
    substituteShifted(corner, -stride, -8, plane, x + 8 * ROW * last, -8 * ROW, order, shifts);
  }

  /** One step of the three-term recurrence. Only the top Ritz value matters, so nothing is reorthogonalized. */
  private advance(process: Process, lane: number): void {
    const { previous, current, next } = this;
    const { diagonal, couplings } = process;
    const coupling = couplings.at(-1) ?? 0;
    let alpha = 0;
    for (let at = lane; at < next.length; at += LANES) alpha += current[at] * next[at];
    let squares = 0;
    for (let at = lane; at < next.length; at += LANES) {
      next[at] -= alpha * current[at] + coupling * previous[at];
      squares += next[at] * next[at];
    }
    const beta = Math.sqrt(squares);
    if (!(alpha + beta < LEAST_SIGMA ** -2)) {
      return void Object.assign(process, { largest: Infinity, done: true });
    }
    diagonal.push(alpha);
    const before = process.largest;
    process.largest = largestRitzValue(process, Math.max(before, alpha) + coupling);
    couplings.push(beta);
    const exhausted = beta <= Number.EPSILON * process.largest;
    process.done = exhausted || process.largest - before <= TOLERANCE * process.largest;
    for (let at = lane; at < next.length; at += LANES) {
      previous[at] = current[at];
      current[at] = next[at] /= beta;
    }
  }
}

function conjugateLanes(x: Float64Array): void {
  for (let row = LANES; row < x.length; row += ROW) {
    for (let at = row; at < row + LANES; at++) x[at] = -x[at];
  }
}

/**
 * Newton's method on det(θI − T), which falls steadily to the largest root from any bound above it.
 * The determinant is the product of the pivots d of θI − T, so its logarithmic slope is Σ d′/d.
 */
function largestRitzValue({ diagonal, couplings }: Process, bound: number): number {
  let theta = bound;
  for (let iteration = 0; iteration < MOST_STEPS; iteration++) {
    let [pivot, share, slope] = [1, 0, 0];
    for (let i = 0; i < diagonal.length; i++) {
      const fill = i === 0 ? 0 : couplings[i - 1] ** 2 / pivot;
      pivot = theta - diagonal[i] - fill;
      if (pivot <= 0) return theta;
      share = (1 + fill * share) / pivot;
      slope += share;
    }
    theta -= 1 / slope;
    if (1 / slope <= TOLERANCE ** 2 * theta) break;
  }
  return theta;
}
