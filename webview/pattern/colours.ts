import { interpolateLab, piecewise, range, rgb, type RGBColor } from "d3";
import type { Field } from "../../src/engine/matrix/matrix";
import type { Colouring, Tile } from "../../src/jobs/worker/queries/picture-types";
import type { Theme } from "../chart/theme";

export const NONFINITE_SHADE = 255;

/** Gives the colour of a place from 0 to 1 on a scale. */
export type Ramp = (level: number) => string;

/** Signs run from orange to blue, and phases through light and dark between them. */
export function rampFor(colouring: Colouring, field: Field, theme: Theme): Ramp {
  if (colouring === "magnitude" || colouring === "density") return theme.ramp;
  const [positive, negative] = [theme.colour("--series-1"), theme.colour("--series-2")];
  const through = (...stops: string[]): Ramp => piecewise(interpolateLab, stops);
  if (colouring === "value") return through(negative, theme.dark ? "#36383c" : "#ececec", positive);
  if (field === "real") return through(negative, "#999999", positive);
  return through(negative, "#6a4c93", positive, theme.dark ? "#eeeeee" : "#c8c8c8", negative);
}

/** Whether the scale has shrunk to a point, as it does for a matrix of ones. */
export function isUniform({ colouring, extremes, fullest }: Tile): boolean {
  if (colouring === "density") return fullest === 1;
  return colouring === "magnitude" && extremes?.least === extremes?.high;
}

/** The colour of each cell of a tile. */
export function colourerFor(tile: Tile, theme: Theme): (cell: number) => RGBColor {
  const { colouring, field, shades, density } = tile;
  const plain = theme.colour("--series-1");
  const ramp = isUniform(tile) ? () => plain : rampFor(colouring, field, theme);
  const palette = range(NONFINITE_SHADE).map((shade) => rgb(ramp(shade / (NONFINITE_SHADE - 1))));
  palette.push(rgb(theme.colour("--bad")));
  if (colouring !== "density") return (cell) => palette[shades[cell]];
  return (cell) => palette[Math.max(shades[cell], density[cell] - 1)];
}
