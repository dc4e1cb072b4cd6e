/** The shape of a Cholesky factor, from the graph alone and in nearly O(edges) time. */
import type { Graph } from "../structure/graph";
import { invertPermutation } from "../structure/permute";

export const ROOT = -1;

/** Columns are numbered in postorder: each subtree is a range that ends at its root. */
export interface EliminationTree {
  /** The vertex of each column. */
  readonly order: Int32Array;
  /** The row of a column's first entry below the diagonal, or `ROOT`. */
  readonly parent: Int32Array;
  /** The entries in each column of the factor, with the diagonal. */
  readonly counts: Int32Array;
}

/** The tree for eliminating in `order`, which is rearranged without changing the fill. */
export function eliminationTree(graph: Graph, order: Int32Array): EliminationTree {
  const parents = parentsOf(graph, order);
  const place = postorderPlaces(parents);
  const [postordered, parent] = [new Int32Array(order.length), new Int32Array(order.length)];
  for (let col = 0; col < order.length; col++) {
    postordered[place[col]] = order[col];
    parent[place[col]] = parents[col] === ROOT ? ROOT : place[parents[col]];
  }
  return { order: postordered, parent, counts: columnCounts(graph, postordered, parent) };
}

/** Each row adopts the roots of the subtrees that it touches (Liu, 1986). */
function parentsOf({ vertices, start, neighbours }: Graph, order: Int32Array): Int32Array {
  const position = invertPermutation(order);
  const parent = new Int32Array(vertices).fill(ROOT);
  const shortcut = new Int32Array(vertices).fill(ROOT);
  for (let row = 0; row < vertices; row++) {
    for (let at = start[order[row]]; at < start[order[row] + 1]; at++) {
      for (let col = position[neighbours[at]]; col !== ROOT && col < row;) {
        const above = shortcut[col];
        shortcut[col] = row;
        if (above === ROOT) parent[col] = row;
        col = above;
      }
    }
  }
  return parent;
}

/** From the roots down, each node takes the end of what is left of its parent's range. */
function postorderPlaces(parent: Int32Array): Int32Array {
  const n = parent.length;
  const size = new Int32Array(n).fill(1);
  for (let node = 0; node < n; node++) if (parent[node] !== ROOT) size[parent[node]] += size[node];
  const place = new Int32Array(n);
  const freeEnd = new Int32Array(n + 1).fill(n);
  for (let node = n - 1; node >= 0; node--) {
    const owner = parent[node] === ROOT ? n : parent[node];
    freeEnd[node] = place[node] = freeEnd[owner] - 1;
    freeEnd[owner] -= size[node];
  }
  return place;
}

/**
 * Row i of the factor is the union of the paths from A's entries in that row up to i. Put +1 at
 * each entry, −1 where the paths of two successive entries meet, and −1 above i: the sum over
 * a column's subtree is then 1 just if the row reaches it (Gilbert, Ng and Peyton, 1994).
 */
function columnCounts(graph: Graph, order: Int32Array, parent: Int32Array): Int32Array {
  const { vertices, start, neighbours } = graph;
  const position = invertPermutation(order);
  const counts = new Int32Array(vertices);
  const latestEntry = new Int32Array(vertices).fill(-1);
  /** Leads from a finished column to its first unfinished ancestor. */
  const link = new Int32Array(vertices).map((_, col) => col);
  const addEntry = (row: number, col: number): void => {
    let meeting = latestEntry[row];
    latestEntry[row] = col;
    counts[col]++;
    if (meeting < 0) return;
    for (; link[meeting] !== meeting; meeting = link[meeting]) link[meeting] = link[link[meeting]];
    counts[meeting]--;
  };
  for (let col = 0; col < vertices; col++) {
    addEntry(col, col);
    for (let at = start[order[col]]; at < start[order[col] + 1]; at++) {
      if (position[neighbours[at]] > col) addEntry(position[neighbours[at]], col);
    }
    if (parent[col] === ROOT) continue;
    link[col] = parent[col];
    counts[parent[col]] += counts[col] - 1;
  }
  return counts;
}
