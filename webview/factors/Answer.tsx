import type { VNode } from "preact";
import { Panel, Placeholder } from "../controls/Panel";
import { type Inspection, taskAtHand, useInspection } from "../host/inspection";
import { usePatternColouring } from "../pattern/ColourKey";
import { listFactors, type Pictured } from "../pattern/matrices";
import { HeatMap } from "./HeatMap";

const FORM = "condensed form";
const MOST_SHOWN = 2;

/** The tasks that are run for a matrix, not for values: the factors wanted, and what each is. */
const CAPTIONS: Readonly<Record<string, Readonly<Record<string, string>> | undefined>> = {
  schur: { T: "Schur form" },
  reduce: { B: FORM, T: FORM, H: FORM },
  polar: { U: "unitary factor", H: "Hermitian factor" },
  sign: { S: "sign" },
  sqrt: { X: "square root" },
  qr: { Q: "orthonormal", R: "triangular" },
  lu: { L: "lower", U: "upper" },
  cholesky: { L: "Cholesky factor" },
  inverse: { X: "inverse" },
  pinv: { X: "pseudo-inverse" },
  lowrank: { Ak: "approximation" },
  procrustes: { X: "left factor", Y: "right factor", XBY: "best fit" },
};

/** The factors that lead the first screen: none while they are awaited, nothing if values lead it. */
export function leadingFactors(inspection: Inspection): Pictured[] | undefined {
  const captions = CAPTIONS[taskAtHand(inspection)?.id ?? ""];
  if (!captions) return undefined;
  const factors = listFactors(inspection)
    .filter(({ name }) => Object.hasOwn(captions, name))
    .slice(0, MOST_SHOWN);
  return inspection.result && factors.length === 0 ? undefined : factors;
}

export function Answer({ factors }: { factors: readonly Pictured[] }): VNode {
  const captions = CAPTIONS[useInspection().task?.id ?? ""];
  const [colouring] = usePatternColouring();
  return (
    <div class="answer">
      {factors.map((matrix) => (
        <HeatMap
          key={matrix.name}
          {...{ matrix, colouring }}
          caption={captions?.[matrix.name]}
          expandable
        />
      ))}
      {factors.length === 0 && (
        <Panel name="awaited" title="Result">
          <Placeholder>Computing…</Placeholder>
        </Panel>
      )}
    </div>
  );
}
