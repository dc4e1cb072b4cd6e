/**
 * The Padé approximant of C^(−1/2) with p terms, r(C) = (1/p)·Σ (C + αᵢ²I)⁻¹/ξᵢ, where
 * ξᵢ = (1 + cos((2i − 1)π/2p))/2 and αᵢ² = 1/ξᵢ − 1. The inversions are independent.
 */
import { addScaled, copy } from "../kernels/entrywise";
import { allocateIntegers, scoped } from "../kernels/heap";
import { mirrorLower } from "../kernels/hermitian";
import { availableThreads, defineTask } from "../kernels/pool";
import { Dense } from "../matrix/dense";
import type { Observer } from "../observer";
import { addToDiagonal } from "./gram";
import { INVERSION_PANEL, invertDefinite, invertGeneral } from "./inverse";

export interface Approximant {
  readonly terms: number;
  /** Whether C is Hermitian and semidefinite, so that Cholesky can replace LU. */
  readonly definite: boolean;
}

/** Below this order an inversion does not repay a thread. */
const SMALLEST_SHARED = 48;

/** ξ = cos²φ and α = tan φ, forms in which nothing cancels. */
function halfAngle(term: number, terms: number): number {
  return ((2 * term + 1) * Math.PI) / (4 * terms);
}

function slot(slots: Dense, index: number): Dense {
  return slots.columnRange(index * slots.rows, (index + 1) * slots.rows);
}

/** Allocates r(C), unless a term is singular. Terms are added in order, whoever inverted them. */
export function padeInverseRoot(
  c: Dense,
  { terms, definite }: Approximant,
  observer: Observer,
): Dense | undefined {
  const n = c.rows;
  const sum = Dense.zeros(n, n, c.field);
  const together = n < SMALLEST_SHARED ? 1 : Math.min(terms, availableThreads());
  const regular = scoped(() => {
    const inverses = Dense.allocate(n, n * together, c.field);
    const factors = definite ? undefined : Dense.allocate(n, n * together, c.field);
    const failed = allocateIntegers(together);
    for (let first = 0; first < terms; first += together) {
      const count = Math.min(together, terms - first);
      sharedTerms.run(count, c, first, terms, inverses, factors, failed);
      observer.count(definite ? "cholesky-inversions" : "lu-inversions", count);
      if (failed.includes(1)) return false;
      for (let i = 0; i < count; i++) {
        addScaled(sum, slot(inverses, i), 1 / (terms * Math.cos(halfAngle(first + i, terms)) ** 2));
      }
    }
    return true;
  });
  if (definite) mirrorLower(sum);
  return regular ? sum : undefined;
}

const sharedTerms = defineTask(
  "pade-terms",
  (
    part,
    _,
    c: Dense,
    first: number,
    terms: number,
    inverses: Dense,
    factors: Dense | undefined,
    failed: Int32Array,
  ) => {
    const term = slot(factors ?? inverses, part);
    copy(term, c);
    addToDiagonal(term, Math.tan(halfAngle(first + part, terms)) ** 2);
    const regular = factors ? invertGeneral(slot(inverses, part), term) : invertDefinite(term);
    failed[part] = Number(!regular);
  },
  (c) => 4 * INVERSION_PANEL * c.rows,
);
