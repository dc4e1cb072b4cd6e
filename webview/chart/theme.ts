import { interpolateViridis } from "d3";
import { Store, useStore } from "../host/store";

/** The colours of base.css, resolved for a canvas, which cannot read CSS variables. */
export interface Theme {
  readonly dark: boolean;
  colour(variable: `--${string}`): string;
  /** A colour-blind-safe ramp over 0 to 1, whose high end stands out most from the background. */
  ramp(level: number): string;
}

export const SERIES_COLOURS = 6;

/** The variable that holds the colour of a plot's `index`-th curve. */
export function seriesColour(index: number): `--${string}` {
  return `--series-${(index % SERIES_COLOURS) + 1}`;
}

function readTheme(): Theme {
  const style = getComputedStyle(document.body);
  const dark = !/light/.test(document.body.dataset.vscodeThemeKind ?? "");
  return {
    dark,
    colour: (variable) => style.getPropertyValue(variable),
    // The end of viridis that would vanish into the background is left out.
    ramp: (level) => interpolateViridis(dark ? 0.25 + 0.75 * level : 0.8 - 0.8 * level),
  };
}

const store = new Store(readTheme());
const observer = new MutationObserver(() => store.set(readTheme()));
observer.observe(document.body, { attributes: true });
observer.observe(document.documentElement, { attributes: true });

export function useTheme(): Theme {
  return useStore(store);
}
