import { attachHeap } from "./heap";

/** What every thread of one engine has in common. */
export interface SharedEngine {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
}

let exported: unknown;

/** Readies the kernels and the heap on the calling thread. */
export function instantiate({ module, memory }: SharedEngine): void {
  exported = new WebAssembly.Instance(module, { env: { memory } }).exports;
  attachHeap(memory);
}

/** The functions in assembly/, under the signatures that the caller declares for them. */
export function kernels<Signatures>(): Signatures {
  return exported as Signatures;
}
