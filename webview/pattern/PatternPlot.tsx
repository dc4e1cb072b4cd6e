import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Subject, Tile, TileRequest } from "../../src/jobs/worker/queries/types";
import { formatCount, formatNumber } from "../chart/format";
import { Key, Legend, RampKey } from "../chart/Legend";
import { Plot } from "../chart/Plot";
import type { Interval } from "../chart/scale";
import type { Size } from "../chart/size";
import { useTheme } from "../chart/theme";
import { Placeholder } from "../controls/Panel";
import { useQuery } from "../host/query";
import { describeCell } from "./hint";
import { magnitudeRange, paintTile } from "./paint";

export interface Pictured {
  readonly subject: Subject;
  readonly name: string;
  readonly rows: number;
  readonly cols: number;
}

/** A cell is no smaller than this, so that a lone entry can be seen. */
const CELL_PIXELS = 1.5;

export function PatternPlot({ subject, name, rows, cols }: Pictured): VNode {
  const [size, setSize] = useState<Size>();
  const request: TileRequest | undefined = size && {
    subject,
    rows: { start: 0, end: rows, cells: size.height / CELL_PIXELS },
    cols: { start: 0, end: cols, cells: size.width / CELL_PIXELS },
  };
  const { reply: tile, failure, pending } = useQuery("pattern", request);
  const range = useMemo(() => tile && magnitudeRange(tile), [tile]);
  const nonfinite = useMemo(() => tile?.magnitudes.some((each) => !Number.isFinite(each)), [tile]);
  if (failure && !pending) return <Placeholder>{failure.message}</Placeholder>;
  return (
    <>
      <Plot
        description={`${name}: the nonzeros of a ${formatCount(rows)} by ${formatCount(cols)} matrix`}
        x={{ kind: "index", domain: [0.5, cols + 0.5], label: "Column" }}
        y={{ kind: "index", domain: [rows + 0.5, 0.5], label: "Row" }}
        equalUnits="shrink"
        backdrop="outline"
        underlay={(frame) => (
          <Picture size={frame} onSize={setSize} tile={tile} range={range} pending={pending} />
        )}
        hint={(frame, pointer) => tile && describeCell(tile, frame, pointer)}
      />
      <Legend>
        {range && <MagnitudeKey range={range} />}
        {nonfinite && (
          <Key shape="area" colour="--bad">
            NaN or infinite
          </Key>
        )}
        <Key shape="area" colour="--shade">
          Profile
        </Key>
      </Legend>
    </>
  );
}

function MagnitudeKey({ range }: { range: Interval }): VNode {
  const [low, high] = range.map((power) => formatNumber(10 ** power, 2));
  if (range[0] < range[1]) return <RampKey label="|entry|" low={low} high={high} />;
  return (
    <Key shape="area" colour="--series-1">
      |entry| = {high}
    </Key>
  );
}

interface PictureProps {
  readonly size: Size;
  readonly onSize: (size: Size) => void;
  readonly tile?: Tile;
  readonly range?: Interval;
  readonly pending: boolean;
}

function Picture({ size: { width, height }, onSize, tile, range, pending }: PictureProps): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useTheme();
  useLayoutEffect(() => onSize({ width, height }), [width, height]);
  useLayoutEffect(() => {
    if (canvas.current && tile) paintTile(canvas.current, { width, height }, tile, range, theme);
  }, [tile, theme, width, height]);
  const style = { width: `${width}px`, height: `${height}px` };
  return <canvas ref={canvas} style={style} aria-hidden="true" aria-busy={pending || !tile} />;
}
