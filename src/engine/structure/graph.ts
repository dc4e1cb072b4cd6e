import { forEachNonzero, type Matrix } from "../matrix/matrix";

/** An undirected graph without loops or repeated edges. */
export interface Graph {
  readonly vertices: number;
  /** Vertex v's neighbours lie from start[v] up to start[v + 1]. */
  readonly start: Int32Array;
  readonly neighbours: Int32Array;
}

export interface Components {
  /** Each vertex's component, numbered in the order of their least vertices. */
  readonly label: Int32Array;
  readonly sizes: readonly number[];
}

/**
 * The graph of |A| + |Aᵀ|. A rectangular matrix gives its bipartite graph instead, in which row i
 * is vertex i and column j is vertex rows + j. Takes O(entries + rows + cols) time.
 */
export function adjacencyGraph(matrix: Matrix): Graph {
  const offset = matrix.rows === matrix.cols ? 0 : matrix.rows;
  const vertices = offset + matrix.cols;
  const start = new Int32Array(vertices + 1);
  forEachNonzero(matrix, (row, col) => {
    start[row + 1]++;
    start[offset + col + 1]++;
  });
  for (let v = 0; v < vertices; v++) start[v + 1] += start[v];
  const next = start.slice(0, vertices);
  const neighbours = new Int32Array(start[vertices]);
  forEachNonzero(matrix, (row, col) => {
    neighbours[next[row]++] = offset + col;
    neighbours[next[offset + col]++] = row;
  });
  return simplify({ vertices, start, neighbours });
}

/** Drops loops and repeated edges, overwriting the argument. */
function simplify({ vertices, start, neighbours }: Graph): Graph {
  const lastSeenFrom = new Int32Array(vertices).fill(-1);
  let kept = 0;
  for (let v = 0, at = 0; v < vertices; v++) {
    lastSeenFrom[v] = v;
    for (const end = start[v + 1]; at < end; at++) {
      const neighbour = neighbours[at];
      if (lastSeenFrom[neighbour] === v) continue;
      lastSeenFrom[neighbour] = v;
      neighbours[kept++] = neighbour;
    }
    start[v + 1] = kept;
  }
  return { vertices, start, neighbours: neighbours.subarray(0, kept) };
}

export function degreeOf({ start }: Graph, vertex: number): number {
  return start[vertex + 1] - start[vertex];
}

/** Breadth-first searches that share their working arrays, so each costs only its component. */
export class Search {
  /** The vertices that the latest search reached, in the order of reaching them. */
  readonly queue: Int32Array;
  reached = 0;
  levels = 0;
  /** Where the farthest level begins in `queue`. */
  lastLevel = 0;
  private readonly lastVisit: Int32Array;
  private searches = 0;

  constructor(private readonly graph: Graph) {
    this.queue = new Int32Array(graph.vertices);
    this.lastVisit = new Int32Array(graph.vertices);
  }

  everReached(vertex: number): boolean {
    return this.lastVisit[vertex] > 0;
  }

  from(root: number): void {
    const { queue, lastVisit } = this;
    const { start, neighbours } = this.graph;
    const visit = ++this.searches;
    queue[0] = root;
    lastVisit[root] = visit;
    let tail = 1;
    this.levels = 0;
    for (let head = 0; head < tail; this.levels++) {
      this.lastLevel = head;
      for (const levelEnd = tail; head < levelEnd; head++) {
        const vertex = queue[head];
        for (let at = start[vertex]; at < start[vertex + 1]; at++) {
          const neighbour = neighbours[at];
          if (lastVisit[neighbour] === visit) continue;
          lastVisit[neighbour] = visit;
          queue[tail++] = neighbour;
        }
      }
    }
    this.reached = tail;
  }
}

export function connectedComponents(graph: Graph): Components {
  const search = new Search(graph);
  const label = new Int32Array(graph.vertices);
  const sizes: number[] = [];
  for (let root = 0; root < graph.vertices; root++) {
    if (search.everReached(root)) continue;
    search.from(root);
    for (let i = 0; i < search.reached; i++) label[search.queue[i]] = sizes.length;
    sizes.push(search.reached);
  }
  return { label, sizes };
}
