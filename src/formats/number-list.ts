import type { Sink } from "./array-builder";
import { checkEntries } from "./limits";

const BLOCK_BITS = 13;
const BLOCK = 1 << BLOCK_BITS;

/** Numbers whose count is not known in advance. It grows by blocks, so nothing is ever copied. */
export class NumberList {
  length = 0;
  private readonly real: Float64Array[] = [];
  private readonly imaginary: (Float64Array | undefined)[] = [];

  push(re: number, im?: number): void {
    const block = this.length >>> BLOCK_BITS;
    const at = this.length++ & (BLOCK - 1);
    if (at === 0) {
      checkEntries(this.length);
      this.real.push(new Float64Array(BLOCK));
      this.imaginary.push(undefined);
    }
    this.real[block][at] = re;
    if (im !== undefined) (this.imaginary[block] ??= new Float64Array(BLOCK))[at] = im;
  }

  re(index: number): number {
    return this.real[index >>> BLOCK_BITS][index & (BLOCK - 1)];
  }

  im(index: number): number {
    return this.imaginary[index >>> BLOCK_BITS]?.[index & (BLOCK - 1)] ?? 0;
  }

  copyTo(sink: Sink, first: number, count: number, complex: boolean): void {
    for (let index = first; index < first + count; index++) {
      if (complex) sink.put(this.re(index), this.im(index));
      else sink.put(this.re(index));
    }
  }
}
