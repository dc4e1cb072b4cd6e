import { range } from "d3";
import type { ComponentChildren, VNode } from "preact";
import { useTheme } from "./theme";

/** It is busy while some of the marks that it explains are still being computed. */
export function Legend({ busy, children }: { busy?: boolean; children: ComponentChildren }): VNode {
  return (
    <div class="legend" aria-busy={busy}>
      {children}
    </div>
  );
}

interface KeyProps {
  readonly shape?: "line" | "dashes" | "dot" | "ring" | "area";
  /** A CSS variable. */
  readonly colour: `--${string}`;
  readonly children: ComponentChildren;
}

export function Key({ shape, colour, children }: KeyProps): VNode {
  return (
    <span class="key">
      {shape && <span class={`swatch swatch-${shape}`} style={{ color: `var(${colour})` }} />}
      {children}
    </span>
  );
}

interface RampProps extends Record<"label" | "low" | "high", string> {
  /** The theme's, by default. */
  readonly ramp?: (level: number) => string;
}

/** A ramp, between the labels of its ends. */
export function RampKey({ label, low, high, ramp }: RampProps): VNode {
  const theme = useTheme();
  const stops = range(0, 1.01, 0.125).map(ramp ?? theme.ramp);
  return (
    <span class="key">
      {label} {low}
      <span class="swatch-ramp" style={{ background: `linear-gradient(to right, ${stops})` }} />
      {high}
    </span>
  );
}
