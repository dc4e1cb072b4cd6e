/** A seeded generator (Doty-Humphrey's 32-bit small fast chaotic), so that runs repeat exactly. */
export class Random {
  private readonly state: Int32Array;

  constructor(seed = 1) {
    this.state = Int32Array.of(seed / 0x100000000, seed, 0x9e3779b9, 1);
    for (let round = 0; round < 15; round++) this.word();
  }

  /** Uniform on the open interval (0, 1), with 52 random bits. */
  uniform(): number {
    return ((this.word() >>> 6) * 0x4000000 + (this.word() >>> 6) + 0.5) * Number.EPSILON;
  }

  /** Standard normal, by the Box–Muller transform. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** Uniform on 0, …, count − 1. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  private word(): number {
    const state = this.state;
    const sum = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + sum;
    return sum;
  }
}
