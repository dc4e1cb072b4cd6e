import type { VNode } from "preact";
import type { Numbers } from "../../../src/engine/matrix/matrix";
import type { Stability } from "../../../src/jobs/worker/queries/spectrum-types";
import { capitalize, formatCount, formatNumber, plural } from "../../chart/format";
import type { Frame } from "../../chart/frame";
import { Key } from "../../chart/Legend";
import { Dots } from "../../chart/Marks";
import { type Locate, ringPath } from "../../chart/paths";
import { useQuery } from "../../host/query";
import type { Settings } from "../settings";
import type { Layer } from "./layer";

export const INTEGRATORS = { euler: "Euler", rk4: "RK4", trapezoid: "Trapezoid rule" };

/** The stability region divided by the step, so that it lies in the plane of the eigenvalues. */
export function useStability(settings: Settings, values: Numbers): Layer {
  const { integrator, sign, step } = settings;
  const { reply, failure, pending } = useQuery(
    "stability",
    integrator && { integrator, sign, step },
  );
  if (!reply || !integrator) return { pending, keys: failure?.message };
  const { boundary, unstable, limiting } = reply;
  const edge = Array.from(boundary?.re ?? [0], (re, at) => ({
    re,
    im: boundary?.im[at] ?? 0,
    radius: 0,
  }));
  const regions = (frame: Frame): VNode => {
    const locate: Locate = (at) => [frame.x.at(values.re[at]), frame.y.at(values.im?.[at] ?? 0)];
    const outline = edge.map(({ re, im }) => [frame.x.at(re), frame.y.at(im)]);
    return (
      <>
        <path
          class="stable-region"
          d={ringPath(boundary ? outline : halfPlane(frame, reply.sign))}
        />
        <Dots name="unstable" among={unstable} locate={locate} />
        {limiting !== undefined && <Dots name="limiting" among={[limiting]} locate={locate} />}
      </>
    );
  };
  const keys = (
    <>
      <Key shape="area" colour="--stable">
        {INTEGRATORS[integrator]} on y′ = {reply.sign < 0 && "−"}Ay
        {boundary && reply.step !== reply.largestStep && ` at step ${formatNumber(reply.step)}`}
      </Key>
      <Key shape={limiting === undefined ? undefined : "dot"} colour="--limiting">
        <strong class="largest-step">{verdict(reply, values.re.length)}</strong>
      </Key>
      {unstable.length > 0 && (
        <Key shape="dot" colour="--unstable">
          {formatCount(unstable.length)} unstable
        </Key>
      )}
    </>
  );
  return { extent: edge, regions, keys, pending };
}

function verdict({ largestStep, growing }: Stability, count: number): string {
  const limit =
    largestStep === Infinity
      ? "every step is stable"
      : largestStep === 0
        ? "no step is stable"
        : `largest stable step ${formatNumber(largestStep, 5)}`;
  if (growing === 0) return capitalize(limit);
  const growth = plural(growing, "mode grows", "modes grow");
  return growing === count ? `${growth} in truth` : `${growth} in truth; for the rest, ${limit}`;
}

function halfPlane({ x, width, height }: Frame, sign: number): number[][] {
  const [axis, far] = [Math.max(-9, Math.min(width + 9, x.at(0))), sign > 0 ? -9 : width + 9];
  return [
    [axis, -9],
    [axis, height + 9],
    [far, height + 9],
    [far, -9],
  ];
}
