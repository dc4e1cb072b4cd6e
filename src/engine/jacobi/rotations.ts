/** Sweeps of plane rotations over a workspace, a round of disjoint pairs at a time. */
import { Record, Rule } from "../kernels/assembly/support/jacobi-rule";
import { allocate, allocateDoubles, scoped } from "../kernels/heap";
import { kernels } from "../kernels/instance";
import { defineTask, partsFor, shareStart } from "../kernels/pool";
import type { Dense } from "../matrix/dense";
import type { Schedule } from "./orderings";
import { padded, type Workspace } from "./workspace";

/** An address, then the bytes between columns and between planes. */
type View = [address: number, stride: number, plane: number];
type List = [address: number, count: number];
type Rounds = [pairs: number, starts: number, rounds: number, part: number, parts: number];
type Planning = [rule: number, records: number];

interface Signatures {
  orthogonalizeRounds(
    ...values: [...View, rows: number, height: number, ...Rounds, ...Planning]
  ): void;
  planHermitianRound(...values: [...View, ...List, ...Planning]): number;
  planGeneralRound(
    ...values: [a: number, stride: number, ...List, ...Planning, left: number]
  ): number;
  rotateColumnPairs(...values: [...View, height: number, ...List]): void;
  rotateRowPairs(...values: [...View, first: number, end: number, ...List]): void;
  settlePairs(...values: [...View, ...List]): void;
}

/** Pairs times rows that repay a thread. */
const GRAIN = 8000;

/** Which pairs a sweep skips; `Rule` explains each. With none set, only those coupled by zero. */
export interface Skipping {
  readonly threshold?: number;
  readonly cosine?: number;
  readonly floor?: number;
  readonly clear?: boolean;
  readonly decay?: number;
  readonly exchange?: boolean;
}

/** What a one-sided sweep met. */
export interface Tally {
  /** The largest cosine between two columns. */
  readonly largest: number;
  readonly rotations: number;
  /** Nothing was rotated, and no exchange let two columns pass without meeting. */
  readonly settled: boolean;
}

/** Allocates `copies` rules in a row. */
function allocateRules(skipping: Skipping, copies = 1): Float64Array {
  const rules = allocateDoubles(copies * Rule.Length);
  for (let at = 0; at < rules.length; at += Rule.Length) {
    rules[at + Rule.Threshold] = skipping.threshold ?? 0;
    rules[at + Rule.Cosine] = skipping.cosine ?? 0;
    rules[at + Rule.Floor] = skipping.floor ?? 0;
    rules[at + Rule.Clear] = skipping.clear ? 1 : 0;
    rules[at + Rule.Decay] = skipping.decay ?? 0;
    rules[at + Rule.Exchange] = skipping.exchange ? 1 : 0;
  }
  return rules;
}

/** The address of room for the rotations of one round, and one more. */
function allocateRecords(order: number): number {
  return 8 * allocate(((1 + Math.ceil(order / 2)) * Record.Bytes) / 8);
}

/**
 * Allocates a function that makes one sweep over any workspace shaped like `model`: rotations from
 * the right, each of which makes two columns orthogonal.
 */
export function columnSweeper(
  model: Workspace,
  { pairs, starts }: Schedule,
  skipping: Skipping,
  onProgress?: (fraction: number) => void,
): (work: Workspace) => Tally {
  const parts = partsFor((model.cols / 2) * model.all.rows, GRAIN);
  const rules = allocateRules(skipping, parts);
  const rounds = starts.length - 1;
  const ownRecords = allocateRecords(model.cols);
  return ({ all, rows }) => {
    if (parts === 1) orthogonalize(0, 1, all, rows, pairs, starts, rules, ownRecords);
    for (let round = 0; parts > 1 && round < rounds; round++) {
      sharedRounds.run(parts, all, rows, pairs, starts.subarray(round, round + 2), rules);
      onProgress?.(round / rounds);
    }
    return takeTally(rules);
  };
}

/** Sums the tallies of some rules, and clears them. */
function takeTally(rules: Float64Array): Tally {
  const tally = { largest: 0, rotations: 0, settled: true };
  for (let at = 0; at < rules.length; at += Rule.Length) {
    tally.largest = Math.max(tally.largest, Math.sqrt(rules[at + Rule.Largest]));
    tally.rotations += rules[at + Rule.Rotations];
    tally.settled &&= rules[at + Rule.Changes] === 0;
    rules[at + Rule.Largest] = rules[at + Rule.Rotations] = rules[at + Rule.Changes] = 0;
  }
  return tally;
}

