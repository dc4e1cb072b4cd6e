import type { VNode } from "preact";
import type { Place } from "../../src/engine/rational/cells";
import type { Complex } from "../../src/engine/scalar";
import type { PadeRoots } from "../../src/jobs/worker/queries/rational-types";
import { formatComplex, plural } from "../chart/format";
import { type Frame, pixelInView } from "../chart/frame";
import { Key, Legend } from "../chart/Legend";
import { Dots } from "../chart/Marks";
import { type Locate, nearest } from "../chart/paths";
import { Plot } from "../chart/Plot";
import { fitDomain, type Interval } from "../chart/scale";
import type { Hint, Point } from "../chart/Tooltip";
import { useZoom } from "../chart/zoom";
import { Panel, Pending } from "../controls/Panel";
import { useQuery } from "../host/query";
import { nameOf } from "./naming";

const CROSS = 3.5;

export function Poles({ place }: { place: Place }): VNode {
  const { reply, failure, pending } = useQuery("padeRoots", place);
  return (
    <Panel name="pade-poles" title="Poles and zeros" expandable>
      {reply ? <Plane place={place} roots={reply} busy={pending} /> : <Pending failure={failure} />}
    </Panel>
  );
}

function Plane({ place, roots, busy }: { place: Place; roots: PadeRoots; busy: boolean }): VNode {
  const { poles, zeros, knots } = roots;
  const zoom = useZoom("free", roots);
  const named = (title: string, list: readonly Complex[]): (Complex & { title: string })[] =>
    list.map((z) => ({ ...z, title }));
  const points = [...named("Pole", poles), ...named("Zero", zeros), ...named("Knot", knots)];
  const locator =
    (frame: Frame, list: readonly Complex[]): Locate =>
    (at) =>
      pixelInView(frame, list[at].re, list[at].im);
  const hint = (frame: Frame, pointer: Point): Hint | undefined => {
    const near = nearest(points.length, locator(frame, points), pointer);
    return near && { ...near, title: points[near.index].title, lines: [write(points[near.index])] };
  };
  const marks = (frame: Frame): VNode => {
    const crosses = poles
      .map((_, at) => locator(frame, poles)(at))
      .filter((at) => at !== undefined);
    const arm = 2 * CROSS;
    const cross = ([x, y]: readonly number[]): string =>
      `M${x - CROSS} ${y - CROSS}l${arm} ${arm}m0 ${-arm}l${-arm} ${arm}`;
    return (
      <>
        <Dots name="zeros" among={[...zeros.keys()]} locate={locator(frame, zeros)} hollow />
        <Dots name="knots" among={[...knots.keys()]} locate={locator(frame, knots)} />
        <path class="curve poles" d={crosses.map(cross).join("")} />
      </>
    );
  };
  const [across, upward] = domainsOf(points);
  const listed = points
    .slice(0, poles.length + zeros.length)
    .map((z) => `${z.title} at ${write(z)}.`);
  return (
    <>
      <Plot
        description={`Poles and zeros of ${nameOf(place)}. ${listed.join(" ")}`}
        x={{ kind: "linear", domain: across, label: "Real part" }}
        y={{ kind: "linear", domain: upward, label: "Imaginary part" }}
        equalUnits="widen"
        zoom={zoom}
        marks={marks}
        hint={hint}
      />
      <Legend busy={busy}>
        <Key colour="--series-2">
          <span class="cross" aria-hidden="true">
            ✕
          </span>
          {plural(poles.length, "pole")}
        </Key>
        <Key shape="ring" colour="--series-1">
          {plural(zeros.length, "zero")}
        </Key>
        <Key shape="dot" colour="--muted">
          {plural(knots.length, "knot")}
        </Key>
      </Legend>
    </>
  );
}

/** Points that all lie on one line take their scale from along it. */
function domainsOf(points: readonly Complex[]): Interval[] {
  const re = points.reduce((mean, z) => mean + z.re / points.length, 0);
  const height = Math.max(...points.map(({ im }) => Math.abs(im)));
  const across = fitDomain(
    [...points.map((z) => z.re), re - height / 2, re + height / 2],
    "linear",
  );
  const half = Math.max(1.1 * height, across[1] / 20 - across[0] / 20);
  return [across, [-half, half]];
}

function write({ re, im }: Complex): string {
  return formatComplex(re, im, 6);
}
