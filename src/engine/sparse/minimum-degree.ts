/**
 * Approximate minimum degree (Amestoy, Davis and Duff, 1996).
 *
 * Elimination turns a vertex's neighbours into a clique. The quotient graph keeps that clique as
 * one list, an element, so it never outgrows the original graph. A variable lists its elements
 * and then the variables that it meets outside them. Variables with equal lists merge into one
 * of greater weight.
 */
import { degreeOf, type Graph } from "../structure/graph";

const NONE = -1;
/** A clique this large has a factor that no heap holds, so the order of the rest is of no account. */
const HOPELESS_DEGREE = 33_000;

/** The vertices in an order of elimination that makes little fill. */
export function minimumDegree(graph: Graph): Int32Array {
  return new QuotientGraph(graph).eliminateAll();
}

/** Doubly linked lists of the variables of each degree. */
class DegreeLists {
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private least = 0;

  constructor(vertices: number) {
    this.head = new Int32Array(vertices + 1).fill(NONE);
    this.next = new Int32Array(vertices);
    this.previous = new Int32Array(vertices);
  }

  insert(variable: number, degree: number): void {
    const first = this.head[degree];
    this.next[variable] = first;
    this.previous[variable] = NONE;
    if (first !== NONE) this.previous[first] = variable;
    this.head[degree] = variable;
    if (degree < this.least) this.least = degree;
  }

  remove(variable: number, degree: number): void {
    const before = this.previous[variable];
    const after = this.next[variable];
    if (after !== NONE) this.previous[after] = before;
    if (before === NONE) this.head[degree] = after;
    else this.next[before] = after;
  }

  takeLeast(): number {
    while (this.head[this.least] === NONE) this.least++;
    const variable = this.head[this.least];
    this.remove(variable, this.least);
    return variable;
  }
}

class QuotientGraph {
  /** All lists. That of node v has `length[v]` entries from `start[v]`; a dead node has none. */
  private pool: Int32Array;
  private used: number;
  private readonly start: Int32Array;
  private readonly length: Int32Array;
  /** How many of a variable's entries are elements. */
  private readonly elements: Int32Array;
  /** The vertices that a variable stands for; 0 for anything else. */
  private readonly weight: Int32Array;
  /** A bound on the weight of a variable's neighbours, or the weight of an element's variables. */
  private readonly degree: Int32Array;
  /** The latest pivot that reached a node. */
  private readonly reachedBy: Int32Array;
  /** The weight of an element's variables that lie outside the pivot's element. */
  private readonly outside: Int32Array;
  /** Rings of the vertices that were merged. */
  private readonly nextMember: Int32Array;
  private readonly hash: Int32Array;
  private readonly bucket: Int32Array;
  private readonly nextInBucket: Int32Array;
  private readonly listedBy: Int32Array;
  private comparisons = 0;
  private readonly lists: DegreeLists;
  private readonly order: Int32Array;
  private ordered = 0;
  /** The vertices from here on in `order` are the dense ones. */
  private sparseEnd: number;

  constructor(graph: Graph) {
    const n = graph.vertices;
    this.used = graph.start[n];
    this.pool = new Int32Array(2 * (this.used + n));
    this.pool.set(graph.neighbours);
    this.start = graph.start.slice(0, n);
    this.length = new Int32Array(n);
    this.elements = new Int32Array(n);
    this.weight = new Int32Array(n);
    this.degree = new Int32Array(n);
    this.reachedBy = new Int32Array(n).fill(NONE);
    this.outside = new Int32Array(n);
    this.nextMember = new Int32Array(n);
    this.hash = new Int32Array(n);
    this.bucket = new Int32Array(n).fill(NONE);
    this.nextInBucket = new Int32Array(n);
    this.listedBy = new Int32Array(n);
    this.lists = new DegreeLists(n);
    this.order = new Int32Array(n);
    this.sparseEnd = n;
    // A nearly full row would be scanned at every step, and ends up last in any case.
    const dense = Math.max(16, 10 * Math.sqrt(n));
    for (let v = 0; v < n; v++) {
      this.nextMember[v] = v;
      if (degreeOf(graph, v) > dense) {
        this.order[--this.sparseEnd] = v;
        continue;
      }
      this.weight[v] = 1;
      this.length[v] = this.degree[v] = degreeOf(graph, v);
      this.lists.insert(v, this.degree[v]);
    }
  }

  eliminateAll(): Int32Array {
    while (this.ordered < this.sparseEnd) {
      const pivot = this.lists.takeLeast();
      this.emit(pivot);
      this.formElement(pivot);
      if (this.degree[pivot] > HOPELESS_DEGREE) break;
      this.measureOverlaps(pivot);
      const first = this.start[pivot];
      const end = first + this.length[pivot];
      for (let at = first; at < end; at++) this.prune(this.pool[at], pivot);
      for (let at = first; at < end; at++) this.mergeBucketOf(this.pool[at]);
      this.settleDegrees(pivot);
    }
    this.weight.forEach((weight, v) => weight > 0 && this.emit(v));
    return this.order;
  }

  private emit(variable: number): void {
    let member = variable;
    do this.order[this.ordered++] = member = this.nextMember[member];
    while (member !== variable);
    this.weight[variable] = 0;
  }

