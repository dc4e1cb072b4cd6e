/** Arnoldi's process, restarted on a sorted Schur form of its projection (Stewart, 2001). */
import { schur } from "../eigen/schur/decompose";
import { blockOrder, eigenvalueAt, type SchurForm } from "../eigen/schur/form";
import { raiseBlock } from "../eigen/schur/reorder";
import { norm } from "../kernels/entrywise";
import { productOf } from "../kernels/product";
import type { Dense } from "../matrix/dense";
import type { Operator } from "../matrix/operator";
import { clone } from "../matrix/transfer";
import type { Observer } from "../observer";
import type { Complex } from "../scalar";
import { imageOf } from "../verify/norms";
import { type DecompositionPlan, KrylovDecomposition } from "./decomposition";
import { combineColumns } from "./ritz";
import type { Extraction, KrylovProcess, Ranking } from "./search";

/** Schur vectors are locked, not eigenvectors. A real operator's pairs stay real, and together. */
export class ArnoldiProcess implements KrylovProcess {
  locked: Complex[] = [];
  readonly space: KrylovDecomposition;

  constructor(
    private readonly operator: Operator,
    plan: DecompositionPlan,
    observer: Observer,
  ) {
    this.space = new KrylovDecomposition(operator, { ...plan, count: plan.count + 1 }, observer);
  }

  extract(rank: Ranking, leading: number): Extraction {
    const { space } = this;
    const { t, z } = sortedSchur(clone(space.projected), rank, leading);
    const values = valuesOf(t);
    const tails = productOf(space.coupling, z);
    return {
      values,
      // A Schur vector means nothing without those before it.
      residuals: values.map((_, i) => norm(tails.columnRange(0, wholeBlocks(t, i + 1)))),
      restart(wanted) {
        const count = wholeBlocks(t, wanted) < t.rows ? wholeBlocks(t, wanted) : wanted - 1;
        space.restart(z.columnRange(0, count), t.block(0, 0, count, count));
      },
      lock: (indices) => {
        const count = wholeBlocks(t, indices.length && indices[indices.length - 1] + 1);
        space.lock(z.columnRange(0, count));
        this.locked.push(...values.slice(0, count));
      },
    };
  }

  retain(rank: Ranking, wanted: number): void {
    if (this.locked.length <= wanted) return;
    const q = this.space.lockedVectors;
    const { t, z } = sortedSchur(productOf(q.adjoint(), imageOf(this.operator, q)), rank, wanted);
    const count = wholeBlocks(t, wanted);
    combineColumns(q, z.columnRange(0, count));
    this.locked = valuesOf(t).slice(0, count);
    this.space.lockedCount = count;
  }
}

/** The Schur form of H, which it overwrites, with its best `leading` values first and in order. */
function sortedSchur(h: Dense, rank: Ranking, leading: number): Required<SchurForm> {
  const form = schur(h);
  const { t } = form;
  for (let placed = 0; placed < Math.min(leading, t.rows); placed += blockOrder(t, placed)) {
    const best = placed + rank(valuesOf(t).slice(placed))[0];
    raiseBlock(form, wholeBlocks(t, best) > best ? best - 1 : best, placed);
  }
  return form;
}

function valuesOf(t: Dense): Complex[] {
  return Array.from({ length: t.rows }, (_, i) => eigenvalueAt(t, i));
}

/** `count`, or one more if it would part a conjugate pair. */
function wholeBlocks(t: Dense, count: number): number {
  return count > 0 && blockOrder(t, count - 1) === 2 ? count + 1 : count;
}
