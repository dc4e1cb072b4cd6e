/**
 * Von Mises's vector iteration as Rutishauser (1976) completes it. When x, Ax, A²x, … collapse
 * into p dimensions, these span the invariant subspace of the p values of largest modulus.
 */
import { NotConverged } from "../../errors";
import { firstZeroPivot, partialPivotLu, solveLu } from "../../factor/lu";
import { householderQr } from "../../factor/qr";
import { addScaled, copy, norm, scale } from "../../kernels/entrywise";
import { scoped } from "../../kernels/heap";
import { multiply, multiplyAdd, productOf } from "../../kernels/product";
import { applyReflectors } from "../../kernels/reflectors";
import { Dense } from "../../matrix/dense";
import type { Numbers } from "../../matrix/matrix";
import { denseOperator, type Operator } from "../../matrix/operator";
import { clone, randomize } from "../../matrix/transfer";
import { type Observer, unobserved } from "../../observer";
import { Random } from "../../random";
import { type Complex, EPSILON, hypot, minus, modulus } from "../../scalar";
import { eigensystem, type Eigensystem } from "../schur/eigensystem";
import type { VectorPairs } from "./band-vectors";

const LARGEST_GROUP = 4;
const STEPS_BETWEEN_TESTS = 5;
/** A tiny matrix collapses into its whole space at once. That is accepted only after these steps. */
const STEPS_BEFORE_WHOLE = 100;
/** Refining steps in a row that may bring no gain: complex values make the misfit oscillate. */
const PATIENCE = 200;

export interface IterationPlan {
  /** A remainder up to this share of `size` is a collapse. */
  readonly tolerance: number;
  /** The Frobenius norm of the whole matrix. */
  readonly size: number;
  /** The cap for each group. */
  readonly steps: number;
  /** Whether to correct each deflation for what it drops. */
  readonly refine: boolean;
  /** Whether the values that are wanted are those of largest real part, not of largest modulus. */
  readonly algebraic: boolean;
}

/** An orthonormal Y, and YᴴAY. */
interface Group {
  readonly basis: Dense;
  readonly projection: Dense;
}

/** The values of the dominant group with their vectors, from products alone. */
export function dominantPairs(
  a: Operator,
  plan: IterationPlan,
  observer: Observer = unobserved,
): { values: Required<Numbers>; pairs: VectorPairs } {
  observer.stage("vector-iteration");
  const adjoint = { ...a, apply: a.applyAdjoint, applyAdjoint: a.apply };
  const [right, left] = [a, adjoint].map((operator) => {
    const { basis, projection } = collapse(operator, plan, operator === a ? observer : unobserved);
    const { values, vectors } = solveSmall(projection, true);
    return { values, vectors: clone(productOf(basis, vectors as Dense), "complex") };
  });
  // The two groups may differ in size, but both hold the values of largest modulus.
  const moduli = moduliOf(right.values);
  const least = Math.max(...moduli) * (1 - plan.tolerance ** (1 / LARGEST_GROUP));
  const kept = Array.from(moduli.keys()).filter((i) => moduli[i] >= least);
  const [x, y] = [0, 1].map(() => Dense.allocate(a.rows, kept.length, "complex"));
  const [re, im] = [right.values.re, right.values.im].map((part) =>
    Float64Array.from(kept, (i) => part[i]),
  );
  kept.forEach((i, j) => {
    copy(x.column(j), right.vectors.column(i));
    copy(y.column(j), left.vectors.column(nearest(left.values, { re: re[j], im: -im[j] })));
  });
  return { values: { re, im }, pairs: { right: x, left: y } };
}

/** At least the `wanted` largest values, a group at a time. A is overwritten. */
export function valuesByDeflation(
  a: Dense,
  wanted: number,
  plan: IterationPlan,
  observer: Observer = unobserved,
): Required<Numbers> {
  observer.stage("vector-iteration");
  const values = { re: new Float64Array(a.rows), im: new Float64Array(a.rows) };
  let [found, certain] = [0, 0];
  while (found < a.rows && certain < wanted) {
    const group = scoped(() => deflate(a.block(found, found), plan, observer));
    values.re.set(group.re, found);
    values.im.set(group.im, found);
    found += group.re.length;
    // A group can skip a second copy of its largest value, but nothing that is left exceeds that.
    const ceiling = Math.max(...moduliOf(group));
    const sizes = plan.algebraic ? values.re : moduliOf(values);
    certain = sizes.filter((size, i) => i < found && size >= ceiling).length;
    observer.progress(certain / wanted);
  }
  return { re: values.re.slice(0, found), im: values.im.slice(0, found) };
}

