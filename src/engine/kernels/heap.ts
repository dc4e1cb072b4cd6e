/**
 * Working memory: a stack inside the one WebAssembly memory that all threads share.
 * Whatever is allocated within `scoped` is released when it returns, and must not outlive it.
 * Offsets count doubles, which keeps them small integers all the way to 4 GiB.
 */
import { OutOfMemory } from "../errors";

const PAGE = 8192;
const MOST_PAGES = 65536;
const CACHE_LINE = 8;

let memory: WebAssembly.Memory | undefined;
let doubles: Float64Array = new Float64Array(0);
/** The first page is left to the kernels' constants. */
let top = PAGE;
/** The last page stays unused, so that no end address wraps to zero. */
let limit = (MOST_PAGES - 1) * PAGE;

export function createMemory(): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: 64, maximum: MOST_PAGES, shared: true });
}

export function attachHeap(shared: WebAssembly.Memory): void {
  memory = shared;
  doubles = new Float64Array(shared.buffer);
}

/** All of the memory. Views taken before it grew remain good for what they covered. */
export function heap(): Float64Array {
  return doubles;
}

/** The memory's present size. It never shrinks. */
export function workingMemoryBytes(): number {
  return doubles.byteLength;
}

export function scoped<Value>(work: () => Value): Value {
  const mark = top;
  try {
    return work();
  } finally {
    top = mark;
  }
}

/** The offset of `count` doubles with arbitrary contents, on a cache line of their own. */
export function allocate(count: number): number {
  const offset = top;
  const end = offset + Math.ceil(count / CACHE_LINE) * CACHE_LINE;
  if (!(end <= limit)) throw new OutOfMemory(8 * end);
  if (end > doubles.length) grow(end);
  top = end;
  return offset;
}

/** Zeros that kernels and other threads can reach. */
export function allocateDoubles(count: number): Float64Array {
  const offset = allocate(count);
  return doubles.subarray(offset, offset + count).fill(0);
}

export function allocateIntegers(count: number): Int32Array {
  const offset = allocate(count / 2);
  return new Int32Array(doubles.buffer, 8 * offset, count).fill(0);
}

/** Makes a pool thread allocate from its own region, and see all that lies below it. */
export function confineHeap(start: number, end: number): void {
  top = start;
  limit = end;
  if (end > doubles.length) growBy(0);
}

function grow(end: number): void {
  const pages = doubles.length / PAGE;
  // Growing interrupts every thread, so take some to spare; untouched pages cost nothing.
  const wanted = Math.min(MOST_PAGES, Math.ceil(end / PAGE) + 256);
  try {
    growBy(wanted - pages);
  } catch (error) {
    throw error instanceof RangeError ? new OutOfMemory(8 * end) : error;
  }
}

/** Growing by nothing still brings this thread's view up to date. */
function growBy(pages: number): void {
  if (!memory) throw new Error("the engine has not been started");
  memory.grow(pages);
  attachHeap(memory);
}
