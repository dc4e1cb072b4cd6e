import { greatest } from "d3";
import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Complex } from "../../../src/engine/scalar";
import { formatComplex, formatNumber } from "../../chart/format";
import type { Frame } from "../../chart/frame";
import { type Label, placeLabels } from "../../chart/labels";
import { RampKey } from "../../chart/Legend";
import { Labels } from "../../chart/Marks";
import { ringPath } from "../../chart/paths";
import { useTheme } from "../../chart/theme";
import type { Hint, Point } from "../../chart/Tooltip";
import { viewOf } from "../../chart/view";
import { query, useQuery } from "../../host/query";
import { type Contour, levelAt, traceContours } from "./contours";
import type { Layer } from "./layer";

interface Landscape extends Layer {
  /** σ_min under the pointer. */
  readonly hint?: (frame: Frame, pointer: Point) => Hint | undefined;
}

/** A contour shorter than this, in pixels across, would be hidden by its label. */
const LEAST_LABELLED_PIXELS = 36;

/** The pseudospectra within a frame. They are asked for again and again, and come back finer. */
export function usePseudospectra(
  wanted: boolean,
  values: readonly Complex[],
  within?: Frame,
): Landscape {
  const [round, setRound] = useState(0);
  const view = wanted && within ? viewOf(within) : undefined;
  const request = view && { re: view.x, im: view.y, round };
  const { reply, failure, pending } = useQuery("pseudospectra", request);
  const unfinished = !failure && (pending || reply?.fraction !== 1);
  useEffect(() => {
    if (reply && !pending && unfinished) setRound(round + 1);
  }, [reply, pending]);
  useEffect(() => {
    // A question that was cut short must not stand as answered.
    setRound(round + 1);
    const stop = (): void => void query("stopPseudospectra", null).catch(() => undefined);
    return wanted ? stop : undefined;
  }, [wanted]);
  const { field, roundingLevel = 0, fraction = 0 } = reply ?? {};
  const grid = field && [field.spacing, field.firstCol, field.firstRow, field.cols, field.rows];
  const contours = useMemo(
    () => (field ? traceContours(field, roundingLevel) : []),
    [String(grid)],
  );
  if (!wanted) return {};
  if (failure && !pending) return { keys: <span class="caution">{failure.message}</span> };
  const hint = (frame: Frame, pointer: Point): Hint | undefined => {
    const [re, im] = [frame.x.valueAt(pointer.x), frame.y.valueAt(pointer.y)];
    const level = field ? levelAt(field, re, im) : NaN;
    if (Number.isNaN(level)) return undefined;
    const title = `z = ${formatComplex(re, im)}`;
    const size =
      level < roundingLevel ? "is at rounding level" : `≈ ${formatNumber(10 ** level, 2)}`;
    return { ...pointer, title, lines: [`σₘᵢₙ(A − zI) ${size}`] };
  };
  const [outer, inner] = [contours.at(0), contours.at(-1)];
  const keys = (
    <>
      {outer && inner && (
        <RampKey label="Pseudospectra, ε from" low={outer.text} high={inner.text} />
      )}
      {unfinished && (
        <span>
          {reply ? `Refining, ${Math.floor(100 * fraction)}%` : "Finding the Schur form…"}
        </span>
      )}
      {!unfinished && !outer && (
        <span>Rounding alone could put an eigenvalue anywhere in view</span>
      )}
    </>
  );
  const regions = (frame: Frame): VNode => <Contours {...{ contours, values, frame }} />;
  return { regions, keys, hint, pending: unfinished };
}

interface ContoursProps {
  readonly contours: readonly Contour[];
  readonly values: readonly Complex[];
  readonly frame: Frame;
}

function Contours({ contours, values, frame }: ContoursProps): VNode {
  const { ramp } = useTheme();
  return useMemo(() => {
    const drawn = contours.map(({ rings, text }) => ({
      text,
      rings: rings.map((ring) => ring.map(([re, im]) => [frame.x.at(re), frame.y.at(im)])),
    }));
    const places = drawn.map(({ rings, text }, at) => labelPlaces(rings, text, at, frame));
    const dots = values.map(({ re, im }) => ({ x: frame.x.at(re), y: frame.y.at(im) }));
    return (
      <g class="pseudospectra">
        {drawn.map(({ rings }, at) => (
          <path
            style={{ color: ramp(at / Math.max(1, drawn.length - 1)) }}
            d={rings.map(ringPath).join("")}
          />
        ))}
        <Labels labels={placeLabels(places, frame, dots)} />
      </g>
    );
  }, [contours, frame, ramp]);
}

/** Points of the longest ring, nearest first to a bearing that swings wider from level to level. */
function labelPlaces(rings: number[][][], text: string, turn: number, frame: Frame): Label[] {
  const ring = greatest(rings, ({ length }) => length) ?? [];
  const far = (from: number[]) => (to: number[]) => Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (!ring.some((point) => far(ring[0])(point) > LEAST_LABELLED_PIXELS)) return [];
  const bearing = (turn % 2 === 0 ? -0.2 : 0.2) * turn;
  const lean = ({ x, y }: Label): number => {
    const [dx, dy] = [x - frame.width / 2, y - frame.height / 2];
    return (dx * Math.cos(bearing) + dy * Math.sin(bearing)) / (Math.hypot(dx, dy) || 1);
  };
  return ring.map(([x, y]) => ({ x, y, text })).sort((a, b) => lean(b) - lean(a));
}
