import type { RGBColor } from "d3";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Colouring, Tile, TileRequest } from "../../src/jobs/worker/queries/picture-types";
import type { Frame } from "../chart/frame";
import { Key, Legend } from "../chart/Legend";
import { Plot } from "../chart/Plot";
import { useTheme } from "../chart/theme";
import { useZoom, type Zoom } from "../chart/zoom";
import { Placeholder } from "../controls/Panel";
import { useQuery } from "../host/query";
import { ColourKey } from "./ColourKey";
import { colourerFor, NONFINITE_SHADE } from "./colours";
import { EntryLabels } from "./EntryLabels";
import { blockInView } from "./geometry";
import { useHint } from "./hint";
import { type Pictured, shapeOf } from "./matrices";
import { bandPath, paintProfile } from "./outlines";
import { paintTile, renderCells, resolution } from "./paint";
import "./pattern.css";

interface Props {
  readonly matrix: Pictured;
  readonly colouring: Colouring;
  /** Draws the band and the profile. */
  readonly outlined?: boolean;
  /** For plots that move together. */
  readonly zoom?: Zoom;
  /** More for the legend. */
  readonly children?: ComponentChildren;
}

/** A cell is no smaller than this, so that a lone entry can be seen. */
const CELL_PIXELS = 1.25;

/** A matrix as a picture, which zooms from millions of entries down to single ones. */
export function PatternPlot(props: Props): VNode {
  const { matrix, colouring, outlined, children } = props;
  const { subject, name, rows, cols } = matrix;
  const ownZoom = useZoom("within", shapeOf(matrix));
  const [frame, setFrame] = useState<Frame>();
  const request: TileRequest | undefined = frame && {
    ...blockInView(frame),
    subject,
    cells: [frame.height / CELL_PIXELS, frame.width / CELL_PIXELS],
    colouring,
  };
  const { reply: tile, failure, pending } = useQuery("pattern", request);
  const [follow, hint] = useHint(subject, tile, frame);
  const theme = useTheme();
  const colourOf = useMemo(() => tile && colourerFor(tile, theme), [tile, theme]);
  if (rows * cols === 0) return <Placeholder>The matrix is empty.</Placeholder>;
  if (failure && !pending) return <Placeholder>{failure.message}</Placeholder>;

  const band = outlined && tile && frame && bandPath(tile, frame, matrix);
  return (
    <div class="picture" onPointerMove={follow} onPointerLeave={follow}>
      <Plot
        description={`${name}: the entries of a ${shapeOf(matrix)} matrix, coloured by ${colouring}`}
        x={{ kind: "index", domain: [0.5, cols + 0.5], label: "Column" }}
        y={{ kind: "index", domain: [rows + 0.5, 0.5], label: "Row" }}
        equalUnits="shrink"
        backdrop="outline"
        zoom={props.zoom ?? ownZoom}
        onFrame={setFrame}
        underlay={(frame) => <Canvas {...{ frame, tile, colourOf, outlined, pending }} />}
        regions={(frame) => (
          <>
            {band && <path class="band" d={band} />}
            {tile && colourOf && <EntryLabels {...{ tile, frame, colourOf }} />}
          </>
        )}
        hint={() => hint}
      />
      <Legend>
        {tile && <ColourKey tile={tile} />}
        {tile?.shades.includes(NONFINITE_SHADE) && (
          <Key shape="area" colour="--bad">
            NaN or infinite
          </Key>
        )}
        {band && (
          <Key shape="dashes" colour="--muted">
            Band
          </Key>
        )}
        {outlined && (
          <Key shape="area" colour="--shade">
            Profile
          </Key>
        )}
        {children}
      </Legend>
    </div>
  );
}

interface CanvasProps {
  readonly frame: Frame;
  readonly tile?: Tile;
  readonly colourOf?: (cell: number) => RGBColor;
  readonly outlined?: boolean;
  readonly pending: boolean;
}

function Canvas({ frame, tile, colourOf, outlined, pending }: CanvasProps): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useTheme();
  const cells = useMemo(() => tile && colourOf && renderCells(tile, colourOf), [colourOf]);
  const { width, height } = frame;
  useLayoutEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (!context || !tile || !cells) return;
    context.reset();
    paintTile(context, frame, tile, cells);
    if (!outlined) return;
    // The profile goes beneath the entries, so that it dims none of them.
    context.globalCompositeOperation = "destination-over";
    paintProfile(context, frame, tile, theme);
  }, [cells, frame, outlined]);
  const style = { width: `${width}px`, height: `${height}px` };
  return (
    <canvas
      ref={canvas}
      style={style}
      width={Math.round(width * resolution())}
      height={Math.round(height * resolution())}
      aria-hidden="true"
      aria-busy={pending || !tile}
    />
  );
}
