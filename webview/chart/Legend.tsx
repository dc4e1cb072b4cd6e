import { range } from "d3";
import type { ComponentChildren, VNode } from "preact";
import { useTheme } from "./theme";

export function Legend({ children }: { children: ComponentChildren }): VNode {
  return <div class="legend">{children}</div>;
}

interface KeyProps {
  readonly shape: "line" | "dashes" | "dot" | "ring" | "area";
  /** A CSS variable. */
  readonly colour: `--${string}`;
  readonly children: ComponentChildren;
}

export function Key({ shape, colour, children }: KeyProps): VNode {
  return (
    <span class="key">
      <span class={`swatch swatch-${shape}`} style={{ color: `var(${colour})` }} />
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
