import { range } from "d3";
import type { ComponentChildren, VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Numbers } from "../../../src/engine/matrix/matrix";
import type { Disc } from "../../../src/engine/spectrum/gershgorin";
import { formatCount, plural } from "../../chart/format";
import { type Frame, pixelInView } from "../../chart/frame";
import { Key, Legend } from "../../chart/Legend";
import { Dots } from "../../chart/Marks";
import { type Locate, nearest } from "../../chart/paths";
import { Plot } from "../../chart/Plot";
import type { Hint, Point } from "../../chart/Tooltip";
import { useZoom } from "../../chart/zoom";
import { Annotated, AnnotationKeys } from "../Annotated";
import type { Annotations } from "../annotations";
import type { Settings } from "../settings";
import { useGershgorin } from "./Gershgorin";
import { discPath, fitPlane, type Layer } from "./layer";
import { usePseudospectra } from "./Pseudospectra";
import { useStability } from "./Stability";

interface Props {
  readonly title: string;
  readonly values: Numbers;
  readonly settings: Settings;
  readonly annotations: Annotations;
  readonly children?: ComponentChildren;
}

const MOST_FULL_DOTS = 300;
/** A value takes the pointer from this far away. */
const REACH_PIXELS = 16;
const LEAST_ERROR_PIXELS = 4;

/** Values in the complex plane at equal aspect, over whichever overlays are chosen. */
export function PlanePlot({ title, values, settings, annotations, children }: Props): VNode {
  const { re, im } = values;
  const zoom = useZoom("free");
  const [shown, setShown] = useState<Frame>();
  const points = useMemo(
    () => Array.from(re, (x, at) => ({ re: x, im: im?.[at] ?? 0, radius: 0 })),
    [re],
  );
  const landscape = usePseudospectra(settings.pseudospectra ?? false, points, shown);
  // Pseudospectra say the same as error bounds, and more exactly.
  const errors = errorLayer(points, settings.pseudospectra ? undefined : annotations.bounds, shown);
  const layers = [errors, useGershgorin(settings), landscape, useStability(settings, values)];
  const extent = layers.flatMap((layer) => layer.extent ?? []);
  const home = fitPlane([...points, ...extent], settings.pseudospectra ? 0.16 : 0.05);

  const locator =
    (frame: Frame): Locate =>
    (at) =>
      pixelInView(frame, points[at].re, points[at].im);
  const marks = (frame: Frame): VNode => {
    const locate = locator(frame);
    const inView = range(re.length).filter((at) => locate(at));
    const crowded = inView.length > MOST_FULL_DOTS || (inView.length > 50 && frame.height < 200);
    const name = `${crowded ? "crowded" : ""} ${settings.pseudospectra ? "plain" : ""}`;
    return (
      <Annotated {...{ annotations, frame, locate, crowded }}>
        <Dots name={name} among={inView} locate={locate} />
      </Annotated>
    );
  };
  const near = (frame: Frame, pointer: Point): ReturnType<typeof nearest> => {
    const found = nearest(re.length, locator(frame), pointer);
    return found && Math.hypot(found.x - pointer.x, found.y - pointer.y) <= REACH_PIXELS
      ? found
      : undefined;
  };
  const hint = (frame: Frame, pointer: Point): Hint | undefined => {
    const found = near(frame, pointer);
    return found
      ? { ...found, ...annotations.describe(found.index) }
      : landscape.hint?.(frame, pointer);
  };
  return (
    <>
      <Plot
        description={`${title}: ${plural(re.length, "value")} in the complex plane`}
        x={{ kind: "linear", domain: home.x, label: "Real part" }}
        y={{ kind: "linear", domain: home.y, label: "Imaginary part" }}
        equalUnits="widen"
        backdrop="outline"
        zoom={zoom}
        onFrame={setShown}
        regions={(frame) => [
          <Origin frame={frame} />,
          ...layers.map((layer) => layer.regions?.(frame)),
        ]}
        marks={marks}
        hint={hint}
        onPick={(frame, pointer) => annotations.selection.choose(near(frame, pointer)?.index)}
        onStep={annotations.selection.step}
      />
      <Legend busy={annotations.pending || layers.some((layer) => layer.pending)}>
        {children}
        <AnnotationKeys annotations={annotations} />
        {layers.map((layer) => layer.keys)}
      </Legend>
    </>
  );
}

/** The real and imaginary axes. */
function Origin({ frame: { x, y, width, height } }: { frame: Frame }): VNode {
  const within = (pixel: number, size: number): number =>
    Math.round(Math.max(-2, Math.min(size + 2, pixel))) + 0.5;
  const path = `M${within(x.at(0), width)} 0v${height}M0 ${within(y.at(0), height)}h${width}`;
  return <path class="origin" d={path} />;
}

/** A disc around each value whose error bound is larger than its dot, and would not flood the plot. */
function errorLayer(points: readonly Disc[], bounds?: Float64Array, shown?: Frame): Layer {
  if (!bounds || !shown) return {};
  const length = (pixels: number): number => shown.x.valueAt(pixels) - shown.x.valueAt(0);
  const [least, most] = [LEAST_ERROR_PIXELS, Math.min(shown.width, shown.height) / 2].map(length);
  const discs = points.flatMap((point, at) =>
    bounds[at] > least ? [{ ...point, radius: bounds[at] }] : [],
  );
  if (discs.length === 0) return {};
  const drawn = discs.filter(({ radius }) => radius <= most);
  return {
    regions: (frame) => <path class="error-discs" d={discPath(drawn, frame)} />,
    keys: (
      <Key shape="area" colour="--error-disc">
        Error bounds
        {drawn.length < discs.length &&
          `; ${formatCount(discs.length - drawn.length)} exceed the view`}
      </Key>
    ),
  };
}
