import { fill, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { Dense } from "../matrix/dense";
import type { Field } from "../matrix/matrix";
import { randomize } from "../matrix/transfer";
import { Random } from "../random";
import { modulusAt, rowOfLargest } from "./pivoting";

/** A square matrix M known by what it does to vectors, in place. Often M is an inverse. */
export interface Action {
  readonly order: number;
  readonly field: Field;
  /** X = M·X */
  apply(x: Dense): void;
  /** X = Mᴴ·X */
  applyAdjoint(x: Dense): void;
}

const MOST_ASCENTS = 5;
const POWER_STEPS = 4;

/**
 * A lower bound on ‖M‖₁ that is seldom short by more than a factor of 3, from at most a dozen
 * products (Hager, 1984; Higham, 1988). It is infinite if a product overflows. With M = A⁻¹,
 * multiply by ‖A‖₁ for the condition number.
 */
export function estimateOneNorm(action: Action): number {
  const { order, field } = action;
  if (order === 0) return 0;
  return scoped(() => {
    const x = Dense.allocate(order, 1, field);
    const imageNorm = (): number => {
      scoped(() => action.apply(x));
      const size = sumOfModuli(x);
      return Number.isNaN(size) ? Infinity : size;
    };
    fill(x, 1 / order);
    let estimate = imageNorm();
    // ‖Mx‖₁ is convex, and its gradient Mᴴ·sign(Mx) points to the most promising column.
    for (let ascent = 0, column = -1; ascent < MOST_ASCENTS && estimate < Infinity; ascent++) {
      keepSigns(x);
      scoped(() => action.applyAdjoint(x));
      const steepest = rowOfLargest(x);
      if (steepest === column) break;
      column = steepest;
      fill(x, 0);
      x.set(column, 0, 1);
      const size = imageNorm();
      if (size <= estimate) break;
      estimate = size;
    }
    // A ramp of alternating signs catches the matrices that mislead the ascent.
    for (let i = 0; i < order; i++) x.set(i, 0, (i % 2 ? -1 : 1) * (1 + i / order));
    const rampNorm = sumOfModuli(x);
    return Math.max(estimate, imageNorm() / rampNorm);
  });
}

/** A lower bound on ‖M‖₂ by the power method. It squares nothing, and is infinite on overflow. */
export function estimateTwoNorm(action: Action): number {
  return scoped(() => {
    const x = randomize(Dense.allocate(action.order, 1, action.field), new Random(action.order));
    let size = norm(x);
    for (let product = 0; product < 2 * POWER_STEPS && size > 0; product++) {
      scale(x, 1 / size);
      scoped(() => (product % 2 === 0 ? action.apply(x) : action.applyAdjoint(x)));
      size = norm(x);
    }
    return Number.isNaN(size) ? Infinity : size;
  });
}

/** The largest column sum of moduli. */
export function oneNorm(a: Dense): number {
  let largest = 0;
  for (let j = 0; j < a.cols; j++) largest = Math.max(largest, sumOfModuli(a.column(j)));
  return largest;
}

function sumOfModuli(x: Dense): number {
  let sum = 0;
  for (let i = 0; i < x.rows; i++) sum += modulusAt(x, i);
  return sum;
}

function keepSigns(x: Dense): void {
  for (let i = 0; i < x.rows; i++) {
    const size = modulusAt(x, i);
    x.set(i, 0, size === 0 ? 1 : { re: x.re(i) / size, im: x.im(i) / size });
  }
}
