import { range } from "d3";
import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Shape } from "../../src/engine/matrix/matrix";
import { formatCount } from "../chart/format";
import { useSize } from "../chart/size";
import type { Block } from "../pattern/geometry";
import { ScrollAxis } from "./axis";
import "./grid.css";

export interface Cursor {
  readonly row: number;
  readonly col: number;
}

interface Props extends Shape {
  readonly label: string;
  readonly columnWidth: number;
  /** Columns are numbered unless they have these. */
  readonly headings?: readonly string[];
  readonly cell: (row: number, col: number) => ComponentChildren;
  readonly busy?: boolean;
  readonly cursor: Cursor;
  readonly onCursor: (cursor: Cursor) => void;
  readonly onVisible?: (block: Block) => void;
  readonly onCopy?: () => void;
}

const ROW_HEIGHT = 22;
const DIGIT_WIDTH = 7.5;
/** With the border. */
const GUTTER_PADDING = 19;

/** A table of any size, of which only the cells in view exist. */
export function Grid(props: Props): VNode {
  const { rows, cols, columnWidth, headings, cursor, onCursor, onVisible } = props;
  const [watch, size] = useSize();
  const scroller = useRef<HTMLDivElement>(null);
  const [scrolled, setScrolled] = useState({ top: 0, left: 0 });
  const cursorId = useId();
  const { width = 0, height = 0 } = size ?? {};
  const gutter = Math.ceil(GUTTER_PADDING + DIGIT_WIDTH * formatCount(rows).length);
  const down = new ScrollAxis(rows, ROW_HEIGHT, Math.max(0, height - ROW_HEIGHT));
  const across = new ScrollAxis(cols, columnWidth, Math.max(0, width - gutter));
  const block = { rows: down.visible(scrolled.top), cols: across.visible(scrolled.left) };
  const [rowList, colList] = [block.rows, block.cols].map(({ start, end }) => range(start, end));
  useLayoutEffect(() => size && onVisible?.(block), [JSON.stringify(block), size]);
  useLayoutEffect(() => (watch(scroller.current), () => watch(null)), []);
  useLayoutEffect(() => {
    const top = down.reveal(cursor.row, scrolled.top);
    if (size) scroller.current?.scrollTo({ top, left: across.reveal(cursor.col, scrolled.left) });
  }, [cursor.row, cursor.col]);

  const type = (event: KeyboardEvent): void => {
    const moved = moveCursor(event, cursor, props, rowList.length - 1);
    const copies = event.key === "c" && (event.ctrlKey || event.metaKey) && props.onCopy;
    if (moved) onCursor(moved);
    else if (copies) copies();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  const inColumn = (col: number): Record<string, string> => ({
    left: `${gutter + across.place(col, scrolled.left)}px`,
    width: `${columnWidth}px`,
  });
  const cursorInView = rowList.includes(cursor.row) && colList.includes(cursor.col);
  return (
    <div
      class="data-grid number"
      role="grid"
      aria-label={props.label}
      aria-rowcount={rows + 1}
      aria-colcount={cols + 1}
      aria-activedescendant={cursorInView ? cursorId : undefined}
      aria-busy={!size || props.busy}
      tabIndex={0}
      ref={scroller}
      onKeyDown={type}
      onScroll={({ currentTarget: { scrollTop, scrollLeft } }) =>
        setScrolled({ top: scrollTop, left: scrollLeft })
      }
    >
      <div
        style={{ width: `${gutter + across.length}px`, height: `${ROW_HEIGHT + down.length}px` }}
      >
        <div class="grid-window" style={{ width: `${width}px`, height: `${height}px` }}>
          <div role="row" aria-rowindex={1} class="grid-head">
            <div
              role="columnheader"
              aria-colindex={1}
              class="grid-side"
              style={{ width: `${gutter}px` }}
            >
              #
            </div>
            {colList.map((col) => (
              <div key={col} role="columnheader" aria-colindex={col + 2} style={inColumn(col)}>
                {headings?.[col] ?? formatCount(col + 1)}
              </div>
            ))}
          </div>
          {rowList.map((row) => (
            <div
              key={row}
              role="row"
              aria-rowindex={row + 2}
              class={row === cursor.row ? "current" : undefined}
              style={{ top: `${ROW_HEIGHT + down.place(row, scrolled.top)}px` }}
            >
              <div
                role="rowheader"
                aria-colindex={1}
                class="grid-side"
                style={{ width: `${gutter}px` }}
              >
                {formatCount(row + 1)}
              </div>
              {colList.map((col) => {
                const selected = row === cursor.row && col === cursor.col;
                return (
                  <div
                    key={col}
                    id={selected ? cursorId : undefined}
                    role="gridcell"
                    aria-colindex={col + 2}
                    aria-selected={selected}
                    style={inColumn(col)}
                    onClick={() => onCursor({ row, col })}
                  >
                    {props.cell(row, col)}
                  </div>
                );
              })}
            </div>
          ))}
        </div>
      </div>
    </div>
  );
}

/** The keys of a spreadsheet. */
function moveCursor(
  event: KeyboardEvent,
  { row, col }: Cursor,
  { rows, cols }: Shape,
  page: number,
): Cursor | undefined {
  const far = event.ctrlKey || event.metaKey ? Infinity : 0;
  const moves: Record<string, [number, number] | undefined> = {
    ArrowUp: [-1 - far, 0],
    ArrowDown: [1 + far, 0],
    ArrowLeft: [0, -1 - far],
    ArrowRight: [0, 1 + far],
    PageUp: far ? undefined : [-page, 0],
    PageDown: far ? undefined : [page, 0],
    Home: [-far, -Infinity],
    End: [far, Infinity],
  };
  const move = moves[event.key];
  const within = (index: number, count: number): number => Math.min(count - 1, Math.max(0, index));
  return move && { row: within(row + move[0], rows), col: within(col + move[1], cols) };
}
