import type { VNode } from "preact";
import type { Field } from "../../src/engine/matrix/matrix";
import type { Colouring, Tile } from "../../src/jobs/worker/queries/picture-types";
import { formatCount, formatNumber } from "../chart/format";
import { Key, RampKey } from "../chart/Legend";
import { useTheme } from "../chart/theme";
import { Select } from "../controls/controls";
import { useRemembered } from "../host/remembered";
import { isUniform, rampFor } from "./colours";

/** The Pattern panel's colouring, which the factors beside it follow. */
export function usePatternColouring(): [Colouring, (colouring: Colouring) => void] {
  return useRemembered<Colouring>("pattern-colouring", "magnitude");
}

interface SelectProps {
  readonly field: Field;
  readonly value: Colouring;
  readonly onChange: (colouring: Colouring) => void;
}

export function ColourSelect({ field, value, onChange }: SelectProps): VNode {
  const real = field === "real";
  const labels: Record<Colouring, string> = {
    magnitude: "Magnitude",
    sign: real ? "Sign" : "Phase",
    value: real ? "Value" : "Real part",
    density: "Density",
  };
  return (
    <Select
      label="Colour by"
      value={value}
      choices={Object.entries(labels).map(([value, label]) => ({ value, label }))}
      onChange={(chosen) => onChange(chosen as Colouring)}
    />
  );
}

/** What a tile's colours mean. */
export function ColourKey({ tile }: { tile: Tile }): VNode {
  const { colouring, field, extremes, rows, cols } = tile;
  const ramp = rampFor(colouring, field, useTheme());
  if (!extremes) return <span class="key">No finite nonzeros</span>;
  const [low, high] = [extremes.low, extremes.high].map((size) => formatNumber(size, 2));
  if (isUniform(tile)) {
    return (
      <Key shape="area" colour="--series-1">
        {colouring === "density" ? "Nonzero" : `|entry| = ${high}`}
      </Key>
    );
  }
  const signed = colouring === "sign" && field === "real";
  if (signed && rows.step * cols.step === 1) {
    return (
      <>
        <Key shape="area" colour="--series-2">
          Negative
        </Key>
        <Key shape="area" colour="--series-1">
          Positive
        </Key>
      </>
    );
  }
  const cell = `${formatCount(rows.step)} × ${formatCount(cols.step)}`;
  const keys: Record<Colouring, [label: string, low: string, high: string]> = {
    magnitude: ["|entry| (log):", extremes.least < extremes.low ? `≤ ${low}` : low, high],
    sign: signed ? ["", "All negative", "All positive"] : ["Phase:", "−π", "π"],
    value: [field === "real" ? "Entry:" : "Real part:", `−${high}`, high],
    density: [`Nonzeros per ${cell}:`, "1", formatCount(tile.fullest)],
  };
  const [label, from, to] = keys[colouring];
  return <RampKey label={label} low={from} high={to} ramp={ramp} />;
}
