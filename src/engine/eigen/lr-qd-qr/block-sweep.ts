/**
 * One explicit QR sweep of a tridiagonal matrix, divided among blocks (Bar-On and Codenotti, 1995).
 *
 * All that a block needs from those above it is the pair (x, y) that their rotations leave in the
 * row before it. Rotations compress each block to two rows, a tree merges those summaries, and a
 * descent through the tree predicts every pair. The first block has no need to wait, so it sweeps
 * while the others are summarised, and the last needs no summary.
 */
import { allocateDoubles, scoped } from "../../kernels/heap";
import { defineTask, shareStart } from "../../kernels/pool";
import { Rotation } from "../../kernels/rotations";
import { hypot } from "../../scalar";

/** Arrays in the heap, for an unreduced matrix of norm near 1. The last two receive the result. */
export type Sweep = [
  diagonal: Float64Array,
  offDiagonal: Float64Array,
  nextDiagonal: Float64Array,
  nextOffDiagonal: Float64Array,
  shift: number,
];

/** A block's record: its summary, the pair predicted before it, and the pair that it ends with. */
const [SUMMARY, BEFORE, AFTER, RECORD] = [0, 8, 10, 16];
/** The entry that couples a summary's last row to its first decays, and must not turn subnormal. */
const VANISHING = 1e-140;

/** The first and last of a range's rows, compressed, on the two columns at each end of the range. */
interface Summary {
  readonly first: readonly number[];
  readonly last: readonly number[];
}

interface Tree extends Summary {
  readonly firstBlock: number;
  readonly halves?: readonly [Tree, Tree];
}

/**
 * Sweeps in blocks of at least two rows. Returns the worst mismatch φ between the pair that a
 * block ends with and the one predicted for it: the result is only as good as that.
 */
export function sweepInBlocks(blocks: number, norm: number, ...sweep: Sweep): number {
  return scoped(() => {
    const records = allocateDoubles(RECORD * blocks);
    sharedPhase.run(Math.max(1, blocks - 1), false, blocks, records, ...sweep);
    if (blocks === 1) return 0;
    const pair = Array.from(records.subarray(AFTER, AFTER + 2));
    const last = blocks > 2 ? descend(buildTree(records, 1, blocks - 1), pair, records) : pair;
    records.set(last, RECORD * (blocks - 1) + BEFORE);
    sharedPhase.run(blocks - 1, true, blocks, records, ...sweep);

    const [diagonal, offDiagonal] = sweep;
    let worst = 0;
    for (let block = 1; block < blocks - 1; block++) {
      const [x, y] = records.subarray(RECORD * block + AFTER);
      const [expectedX, expectedY] = records.subarray(RECORD * (block + 1) + BEFORE);
      const length = hypot(x, offDiagonal[shareStart(diagonal.length, block + 1, blocks) - 1]);
      const mismatch = (sign: number): number =>
        Math.abs(sign * expectedX - x) / length + Math.abs(sign * expectedY - y) / norm;
      worst = Math.max(worst, Math.min(mismatch(1), mismatch(-1)));
    }
    return worst;
  });
}

const sharedPhase = defineTask(
  "block-sweep",
  (part, _, predicted: boolean, blocks: number, records: Float64Array, ...sweep: Sweep) => {
    const block = predicted ? part + 1 : part;
    const [start, end] = [block, block + 1].map((at) => shareStart(sweep[0].length, at, blocks));
    const work = predicted || block === 0 ? sweepRows : summarise;
    work(start, end, records.subarray(RECORD * block), ...sweep);
  },
);

function sweepRows(start: number, end: number, record: Float64Array, ...sweep: Sweep): void {
  const [diagonal, offDiagonal, nextDiagonal, nextOffDiagonal, shift] = sweep;
  const last = diagonal.length - 1;
  let cosine = 1;
  let sine = 0;
  if (start > 0) {
    const length = hypot(record[BEFORE], offDiagonal[start - 1]);
    cosine = record[BEFORE] / length;
    sine = offDiagonal[start - 1] / length;
  }
  let x = cosine * (diagonal[start] - shift) - sine * record[BEFORE + 1];
  for (let i = start; i < Math.min(end, last); i++) {
    const below = offDiagonal[i];
    const y = cosine * below;
    if (i === end - 1) record.set([x, y], AFTER);
    const next = diagonal[i + 1] - shift;
    const length = Math.sqrt(x * x + below * below);
    const previous = cosine;
    if (i > 0) nextOffDiagonal[i - 1] = sine * length;
    cosine = x / length;
    sine = below / length;
    nextDiagonal[i] = previous * x + sine * (cosine * y + sine * next) + shift;
    x = cosine * next - sine * y;
  }
  if (end <= last) return;
  nextOffDiagonal[last - 1] = sine * x;
  nextDiagonal[last] = cosine * x + shift;
}

