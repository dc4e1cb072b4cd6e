import type { VNode } from "preact";
import { type Frame, labelWidth, LINE_HEIGHT } from "./frame";

interface Props {
  readonly frame: Frame;
  readonly xLabel: string;
  /** Grid lines suit curves; an outline suits an image. */
  readonly backdrop: "grid" | "outline";
}

export function Axes({ frame, xLabel, backdrop }: Props): VNode {
  const { x, y, width, height, yLabel, yBreak } = frame;
  const grid = backdrop === "grid";
  const crisp = (pixel: number): number => Math.round(pixel) + 0.5;
  const gutter = labelWidth(frame.yTicks) + 15;
  return (
    <g class="axes">
      {frame.yTicks.map(({ value, label }) => (
        <g class="tick y-tick" transform={`translate(0 ${crisp(y.at(value))})`}>
          {grid ? <line class="grid" x2={width} /> : <line x1={-4} />}
          <text x={-7} dy="0.32em" text-anchor="end">
            {label}
          </text>
        </g>
      ))}
      {frame.xTicks.map(({ value, label }) => (
        <g class="tick x-tick" transform={`translate(${crisp(x.at(value))} ${height})`}>
          <line y2={4} />
          <text y={16} text-anchor="middle">
            {label}
          </text>
        </g>
      ))}
      {grid ? (
        <line x2={width} y1={height + 0.5} y2={height + 0.5} />
      ) : (
        <rect x={-0.5} y={-0.5} width={width + 1} height={height + 1} />
      )}
      <text class="axis-label" x={width / 2} y={height + 33} text-anchor="middle">
        {xLabel}
      </text>
      {yBreak !== undefined && <path class="break" d={`M-14 ${yBreak + 7}l10 -3m-10 6l10 -3`} />}
      {yLabel.map((line, at) => (
        <text
          class="axis-label"
          transform="rotate(-90)"
          x={-height / 2}
          y={-gutter - LINE_HEIGHT * (yLabel.length - 1 - at)}
          text-anchor="middle"
        >
          {line}
        </text>
      ))}
    </g>
  );
}
