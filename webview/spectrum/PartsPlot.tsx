import type { ComponentChildren, VNode } from "preact";
import type { Numbers } from "../../src/engine/matrix/matrix";
import { CurveKeys, Curves } from "../chart/Curves";
import { formatExact, outOf, plural } from "../chart/format";
import { Legend } from "../chart/Legend";
import type { Kind } from "./settings";

interface Props extends Numbers {
  readonly title: string;
  readonly yLabel: string;
  readonly kind: Kind;
  /** If these are only some entries: their places, and how many there are in all. */
  readonly indices?: Int32Array;
  readonly length?: number;
  readonly children?: ComponentChildren;
}

/** A vector against its index: real and imaginary parts, or on a log axis the moduli. */
export function PartsPlot(props: Props): VNode {
  const { title, yLabel, kind, re, im, indices, length = re.length, children } = props;
  const places = Array.from(indices ?? re.keys(), (at) => at + 1);
  const moduli = (): Float64Array => re.map((part, at) => Math.hypot(part, im?.[at] ?? 0));
  const curves = kind === "log" ? [moduli()] : im ? [re, im] : [re];
  const names = curves.length > 1 ? ["Real part", "Imaginary part"] : [];
  return (
    <>
      <Curves
        description={`${title}: ${plural(length, "entry", "entries")}`}
        steps={places}
        last={length}
        curves={curves}
        kind={kind}
        xLabel="Index"
        yLabel={kind === "log" ? `|${yLabel}|` : yLabel}
        describe={(_, at) => ({
          title: outOf(places[at], length),
          lines: [formatExact(re[at], im?.[at])],
        })}
      />
      <Legend>
        {children}
        <CurveKeys names={names} />
      </Legend>
    </>
  );
}
