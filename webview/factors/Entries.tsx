import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Entries as Page } from "../../src/jobs/worker/queries/picture-types";
import { formatComplex, formatCount, formatExact } from "../chart/format";
import { Panel, Placeholder } from "../controls/Panel";
import { MatrixActions } from "../export/MatrixActions";
import { type Cursor, Grid } from "../grid/Grid";
import { host } from "../host/connection";
import { useQuery } from "../host/query";
import type { Block } from "../pattern/geometry";
import { idOf, type Pictured, shapeOf } from "../pattern/matrices";
import { useMatrixSelect } from "../pattern/MatrixSelect";

const COLUMN_WIDTH = { real: 120, complex: 212 };
const DIGITS = { real: 7, complex: 5 };
/** Pages end at multiples of this, so that a short scroll needs no new one. */
const PAGE_STEP = 32;

/** The entries of one of some matrices, as numbers. */
export function Entries({ matrices }: { matrices: readonly Pictured[] }): VNode | null {
  const [matrix, select] = useMatrixSelect("Matrix listed", matrices);
  if (!matrix) return null;
  const actions = (
    <>
      {select}
      <MatrixActions matrix={matrix} />
    </>
  );
  return (
    <Panel name="entries" title="Entries" actions={actions}>
      {matrix.rows * matrix.cols === 0 ? (
        <Placeholder>The matrix is empty.</Placeholder>
      ) : (
        <EntryGrid key={idOf(matrix) + shapeOf(matrix)} {...matrix} />
      )}
    </Panel>
  );
}

function EntryGrid({ subject, name, rows, cols, field }: Pictured): VNode {
  const [visible, setVisible] = useState<Block>();
  const [cursor, setCursor] = useState<Cursor>({ row: 0, col: 0 });
  const page = useQuery("entries", visible && { subject, ...pageAround(visible) });
  const { row, col } = cursor;
  const [rowRange, colRange] = [row, col].map((start) => ({ start, end: start + 1 }));
  const current = useQuery("entries", { subject, rows: rowRange, cols: colRange }).reply;
  const entry = entryAt(current, row, col) ?? entryAt(page.reply, row, col);
  const exact = entry && formatExact(...entry);
  const cell = (row: number, col: number): VNode | string | undefined => {
    const [re, im] = entryAt(page.reply, row, col) ?? [];
    if (re === undefined || im === undefined) return undefined;
    if (re === 0 && im === 0) return <span class="muted">0</span>;
    return formatComplex(re, im, DIGITS[field]);
  };
  return (
    <>
      <Grid
        {...{ rows, cols, cell, cursor }}
        label={`${name}, entry by entry`}
        columnWidth={COLUMN_WIDTH[field]}
        busy={page.pending}
        onCursor={setCursor}
        onVisible={setVisible}
        onCopy={() => exact && host.notify("copy", exact)}
      />
      <p class="exact-entry number" role="status">
        <span class="muted">
          Row {formatCount(row + 1)}, column {formatCount(col + 1)}:
        </span>{" "}
        {exact ?? page.failure?.message}
      </p>
    </>
  );
}

function pageAround(block: Block): Block {
  const [rows, cols] = [block.rows, block.cols].map(({ start, end }) => ({
    start: (Math.round(start / PAGE_STEP) - 1) * PAGE_STEP,
    end: (Math.round(end / PAGE_STEP) + 1) * PAGE_STEP,
  }));
  return { rows, cols };
}

function entryAt(page: Page | undefined, row: number, col: number): [number, number] | undefined {
  if (!page) return undefined;
  const { rows, cols, re, im } = page;
  if (row < rows.start || row >= rows.end || col < cols.start || col >= cols.end) return undefined;
  const at = row - rows.start + (col - cols.start) * (rows.end - rows.start);
  return [re[at], im?.[at] ?? 0];
}
