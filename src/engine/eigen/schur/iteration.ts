/** The QR algorithm for a Hessenberg matrix, real or complex. */
import { NotConverged } from "../../errors";
import { norm } from "../../kernels/entrywise";
import type { Dense } from "../../matrix/dense";
import { type Observer, unobserved } from "../../observer";
import { EPSILON } from "../../scalar";
import { deflateEarly, splitBefore, VANISHING } from "./deflation";
import { diagonalBlock, magnitude, type Range, type SchurForm } from "./form";
import { exceptionalShifts, pairShifts, trailingShifts } from "./shifts";
import { sweepMany, sweepOnce } from "./sweep";
import { standardizeBlock } from "./two-by-two";

/** Up to this order, one bulge at a time is quicker. */
const LARGEST_FOR_ONE_BULGE = 100;
/** Steps without a deflation: between exceptional shifts, before relaxing the test, and at most. */
const PATIENCE = 10;
const STRICT_STEPS = 25;
const MOST_STEPS = 300;
/** Where early deflation removes this share of its window, another try beats a sweep. */
const GOOD_YIELD = 0.14;

export interface IterationPlan {
  /** Finish only the diagonal blocks, in under half the time. The form must have no Z. */
  readonly valuesOnly?: boolean;
  readonly observer?: Observer;
}

/** How hard the active block has been to split. */
interface Effort {
  /** Steps since the last deflation. */
  readonly steps: number;
  /** Entries up to this size count as zero. */
  readonly floor: number;
}

/**
 * Turns `form.t`, upper Hessenberg with zeros below and a norm far from overflow and underflow,
 * into a Schur form, and multiplies `form.z` by the same transformation.
 */
export function hessenbergQr(form: SchurForm, plan: IterationPlan = {}): void {
  const { t } = form;
  const { valuesOnly, observer = unobserved } = plan;
  const advance = t.rows > LARGEST_FOR_ONE_BULGE ? multishiftStep : doubleShiftStep;
  let effort: Effort = { steps: 0, floor: VANISHING };
  for (let end = t.rows; end > 0;) {
    const start = splitBefore(t, end, effort.floor);
    const block = diagonalBlock(t, { start, end });
    const part = valuesOnly ? { t: block } : form;
    const active = valuesOnly ? { start: 0, end: block.rows } : { start, end };
    if (block.rows === 2) standardizeBlock(part, active.start);
    const found = block.rows <= 2 ? block.rows : advance(part, active, effort, observer);
    end -= found;
    if (advance === multishiftStep) observer.step("multishift-step", end);
    if (found === 0) {
      effort = escalate(effort, block, end);
      continue;
    }
    effort = { steps: 0, floor: VANISHING };
    observer.event("deflation", found);
    observer.progress(1 - (end / t.rows) ** 2);
  }
}

/** The strict tests keep small eigenvalues' digits. If they stall, stability alone must do. */
function escalate({ steps, floor }: Effort, block: Dense, remaining: number): Effort {
  if (steps === MOST_STEPS) throw new NotConverged(steps, remaining);
  return { steps: steps + 1, floor: steps === STRICT_STEPS ? EPSILON * norm(block) : floor };
}

function isStalled({ steps }: Effort): boolean {
  return steps > 0 && steps % PATIENCE === 0;
}

/** One sweep, which leaves finding eigenvalues to the test of the subdiagonal. */
function doubleShiftStep(form: SchurForm, active: Range, effort: Effort, observer: Observer): 0 {
  const { t } = form;
  const { end } = active;
  const stalled = isStalled(effort);
  const shifts = stalled
    ? exceptionalShifts(t, active, 1, effort.steps)[0]
    : trailingShifts(t, end);
  sweepOnce(form, active, shifts);
  const coupling = Math.min(magnitude(t, end - 1, end - 2), magnitude(t, end - 2, end - 3));
  observer.step("double-shift-sweep", coupling);
  observer.count("shifts", 2);
  observer.event(stalled ? "guard" : "shift", 2);
  return 0;
}

/** Early deflation, then a sweep with the shifts that it leaves. Returns the values found. */
function multishiftStep(
  form: SchurForm,
  active: Range,
  effort: Effort,
  observer: Observer,
): number {
  const { t } = form;
  const order = active.end - active.start;
  const bulges = bulgeCount(order);
  const width = order <= LARGEST_FOR_ONE_BULGE ? order : windowOrder(bulges, order, effort);
  const window = { start: active.end - width, end: active.end };
  const { deflated, shifts } = deflateEarly(form, window, effort.floor, hessenbergQr);
  const rest = { start: active.start, end: active.end - deflated };

  if (deflated > GOOD_YIELD * width) return deflated;

  const stalled = deflated === 0 && isStalled(effort);
  const pairs = stalled
    ? exceptionalShifts(t, rest, bulges, effort.steps)
    : pairShifts(shifts, bulges, !t.isComplex);
  sweepMany(form, rest, pairs);
  observer.count("shifts", 2 * pairs.length);
  observer.event(stalled ? "guard" : "shift", 2 * pairs.length);
  return deflated;
}

function bulgeCount(order: number): number {
  return Math.max(4, Math.round(0.8 * Math.sqrt(order)));
}

/** Somewhat more than the number of shifts, and growing while nothing deflates. */
function windowOrder(bulges: number, order: number, { steps }: Effort): number {
  const usual = 3 * bulges;
  return Math.min(usual + bulges * Math.max(0, steps - 3), order >> 1);
}
