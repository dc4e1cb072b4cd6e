/** Implicit QR sweeps over an unreduced Hessenberg block of order three or more. */
import { scoped } from "../../kernels/heap";
import { ShortReflectors } from "../../kernels/short-reflectors";
import { diagonalBlock, type Range, reflectAround, type SchurForm, surroundings } from "./form";
import { seedBulge, type ShiftPair } from "./shifts";

/** Rows from one bulge of a chain to the next. */
const SPACING = 3;
/** Longer chains and moves mean less packing, but more of the work within the window. */
const LONGEST_CHAIN = 16;
const STEPS_PER_WINDOW = 64;

/** Francis's double-shift sweep. */
export function sweepOnce(form: SchurForm, active: Range, shifts: ShiftPair): void {
  scoped(() => {
    const block = diagonalBlock(form.t, active);
    const reflectors = new ShortReflectors(block.rows, block.field);
    seedBulge(reflectors.seed, block, shifts);
    reflectors.chase(block, 0, block.rows - 1);
    reflectAround(form, active, reflectors);
  });
}

/** A sweep with many shifts, as chains of small bulges (Braman, Byers and Mathias, 2002). */
export function sweepMany(form: SchurForm, active: Range, shifts: readonly ShiftPair[]): void {
  const length = Math.ceil(shifts.length / Math.ceil(shifts.length / LONGEST_CHAIN));
  for (let first = 0; first < shifts.length; first += length) {
    scoped(() => chaseChain(form, active, shifts.slice(first, first + length)));
  }
}

/**
 * The chain moves within a small window on the diagonal, and threads then take its reflectors to
 * the rest of the matrix in one pass. The next window's columns get them first, so that one thread
 * can move the chain on meanwhile. `lead` is the position of the first bulge's next reflector.
 */
function chaseChain(form: SchurForm, active: Range, chain: readonly ShiftPair[]): void {
  const order = active.end - active.start;
  const span = SPACING * (chain.length - 1);
  const windowAt = (lead: number): Range => ({
    start: active.start + Math.max(0, lead - span - 1),
    end: active.start + Math.min(order, lead + STEPS_PER_WINDOW + SPACING),
  });
  const move = (lead: number, reflectors: ShortReflectors): void => {
    const range = windowAt(lead);
    const [window, top] = [diagonalBlock(form.t, range), range.start - active.start];
    reflectors.clear();
    chain.forEach((shifts, bulge) => {
      const position = lead - SPACING * bulge;
      const from = Math.max(0, position);
      const to = Math.min(order - 1, position + STEPS_PER_WINDOW);
      if (from >= to) return;
      if (from === 0) seedBulge(reflectors.seed, window, shifts);
      reflectors.chase(window, from - top, to - top);
    });
  };

  const capacity = chain.length * STEPS_PER_WINDOW;
  let [current, next] = [0, 1].map(() => new ShortReflectors(capacity, form.t.field));
  move(0, current);
  for (let lead = 0; lead - span < order - 1; lead += STEPS_PER_WINDOW) {
    const [range, ahead] = [windowAt(lead), lead + STEPS_PER_WINDOW];
    const { beside, above, basis } = surroundings(form, range);
    const near = windowAt(ahead).end - range.end;
    current.applyAround(beside.block(0, near), above, basis, () => {
      current.applyLeftByStrips(beside.columnRange(0, near));
      if (ahead - span < order - 1) move(ahead, next);
    });
    [current, next] = [next, current];
  }
}