/** Leaves the rows (e, u, v, f) and (g, 0, w, h). */
function summarise(start: number, end: number, record: Float64Array, ...sweep: Sweep): void {
  const [diagonal, offDiagonal, , , shift] = sweep;
  const rows = [
    [offDiagonal[start - 1], diagonal[start] - shift, offDiagonal[start], 0],
    [0, offDiagonal[start], diagonal[start + 1] - shift, offDiagonal[start + 1]],
  ];
  annihilate(rows[1], rows[0], 1);
  let [e, u, v, f] = rows[0];
  let [g, , w, h] = rows[1];
  for (let i = start + 2; i < end; i++) {
    const entry = diagonal[i] - shift;
    const before = offDiagonal[i - 1];
    const pivot = Math.sqrt(w * w + before * before);
    const cosine = w / pivot;
    const sine = before / pivot;
    // The old last row, rotated, clears v and is then of no more use.
    const inverse = 1 / Math.sqrt(pivot * pivot + v * v);
    const keep = pivot * inverse;
    const take = v * inverse;
    e = keep * e - take * cosine * g;
    u *= keep;
    v = keep * f - take * (cosine * h + sine * entry);
    f = -take * sine * offDiagonal[i];
    if (Math.abs(v) + Math.abs(f) < VANISHING) v = f = 0;
    g = Math.abs(g) < VANISHING ? 0 : -sine * g;
    w = cosine * entry - sine * h;
    h = cosine * offDiagonal[i];
  }
  record.set([e, u, v, f, g, 0, w, h], SUMMARY);
}

/** Over the blocks from `from` up to `to`. */
function buildTree(records: Float64Array, from: number, to: number): Tree {
  if (to - from === 1) {
    const rows = Array.from(records.subarray(RECORD * from + SUMMARY, RECORD * from + BEFORE));
    return { firstBlock: from, first: rows.slice(0, 4), last: rows.slice(4) };
  }
  const middle = (from + to) >> 1;
  const halves = [buildTree(records, from, middle), buildTree(records, middle, to)] as const;
  return { firstBlock: from, halves, ...merge(...halves) };
}

function merge(upper: Summary, lower: Summary): Summary {
  const [top, second] = [upper.first, upper.last].map((row) => [...row, 0, 0]);
  const [third, bottom] = [lower.first, lower.last].map((row) => [0, 0, ...row]);
  annihilate(second, third, 3);
  annihilate(bottom, second, 2);
  annihilate(top, third, 3);
  annihilate(top, second, 2);
  const [first, last] = [top, bottom].map((row) => [row[0], row[1], row[4], row[5]]);
  return { first, last };
}

/** Records the pair before each of the tree's blocks, and returns the pair at its end. */
function descend(tree: Tree, pair: number[], records: Float64Array): number[] {
  if (tree.halves) descend(tree.halves[1], descend(tree.halves[0], pair, records), records);
  else records.set(pair, RECORD * tree.firstBlock + BEFORE);
  const [above, first, last] = [[...pair, 0, 0], [...tree.first], [...tree.last]];
  annihilate(above, first, 1);
  annihilate(last, above, 0);
  return last.slice(2);
}

/** Rotates two rows so that the target is zero in the column. */
function annihilate(target: number[], pivot: number[], col: number): void {
  const rotation = new Rotation();
  rotation.eliminate(pivot[col], target[col]);
  const { cosine, sine } = rotation;
  pivot.forEach((entry, j) => {
    pivot[j] = cosine * entry + sine * target[j];
    target[j] = j === col ? 0 : cosine * target[j] - sine * entry;
  });
}
