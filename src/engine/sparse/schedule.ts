/**
 * How threads share one solve. Disjoint subtrees of fronts meet only in the rows of the fronts
 * above them, the trunk. Each part gets a private copy of those rows, after the vector's own.
 */
import { allocateIntegers } from "../kernels/heap";
import { partsFor } from "../kernels/pool";

/** A front that has a panel. Its subtree is the panels from `first` up to itself. */
export interface PanelShape {
  readonly rows: number;
  readonly cols: number;
  readonly first: number;
}

export interface Schedule {
  /** Owners are numbered from 0, and this number itself stands for the trunk. */
  readonly parts: number;
  /** For each run of panels: its owner, its first panel and its first step. Then the ends. */
  readonly runs: Int32Array;
  /** The trunk's steps. */
  readonly shared: Int32Array;
}

/** Panels from `start` up to `end`, which hold the steps from `firstStep` up to `endStep`. */
export interface Run {
  readonly start: number;
  readonly end: number;
  readonly firstStep: number;
  readonly endStep: number;
}

/** Entries that repay a thread. */
const GRAIN = 40_000;
/** A small panel's overhead, in entries. */
const PANEL_COST = 100;
/** More subtrees balance better, but leave a longer trunk. */
const SUBTREES_PER_PART = 3;

/** One run, all of it trunk. */
export function serialSchedule(panels: number, steps: number): Schedule {
  return { parts: 0, runs: inHeap([0, 0, 0, 0, panels, steps]), shared: inHeap([]) };
}

export function shareSubtrees(panels: readonly PanelShape[], steps: number): Schedule {
  const before = new Float64Array(panels.length + 1);
  panels.forEach(({ rows, cols }, p) => (before[p + 1] = before[p] + rows * cols + PANEL_COST));
  const total = before[panels.length];
  const parts = partsFor(total, GRAIN);
  const owners = new Int32Array(panels.length).fill(parts);
  const loads = new Array<number>(parts).fill(0);
  const weightOf = ([start, end]: Range): number => before[end] - before[start];
  const ranges = lightRanges(
    panels,
    (range) => weightOf(range) <= total / (SUBTREES_PER_PART * parts),
  );
  for (const range of ranges.sort((a, b) => weightOf(b) - weightOf(a))) {
    const lightest = loads.indexOf(Math.min(...loads));
    loads[lightest] += weightOf(range);
    owners.fill(lightest, ...range);
  }
  const spared = loads.reduce((sum, load) => sum + load) - Math.max(...loads);
  if (spared <= total / 5) return serialSchedule(panels.length, steps);
  const runs: number[] = [];
  const shared: number[] = [];
  for (let p = 0, step = 0; p < panels.length; step += panels[p++].cols) {
    if (p === 0 || owners[p] !== owners[p - 1]) runs.push(owners[p], p, step);
    if (owners[p] === parts) for (let j = 0; j < panels[p].cols; j++) shared.push(step + j);
  }
  return { parts, runs: inHeap([...runs, 0, panels.length, steps]), shared: inHeap(shared) };
}

/** In the order of elimination. */
export function runsOf(runs: Int32Array, owner: number): Run[] {
  const own: Run[] = [];
  for (let at = 0; at + 3 < runs.length; at += 3) {
    if (runs[at] !== owner) continue;
    own.push({
      start: runs[at + 1],
      firstStep: runs[at + 2],
      end: runs[at + 4],
      endStep: runs[at + 5],
    });
  }
  return own;
}

type Range = [start: number, end: number];

/** The largest subtrees that are light, with neighbours joined while they stay so. */
function lightRanges(panels: readonly PanelShape[], isLight: (range: Range) => boolean): Range[] {
  const ranges: Range[] = [];
  for (let root = panels.length - 1; root >= 0; root--) {
    const { first } = panels[root];
    if (!isLight([first, root + 1])) continue;
    const next = ranges.at(-1);
    if (next?.[0] === root + 1 && isLight([first, next[1]])) next[0] = first;
    else ranges.push([first, root + 1]);
    root = first;
  }
  return ranges;
}

function inHeap(values: readonly number[]): Int32Array {
  const array = allocateIntegers(values.length);
  array.set(values);
  return array;
}
