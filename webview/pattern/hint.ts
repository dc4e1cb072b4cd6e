import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { BlockSummary, Range, Shown, Tile } from "../../src/jobs/worker/queries/picture-types";
import { formatCount, formatExact, plural } from "../chart/format";
import type { Frame } from "../chart/frame";
import type { Hint, Point } from "../chart/Tooltip";
import { useQuery } from "../host/query";
import { type Block, blockNear, middleOf } from "./geometry";

/** A handler for the pointer's moves, and a note on the cell under it, which the keeper supplies. */
export function useHint(
  subject: Shown,
  tile: Tile | undefined,
  frame: Frame | undefined,
): [(event: PointerEvent) => void, Hint | undefined] {
  const pointer = useRef<Point | undefined>(undefined);
  const [pointed, setPointed] = useState<Block>();
  const look = (): void => {
    const near = tile && frame && pointer.current && blockNear(tile, frame, pointer.current);
    if (JSON.stringify(near) !== JSON.stringify(pointed)) setPointed(near);
  };
  const follow = (event: PointerEvent): void => {
    const within = event.type === "pointermove" && (event.target as Element).matches(".probe");
    pointer.current = within && !event.buttons ? { x: event.offsetX, y: event.offsetY } : undefined;
    look();
  };
  useLayoutEffect(look, [tile, frame]);
  const { reply } = useQuery("block", pointed && { subject, ...pointed });
  return [follow, reply && frame && describeBlock(reply, frame, "reordered" in subject)];
}

function describeBlock(block: BlockSummary, frame: Frame, reordered: boolean): Hint {
  const { rows, cols, nonzeros, largest } = block;
  const value = formatExact(largest.re, largest.im);
  const [row, col] = block.place.map((index) => formatCount(index + 1));
  const single = rows.end - rows.start === 1 && cols.end - cols.start === 1;
  const place = `${reordered ? "originally " : ""}at (${row}, ${col})`;
  const { x, y } = middleOf(frame, block);
  return {
    x: Math.min(frame.width, Math.max(0, x)),
    y: Math.min(frame.height, Math.max(0, y)),
    title: `${indices("Row", rows)}, ${indices("column", cols)}`,
    lines: [
      ...(nonzeros > 1 ? [`${plural(nonzeros, "nonzero")}, the largest`] : []),
      value,
      ...(single && !reordered ? [] : [place]),
    ],
  };
}

function indices(noun: string, { start, end }: Range): string {
  const [first, last] = [start + 1, end].map(formatCount);
  return first === last ? `${noun} ${first}` : `${noun}s ${first}–${last}`;
}
