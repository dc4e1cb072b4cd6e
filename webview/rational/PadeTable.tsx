import { extent, group } from "d3";
import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Place } from "../../src/engine/rational/cells";
import type { PadeCell, PadeGrid } from "../../src/jobs/worker/queries/rational-types";
import { powerOfTen } from "../chart/format";
import type { Frame } from "../chart/frame";
import { Key, Legend, RampKey } from "../chart/Legend";
import { dotPath } from "../chart/paths";
import { Plot } from "../chart/Plot";
import { seriesColour, useTheme } from "../chart/theme";
import type { Hint, Point } from "../chart/Tooltip";
import { Select } from "../controls/controls";
import { Panel } from "../controls/Panel";
import { describeBlock, nameOf } from "./naming";

interface Props {
  readonly grid: PadeGrid;
  readonly chosen: PadeCell;
  readonly onChoose: (place: Place) => void;
}

const COLOURINGS = [
  { value: "blocks", label: "Blocks", title: "Cells that hold one function share a colour" },
  { value: "b", label: "log |b|", title: "b is the limit of zⁿ⁻ᵐ·p/q at infinity" },
];
const STEPS: Readonly<Record<string, Place | undefined>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

export function PadeTable({ grid, chosen, onChoose }: Props): VNode {
  const { rows, blocks } = grid;
  const [colouring, setColouring] = useState("blocks");
  const { ramp } = useTheme();
  const colours = useMemo(() => colourBlocks(grid), [grid]);
  const cells = rows.flat();
  const [least = 0, most = 0] = extent(cells.map(({ logB }) => logB).filter(Number.isFinite));
  const [low, high] = [Math.floor(least), Math.floor(most) + 1];
  const fillOf = ({ block, logB }: PadeCell): string => {
    if (colouring === "b")
      return Number.isFinite(logB) ? ramp((logB - low) / (high - low)) : "var(--shade)";
    if (block === undefined) return "var(--pade-single)";
    return block === "zero" ? "var(--pade-zero)" : `var(${seriesColour(colours[block])})`;
  };
  const cellAt = ({ x, y }: Frame, pointer: Point): PadeCell | undefined =>
    rows[Math.round(y.valueAt(pointer.y))]?.[Math.round(x.valueAt(pointer.x))];
  const hint = (frame: Frame, pointer: Point): Hint | undefined => {
    const cell = cellAt(frame, pointer);
    if (!cell) return undefined;
    const [m, n] = cell.place;
    const lines = [describeBlock(cell, blocks), `b = ${cell.b}`];
    return { x: frame.x.at(n), y: frame.y.at(m), title: nameOf(cell.place), lines };
  };
  const pick = (cell?: PadeCell): void => cell && onChoose(cell.place);
  const step = (event: KeyboardEvent): void => {
    const by = STEPS[event.key];
    if (!by || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    pick(rows[chosen.place[0] + by[0]]?.[chosen.place[1] + by[1]]);
  };
  const edge = rows.length - 0.5;
  const actions = (
    <Select label="Colouring" value={colouring} choices={COLOURINGS} onChange={setColouring} />
  );
  return (
    <Panel name="pade-table" title="Table" actions={actions} expandable>
      <div
        class="pade-grid"
        role="application"
        aria-label="Table. Arrows choose an entry."
        tabIndex={0}
        onKeyDown={step}
      >
        <Plot
          description={`${cells.length} approximants, with ${blocks.length} singular blocks`}
          x={{ kind: "index", firstIndex: 0, domain: [-0.5, edge], label: "Denominator degree n" }}
          y={{ kind: "index", firstIndex: 0, domain: [edge, -0.5], label: "Numerator degree m" }}
          equalUnits="shrink"
          backdrop="outline"
          marks={(frame) => <Cells frame={frame} rows={rows} fillOf={fillOf} chosen={chosen} />}
          hint={hint}
          onPick={(frame, pointer) => pick(cellAt(frame, pointer))}
        />
      </div>
      <Legend>
        {colouring === "b" && <RampKey label="|b|" low={powerOfTen(low)} high={powerOfTen(high)} />}
        {colouring === "b" && cells.some(({ logB }) => !Number.isFinite(logB)) && (
          <Key shape="area" colour="--shade">
            0 or ∞
          </Key>
        )}
        {colouring === "blocks" && <BlockKeys cells={cells} />}
        {cells.some((cell) => cell.unattainable) && (
          <Key shape="ring" colour="--muted">
            Unattainable knot
          </Key>
        )}
      </Legend>
    </Panel>
  );
}

function BlockKeys({ cells }: { cells: readonly PadeCell[] }): VNode {
  const kinds = new Set(cells.map(({ block }) => typeof block));
  return (
    <>
      {kinds.has("number") && (
        <Key shape="area" colour="--series-1">
          Block: one function
        </Key>
      )}
      {kinds.has("undefined") && (
        <Key shape="area" colour="--pade-single">
          Single entry
        </Key>
      )}
      {kinds.has("string") && (
        <Key shape="area" colour="--pade-zero">
          The function 0
        </Key>
      )}
    </>
  );
}

interface CellsProps extends Pick<PadeGrid, "rows"> {
  readonly frame: Frame;
  readonly fillOf: (cell: PadeCell) => string;
  readonly chosen: PadeCell;
}

/** Gaps part the blocks, so that each reads as one tile whatever its colour. */
function Cells({ frame: { x, y }, rows, fillOf, chosen }: CellsProps): VNode {
  const cells = rows.flat();
  const side = x.at(1) - x.at(0);
  const corner = (m: number, n: number): string => `M${x.at(n - 0.5)} ${y.at(m - 0.5)}`;
  const square = ({ place: [m, n] }: PadeCell): string =>
    `${corner(m, n)}h${side}v${side}h${-side}z`;
  const borders = (inner: boolean): string =>
    cells
      .map(({ place: [m, n], block }) => {
        const drawn = (other?: PadeCell): boolean =>
          other !== undefined && (block !== undefined && other.block === block) === inner;
        const top = drawn(rows[m - 1]?.[n]) ? `${corner(m, n)}h${side}` : "";
        return top + (drawn(rows[m][n - 1]) ? `${corner(m, n)}v${side}` : "");
      })
      .join("");
  const flawed = cells.filter((cell) => cell.unattainable).map(({ place }) => place);
  const rings = dotPath(flawed.length, (at) => [x.at(flawed[at][1]), y.at(flawed[at][0])]);
  const ring = Math.min(8, 0.5 * side);
  return (
    <>
      {[...group(cells, fillOf)].map(([fill, members]) => (
        <path class="tiles" style={{ fill }} d={members.map(square).join("")} />
      ))}
      <path class="seams" d={borders(true)} />
      <path class="gaps" style={{ strokeWidth: Math.min(2.5, side / 7) }} d={borders(false)} />
      <path class="dots flaws" style={{ strokeWidth: ring }} d={rings} />
      <path class="holes" style={{ strokeWidth: 0.6 * ring }} d={rings} />
      <path class="chosen-halo" d={square(chosen)} />
      <path class="chosen" d={square(chosen)} />
    </>
  );
}

/** Each block takes the first colour that no earlier neighbour has. */
function colourBlocks({ rows, blocks }: PadeGrid): number[] {
  const neighbours = blocks.map(() => new Set<number>());
  for (const { place, block } of rows.flat()) {
    const [m, n] = place;
    for (const other of [rows[m - 1]?.[n]?.block, rows[m][n - 1]?.block]) {
      if (typeof block !== "number" || typeof other !== "number" || block === other) continue;
      neighbours[Math.max(block, other)].add(Math.min(block, other));
    }
  }
  const colours: number[] = [];
  for (const earlier of neighbours) {
    const taken = new Set([...earlier].map((block) => colours[block]));
    let colour = 0;
    while (taken.has(colour)) colour++;
    colours.push(colour);
  }
  return colours;
}