  /** The pivot's list becomes the union of its variables and of its elements, which it absorbs. */
  private formElement(pivot: number): void {
    if (this.used + this.order.length > this.pool.length) this.compact();
    const { pool, start, length } = this;
    const first = this.used;
    const variables = start[pivot] + this.elements[pivot];
    this.degree[pivot] = 0;
    for (let at = start[pivot]; at < variables; at++) {
      const element = pool[at];
      this.adopt(pivot, start[element], start[element] + length[element]);
      length[element] = 0;
    }
    this.adopt(pivot, variables, start[pivot] + length[pivot]);
    start[pivot] = first;
    length[pivot] = this.used - first;
  }

  private adopt(pivot: number, from: number, end: number): void {
    const { pool, weight, degree, reachedBy } = this;
    for (let at = from; at < end; at++) {
      const variable = pool[at];
      if (weight[variable] === 0 || reachedBy[variable] === pivot) continue;
      reachedBy[variable] = pivot;
      pool[this.used++] = variable;
      degree[pivot] += weight[variable];
      this.lists.remove(variable, degree[variable]);
    }
  }

  private compact(): void {
    const { pool, start, length } = this;
    this.pool = new Int32Array(pool.length);
    this.used = 0;
    for (let node = 0; node < start.length; node++) {
      const from = start[node];
      start[node] = this.used;
      for (let i = 0; i < length[node]; i++) this.pool[this.used++] = pool[from + i];
    }
  }

  private measureOverlaps(pivot: number): void {
    const { pool, start, elements, weight, degree, reachedBy, outside } = this;
    for (let at = start[pivot], end = at + this.length[pivot]; at < end; at++) {
      const variable = pool[at];
      for (let from = start[variable], last = from + elements[variable]; from < last; from++) {
        const element = pool[from];
        const before = reachedBy[element] === pivot ? outside[element] : degree[element];
        outside[element] = before - weight[variable];
        reachedBy[element] = pivot;
      }
    }
  }

  /** Replaces what the new element covers by that element, and bounds the degree outside it. */
  private prune(variable: number, pivot: number): void {
    const { pool, length, weight, degree, reachedBy, outside } = this;
    const first = this.start[variable];
    const variables = first + this.elements[variable];
    let kept = first;
    let beyond = 0;
    let sum = 0;
    for (let at = first; at < variables; at++) {
      const element = pool[at];
      if (outside[element] === 0) length[element] = 0;
      if (length[element] === 0) continue;
      beyond += outside[element];
      sum = (sum + element) | 0;
      pool[kept++] = element;
    }
    const slot = kept;
    for (let at = variables, end = first + length[variable]; at < end; at++) {
      const other = pool[at];
      if (weight[other] === 0 || reachedBy[other] === pivot) continue;
      beyond += weight[other];
      sum = (sum + other) | 0;
      pool[kept++] = other;
    }
    if (beyond === 0) {
      // It has the pivot's own neighbours, so it goes now and makes no further fill.
      degree[pivot] -= weight[variable];
      length[variable] = 0;
      return this.emit(variable);
    }
    // There is room, since the pivot or one of its elements has just left the list.
    pool[kept] = pool[slot];
    pool[slot] = pivot;
    this.elements[variable] = slot + 1 - first;
    length[variable] = kept + 1 - first;
    degree[variable] = Math.min(degree[variable], beyond);
    const hash = (this.hash[variable] = (sum & 0x3fffffff) % length.length);
    this.nextInBucket[variable] = this.bucket[hash];
    this.bucket[hash] = variable;
  }

  /** Merges the variables with equal lists among those that hash like this one. */
  private mergeBucketOf(variable: number): void {
    const { pool, start, length, weight, nextInBucket, nextMember, listedBy } = this;
    if (weight[variable] === 0) return;
    let keeper = this.bucket[this.hash[variable]];
    this.bucket[this.hash[variable]] = NONE;
    for (; keeper !== NONE && nextInBucket[keeper] !== NONE; keeper = nextInBucket[keeper]) {
      if (weight[keeper] === 0) continue;
      const stamp = ++this.comparisons;
      for (let i = 0; i < length[keeper]; i++) listedBy[pool[start[keeper] + i]] = stamp;
      for (let other = nextInBucket[keeper]; other !== NONE; other = nextInBucket[other]) {
        if (length[other] !== length[keeper]) continue;
        let shared = 0;
        while (shared < length[other] && listedBy[pool[start[other] + shared]] === stamp) shared++;
        if (shared < length[other]) continue;
        weight[keeper] += weight[other];
        weight[other] = length[other] = 0;
        const after = nextMember[keeper];
        nextMember[keeper] = nextMember[other];
        nextMember[other] = after;
      }
    }
  }

  private settleDegrees(pivot: number): void {
    const { pool, weight, degree } = this;
    const first = this.start[pivot];
    const remaining = this.sparseEnd - this.ordered;
    let kept = first;
    for (let at = first; at < this.used; at++) {
      const variable = pool[at];
      if (weight[variable] === 0) continue;
      degree[variable] = Math.min(degree[variable] + degree[pivot], remaining) - weight[variable];
      this.lists.insert(variable, degree[variable]);
      pool[kept++] = variable;
    }
    this.length[pivot] = kept - first;
    this.used = kept;
  }
}
