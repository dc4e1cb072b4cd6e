import type { Block, Place } from "../../src/engine/rational/cells";
import type { PadeCell } from "../../src/jobs/worker/queries/rational-types";

export function nameOf([m, n]: Place): string {
  return `[${m}/${n}]`;
}

export function describeBlock({ block }: PadeCell, blocks: readonly Block[]): string {
  if (block === undefined) return "In no singular block";
  if (block === "zero") return "The function 0";
  return `Block from ${nameOf(blocks[block].start)}, path ${blocks[block].path}`;
}
