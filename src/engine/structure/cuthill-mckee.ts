import type { Matrix } from "../matrix/matrix";
import { adjacencyGraph, degreeOf, type Graph, Search } from "./graph";
import { type Envelope, envelopeOf, outlineOf } from "./outline";
import type { Ordering } from "./permute";

/** Two or three searches nearly always find a peripheral vertex; the cap keeps the time linear. */
const MOST_SEARCHES = 8;

export interface Reordering extends Ordering {
  readonly before: Envelope;
  /** The ordering is a heuristic: this may be larger. */
  readonly after: Envelope;
}

/**
 * Orders rows and columns to draw the nonzeros toward the diagonal, in O(entries + rows + cols)
 * time. A square matrix has the same order for both, so it keeps its eigenvalues and symmetry.
 */
export function reverseCuthillMcKee(matrix: Matrix, graph = adjacencyGraph(matrix)): Reordering {
  const order = cuthillMcKee(graph).reverse();
  const { rows, cols } = matrix;
  const ordering =
    rows === cols
      ? { rows: order, cols: order }
      : {
          rows: order.filter((vertex) => vertex < rows),
          cols: order.filter((vertex) => vertex >= rows).map((vertex) => vertex - rows),
        };
  return {
    ...ordering,
    before: envelopeOf(outlineOf(matrix)),
    after: envelopeOf(outlineOf(matrix, ordering)),
  };
}

/** Breadth first through each component, taking a vertex's neighbours by increasing degree. */
function cuthillMcKee(graph: Graph): Int32Array {
  const byDegree = verticesByDegree(graph);
  const search = new Search(withNeighboursInOrder(graph, byDegree));
  const order = new Int32Array(graph.vertices);
  let placed = 0;
  for (const root of byDegree) {
    if (search.everReached(root)) continue;
    searchFromPeriphery(graph, search, root);
    for (let i = 0; i < search.reached; i++) order[placed++] = search.queue[i];
  }
  return order;
}

/** Moves to the farthest vertex of least degree while that adds levels (George and Liu, 1979). */
function searchFromPeriphery(graph: Graph, search: Search, root: number): void {
  search.from(root);
  for (let searches = 1; searches < MOST_SEARCHES; searches++) {
    const { queue, levels, lastLevel, reached } = search;
    let farthest = queue[lastLevel];
    for (let i = lastLevel + 1; i < reached; i++) {
      if (degreeOf(graph, queue[i]) < degreeOf(graph, farthest)) farthest = queue[i];
    }
    search.from(farthest);
    if (search.levels === levels) return;
  }
}

/** A stable counting sort. */
function verticesByDegree(graph: Graph): Int32Array {
  const { vertices } = graph;
  const next = new Int32Array(vertices + 1);
  for (let v = 0; v < vertices; v++) next[degreeOf(graph, v) + 1]++;
  for (let degree = 0; degree < vertices; degree++) next[degree + 1] += next[degree];
  const sorted = new Int32Array(vertices);
  for (let v = 0; v < vertices; v++) sorted[next[degreeOf(graph, v)]++] = v;
  return sorted;
}

/** Appending each vertex in turn to its neighbours' lists sorts them all in one pass. */
function withNeighboursInOrder(graph: Graph, order: Int32Array): Graph {
  const { start } = graph;
  const next = start.slice();
  const neighbours = new Int32Array(graph.neighbours.length);
  for (const v of order) {
    for (let at = start[v]; at < start[v + 1]; at++) neighbours[next[graph.neighbours[at]]++] = v;
  }
  return { ...graph, neighbours };
}
