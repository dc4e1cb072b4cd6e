import type { VNode } from "preact";
import { formatCount, formatExact, plural } from "../chart/format";
import type { Frame } from "../chart/frame";
import { dotPath, type Locate, nearest } from "../chart/paths";
import { Plot } from "../chart/Plot";
import { fitDomain } from "../chart/scale";
import type { Hint, Point } from "../chart/Tooltip";

interface Props {
  readonly label: string;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

const MOST_FULL_DOTS = 300;

/** Complex values in the plane, at equal aspect. */
export function PlanePlot({ label, re, im }: Props): VNode {
  const count = re.length;
  const locator =
    ({ x, y }: Frame): Locate =>
    (index) =>
      Number.isFinite(re[index] + im[index]) ? [x.at(re[index]), y.at(im[index])] : undefined;
  const hint = (frame: Frame, pointer: Point): Hint | undefined => {
    const near = nearest(count, locator(frame), pointer);
    if (!near) return undefined;
    const title = `${formatCount(near.index + 1)} of ${formatCount(count)}`;
    return { ...near, title, lines: [formatExact(re[near.index], im[near.index])] };
  };
  const crowded = count > MOST_FULL_DOTS ? "crowded" : "";
  return (
    <Plot
      description={`${label}: ${plural(count, "value")} in the complex plane`}
      x={{ kind: "linear", domain: fitDomain(re, "linear"), label: "Real part" }}
      y={{ kind: "linear", domain: fitDomain(im, "linear"), label: "Imaginary part" }}
      equalUnits="widen"
      marks={(frame) => <path class={`dots ${crowded}`} d={dotPath(count, locator(frame))} />}
      hint={hint}
    />
  );
}