function orthogonalize(
  part: number,
  parts: number,
  all: Dense,
  rows: number,
  pairs: Int32Array,
  starts: Int32Array,
  rules: Float64Array,
  records = allocateRecords(all.cols),
): void {
  kernels<Signatures>().orthogonalizeRounds(
    all.address,
    8 * all.colStride,
    8 * all.imaginaryOffset,
    padded(rows),
    all.rows,
    pairs.byteOffset,
    starts.byteOffset,
    starts.length - 1,
    part,
    parts,
    rules.byteOffset + 8 * Rule.Length * part,
    records,
  );
}

const sharedRounds = defineTask("jacobi-one-sided-round", orthogonalize);

/**
 * One sweep of A ← JᴴAJ over a Hermitian matrix, stored whole. Returns the number of rotations.
 * Rounding lets the triangles drift apart; the upper one decides.
 */
export function sweepHermitian(
  work: Workspace,
  { pairs, starts }: Schedule,
  skipping: Skipping,
): number {
  return scoped(() => {
    const { all } = work;
    const { planHermitianRound } = kernels<Signatures>();
    const [stride, plane] = [8 * all.colStride, 8 * all.imaginaryOffset];
    const rule = allocateRules(skipping);
    const records = allocateRecords(all.cols);
    const [firstPair, ruleAddress] = [pairs.byteOffset, rule.byteOffset];
    for (let round = 0; round + 1 < starts.length; round++) {
      const [from, length] = [firstPair + 8 * starts[round], starts[round + 1] - starts[round]];
      const count = planHermitianRound(
        all.address,
        stride,
        plane,
        from,
        length,
        ruleAddress,
        records,
      );
      if (count > 0) rotateBothSides(all, records, records, count);
    }
    return rule[Rule.Rotations];
  });
}

/**
 * One sweep of Kogbetliantz's A ← WᵀAZ over a real square matrix. The workspace gathers Z, and
 * `left`, whose height is padded, gathers W. Returns the number of rotations.
 */
export function sweepGeneral(
  { all }: Workspace,
  left: Dense,
  { pairs, starts }: Schedule,
  threshold: number,
): number {
  return scoped(() => {
    const { planGeneralRound } = kernels<Signatures>();
    const rule = allocateRules({ threshold });
    const [z, w] = [allocateRecords(all.cols), allocateRecords(all.cols)];
    for (let round = 0; round + 1 < starts.length; round++) {
      const [from, length] = [
        pairs.byteOffset + 8 * starts[round],
        starts[round + 1] - starts[round],
      ];
      const count = planGeneralRound(
        all.address,
        8 * all.colStride,
        from,
        length,
        rule.byteOffset,
        z,
        w,
      );
      rotateBothSides(all, z, w, count);
      rotateColumns(0, 1, left, w, count);
    }
    return rule[Rule.Rotations];
  });
}

/** All the columns, then all the rows. */
function rotateBothSides(all: Dense, right: number, left: number, count: number): void {
  const parts = partsFor(count * all.cols, GRAIN);
  if (parts === 1) {
    rotateColumns(0, 1, all, right, count);
    rotateRows(0, 1, all, left, count);
  } else {
    sharedColumns.run(parts, all, right, count);
    sharedRows.run(parts, all, left, count);
  }
  const { address, colStride, imaginaryOffset } = all;
  kernels<Signatures>().settlePairs(address, 8 * colStride, 8 * imaginaryOffset, right, count);
}

function rotateColumns(
  part: number,
  parts: number,
  all: Dense,
  records: number,
  count: number,
): void {
  const first = shareStart(count, part, parts);
  kernels<Signatures>().rotateColumnPairs(
    all.address,
    8 * all.colStride,
    8 * all.imaginaryOffset,
    all.rows,
    records + first * Record.Bytes,
    shareStart(count, part + 1, parts) - first,
  );
}

function rotateRows(part: number, parts: number, all: Dense, records: number, count: number): void {
  kernels<Signatures>().rotateRowPairs(
    all.address,
    8 * all.colStride,
    8 * all.imaginaryOffset,
    shareStart(all.cols, part, parts),
    shareStart(all.cols, part + 1, parts),
    records,
    count,
  );
}

const sharedColumns = defineTask("jacobi-rotate-columns", rotateColumns);
const sharedRows = defineTask("jacobi-rotate-rows", rotateRows);