/** Turns the dominant group into the leading block of A, and returns its values. */
function deflate(a: Dense, plan: IterationPlan, observer: Observer): Required<Numbers> {
  const { basis } = collapse(denseOperator(a), plan, observer);
  const p = basis.cols;
  const q = householderQr(basis);
  applyReflectors(a, q, { adjoint: true });
  applyReflectors(a.adjoint(), q, { adjoint: true });
  if (plan.refine && p < a.rows) refineDeflation(a, p, plan);
  return solveSmall(a.block(0, 0, p, p), false).values;
}

function collapse(a: Operator, plan: IterationPlan, observer: Observer): Group {
  const order = a.rows;
  const basis = Dense.allocate(order, LARGEST_GROUP + 1, a.field);
  const [x, image] = [basis.column(0), basis.column(1)];
  scale(randomize(x, new Random(order)), 1 / norm(x));
  for (let steps = 0; steps < plan.steps; steps += STEPS_BETWEEN_TESTS) {
    for (let step = 0; step < STEPS_BETWEEN_TESTS; step++) {
      a.apply(image, x);
      // A vector that A annihilates is an eigenvector, and what is left of it is noise.
      if (norm(image) <= EPSILON * plan.size) break;
      copy(x, image, 1 / norm(image));
    }
    const whole = order === 1 || steps >= STEPS_BEFORE_WHOLE;
    const largest = Math.min(LARGEST_GROUP, whole ? order : order - 1);
    const remainders = scoped(() => extendBasis(a, basis.columnRange(0, largest + 1), plan));
    observer.step("collapse", remainders);
    const p = remainders.length;
    if (remainders[p - 1] > plan.tolerance && p < order) continue;
    observer.event("deflation", p);
    const y = basis.columnRange(0, p);
    const images = Dense.allocate(order, p, a.field);
    a.apply(images, y);
    return { basis: y, projection: productOf(y.adjoint(), images) };
  }
  throw new NotConverged(plan.steps, order);
}

/** Orthonormalizes products with the first column until one collapses. Returns their remainders. */
function extendBasis(a: Operator, basis: Dense, { size, tolerance }: IterationPlan): number[] {
  const remainders: number[] = [];
  for (let p = 1; p < basis.cols; p++) {
    const [earlier, next] = [basis.columnRange(0, p), basis.column(p)];
    a.apply(next, basis.column(p - 1));
    for (let pass = 0; pass < 2; pass++) {
      multiplyAdd(next, earlier, productOf(earlier.adjoint(), next), -1);
    }
    const length = norm(next);
    remainders.push(length && length / size);
    if (length <= tolerance * size) break;
    scale(next, 1 / length);
  }
  return remainders;
}

/**
 * For A = [B₁ B₂; B₄ B₃] with a small B₄, solves X·B₁ − B₃·X = B₄ by iteration. The similarity
 * by [I 0; X I] then leaves only X·B₂·X in B₄'s place, which squares the error.
 */
function refineDeflation(a: Dense, p: number, { size, steps }: IterationPlan): void {
  const [b1, b2] = [a.block(0, 0, p, p), a.block(0, p, p)];
  const [b4, b3] = [a.block(p, 0, a.rows - p, p), a.block(p, p)];
  const lu = partialPivotLu(clone(b1));
  if (firstZeroPivot(lu.packed) >= 0) return;
  const inverse = Dense.identity(p, p, a.field);
  solveLu(lu, inverse);
  const [x, best, sum, misfit] = [0, 1, 2, 3].map(() => Dense.zeros(b4.rows, p, a.field));
  let least = Infinity;
  for (let step = 0, idle = 0; step < steps && idle < PATIENCE && least > EPSILON * size; step++) {
    multiply(sum, b3, x);
    addScaled(sum, b4);
    copy(misfit, sum);
    multiplyAdd(misfit, x, b1, -1);
    const dropped = norm(misfit) + size * norm(x) ** 2;
    idle = dropped < least ? 0 : idle + 1;
    if (idle === 0) {
      least = dropped;
      copy(best, x);
    }
    multiply(x, sum, inverse);
  }
  multiplyAdd(b1, b2, best);
  multiplyAdd(b3, best, b2, -1);
}

function solveSmall(block: Dense, vectors: boolean): Eigensystem {
  const plan = { vectors, sensitivity: false, witnesses: false, scaling: false };
  return eigensystem(clone(block), plan);
}

function moduliOf({ re, im }: Required<Numbers>): Float64Array {
  return re.map((part, i) => hypot(part, im[i]));
}

function nearest({ re, im }: Required<Numbers>, target: Complex): number {
  const distances = re.map((part, i) => modulus(minus({ re: part, im: im[i] }, target)));
  return distances.indexOf(Math.min(...distances));
}
