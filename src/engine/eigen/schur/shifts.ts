import type { Dense } from "../../matrix/dense";
import { type Complex, conjugate, divide, minus, modulus, plus, times } from "../../scalar";
import { magnitude, type Range } from "./form";
import { blockRoots } from "./two-by-two";

/** What one bulge carries. For a real matrix the two are conjugates, or both real. */
export type ShiftPair = readonly [Complex, Complex];

/** Successive multiples of this angle never repeat, and spread evenly round the circle. */
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Francis's shifts, from the block that ends at `end`. Of two real ones, the nearer is doubled. */
export function trailingShifts(h: Dense, end: number): ShiftPair {
  const { far, near, gap } = blockRoots(h, end - 2);
  if (h.isComplex) return [far, near];
  return gap.im === 0 ? [near, near] : [far, conjugate(far)];
}

/**
 * Shifts that break a stalemate, such as a cyclic permutation's: off the diagonal entries by the
 * size of their subdiagonals, in a direction that differs with each `attempt`.
 */
export function exceptionalShifts(
  h: Dense,
  { start, end }: Range,
  count: number,
  attempt: number,
): ShiftPair[] {
  const pairs: ShiftPair[] = [];
  for (let k = end - 1; k >= start + 2 && pairs.length < count; k -= 2) {
    const radius = magnitude(h, k, k - 1) + magnitude(h, k - 1, k - 2);
    const angle = GOLDEN_ANGLE * (attempt + pairs.length);
    const offset = { re: radius * Math.cos(angle), im: radius * Math.sin(angle) };
    pairs.push([plus(h.get(k, k), offset), plus(h.get(k, k), conjugate(offset))]);
  }
  return pairs;
}

/** Up to `count` pairs from the leading candidates, in which a real matrix's conjugates adjoin. */
export function pairShifts(candidates: Complex[], count: number, real: boolean): ShiftPair[] {
  const pairs: ShiftPair[] = [];
  let single: Complex | undefined;
  for (const shift of candidates) {
    if (real && shift.im !== 0) {
      if (shift.im > 0) pairs.push([shift, conjugate(shift)]);
    } else if (single) {
      pairs.push([single, shift]);
      single = undefined;
    } else {
      single = shift;
    }
  }
  return pairs.slice(0, count);
}

/** Writes a multiple of the first column of (H − σ₁I)(H − σ₂I), which has three entries. */
export function seedBulge(seed: Dense, h: Dense, [first, second]: ShiftPair): void {
  const [left, right] = [minus(h.get(0, 0), first), minus(h.get(0, 0), second)];
  const size = modulus(right) + magnitude(h, 1, 0) || 1;
  const below = divide(h.get(1, 0), size);
  seed.set(0, 0, plus(times(left, divide(right, size)), times(h.get(0, 1), below)));
  seed.set(1, 0, times(below, plus(left, minus(h.get(1, 1), second))));
  seed.set(2, 0, times(below, h.get(2, 1)));
}
