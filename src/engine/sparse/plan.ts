/** Symbolic analysis: the order of elimination, its fronts, and its cost, before any arithmetic. */
import { entryBytes, type Field, forEachNonzero, type Matrix } from "../matrix/matrix";
import { Triplets } from "../matrix/sparse";
import { adjacencyGraph } from "../structure/graph";
import { type EliminationTree, eliminationTree, ROOT } from "./elimination-tree";
import { minimumDegree } from "./minimum-degree";

/** Serves every square matrix whose pattern lies within that of |A| + |Aᵀ| + I. */
export interface EliminationPlan {
  /** The original index of each pivot. */
  readonly order: Int32Array;
  /** Front f eliminates the pivots from frontStart[f] up to frontStart[f + 1]. */
  readonly frontStart: Int32Array;
  /** Each front's rows below its pivots. */
  readonly border: Int32Array;
  /** Fronts come in postorder, so these are the latest ones that no front has taken up yet. */
  readonly children: Int32Array;
  /** The nonzeros of L, with its diagonal. */
  readonly fill: number;
}

export type FactorKind = "hermitian" | "general";

/** Pivots that have to be delayed add to these figures. */
export interface FactorCost {
  readonly bytes: number;
  /** Real operations. */
  readonly flops: number;
}

/** A front costs about as much as this many stored zeros. */
const FREE_ZEROS = 24;
const SHARE_OF_ZEROS = 0.05;

/** A plan for A, or for all A − σB. */
export function planElimination(a: Matrix, b?: Matrix): EliminationPlan {
  const graph = adjacencyGraph(b ? unionOf(a, b) : a);
  return amalgamate(eliminationTree(graph, minimumDegree(graph)));
}

function unionOf(a: Matrix, b: Matrix): Matrix {
  const union = new Triplets(a.rows, a.cols, "real");
  for (const matrix of [a, b]) forEachNonzero(matrix, (row, col) => union.add(row, col, 1, 0));
  return union.toSparse();
}

/** Joins a column's front to its parent's wherever that stores few zeros (Ashcraft and Grimes, 1989). */
function amalgamate({ order, parent, counts }: EliminationTree): EliminationPlan {
  const n = order.length;
  const pivots = new Int32Array(n).fill(1);
  const zeros = new Float64Array(n);
  const frontOf = new Int32Array(n).fill(-1);
  let fronts = 0;
  for (let col = 0; col < n; col++) {
    const above = parent[col];
    if (above !== ROOT) {
      const added = pivots[col] * (pivots[above] + counts[above] - counts[col]);
      const joint = pivots[col] + pivots[above];
      const allZeros = zeros[col] + zeros[above] + added;
      if (added <= FREE_ZEROS || allZeros <= SHARE_OF_ZEROS * joint * (joint / 2 + counts[above])) {
        pivots[above] = joint;
        zeros[above] = allZeros;
        continue;
      }
    }
    frontOf[col] = fronts++;
  }
  const frontStart = new Int32Array(fronts + 1);
  const [border, children] = [new Int32Array(fronts), new Int32Array(fronts)];
  for (let col = n - 1; col >= 0; col--) {
    if (frontOf[col] < 0) frontOf[col] = frontOf[parent[col]];
    else {
      frontStart[frontOf[col] + 1] = pivots[col];
      border[frontOf[col]] = counts[col] - 1;
      if (parent[col] !== ROOT) children[frontOf[parent[col]]]++;
    }
  }
  for (let front = 0; front < fronts; front++) frontStart[front + 1] += frontStart[front];
  const next = frontStart.slice();
  const grouped = new Int32Array(n);
  for (let col = 0; col < n; col++) grouped[next[frontOf[col]]++] = order[col];
  const fill = counts.reduce((sum, count) => sum + count, 0);
  return { order: grouped, frontStart, border, children, fill };
}

/** Entries of working storage: the largest front with its multipliers, and the waiting updates. */
export function workspaceOf({ frontStart, border, children }: EliminationPlan): {
  front: number;
  stack: number;
} {
  const tops = [0];
  let [front, stack] = [0, 0];
  for (let f = 0; f < border.length; f++) {
    const pivots = frontStart[f + 1] - frontStart[f];
    front = Math.max(front, frontEntries(pivots + border[f], pivots));
    tops.length -= children[f];
    tops.push(tops[tops.length - 1] + border[f] ** 2);
    stack = Math.max(stack, tops[tops.length - 1]);
  }
  return { front, stack };
}

/** A front, a column of multipliers for each pivot, and two spare columns. */
export function frontEntries(order: number, pivots: number): number {
  return order * (order + pivots + 2);
}

export function predictCost(plan: EliminationPlan, kind: FactorKind, field: Field): FactorCost {
  const { order, frontStart, border } = plan;
  const triangles = kind === "hermitian" ? 1 : 2;
  let [entries, listed, flops] = [0, 0, 0];
  for (let f = 0; f < border.length; f++) {
    const pivots = frontStart[f + 1] - frontStart[f];
    const rows = pivots + border[f];
    entries += rows * pivots;
    listed += rows + 32;
    flops += (rows ** 3 - border[f] ** 3) / 3;
  }
  const { front, stack } = workspaceOf(plan);
  const numbers = triangles * entries + front + stack + 6 * order.length;
  return {
    bytes: entryBytes(field) * numbers + 4 * triangles * listed,
    flops: triangles * flops * (field === "real" ? 1 : 4),
  };
}
