import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { formatNumber } from "../chart/format";
import { Button, Select } from "../controls/controls";
import { Pending, Placeholder } from "../controls/Panel";
import { useQuery } from "../host/query";
import type { Annotations } from "./annotations";
import { PartsPlot } from "./PartsPlot";

interface Props {
  readonly index: number;
  readonly annotations: Annotations;
}

const LABELS: Readonly<Record<string, string>> = { v: "Right, v", u: "Left, u", x: "Shared, x" };

/** The chosen value, with its vector and that vector's residual. */
export function Detail({ index, annotations: { describe, selection } }: Props): VNode {
  const { reply, failure, pending } = useQuery("pair", { index });
  const [side, setSide] = useState<string>();
  const {
    title,
    lines: [value, ...notes],
  } = describe(index);
  const { vectors = [], residual } = reply ?? {};
  const vector = vectors.find(({ name }) => name === side) ?? vectors.at(0);
  return (
    <div class="detail" role="group" aria-label="Chosen value" aria-busy={pending}>
      <div class="panel-head">
        <h3>Value {title}</h3>
        {vector && vectors.length > 1 && (
          <Select
            label="Vector shown"
            value={vector.name}
            choices={vectors.map(({ name }) => ({ value: name, label: LABELS[name] }))}
            onChange={setSide}
          />
        )}
        <Button
          kind="quiet"
          icon="close"
          title="Close"
          onClick={() => selection.choose(undefined)}
        />
      </div>
      <div aria-live="polite">
        <p class="number chosen-value">{value}</p>
        <p class="notes muted">
          {residual && (
            <span class="residual" title={residual.measures}>
              relative residual {formatNumber(residual.value, 2)}
            </span>
          )}
          {notes.map((note) => (
            <span>{note}</span>
          ))}
        </p>
      </div>
      {vector && (
        <PartsPlot
          {...vector}
          title="Its vector"
          yLabel={`Entry of ${vector.name}`}
          kind="linear"
        />
      )}
      {!reply && <Pending failure={failure} />}
      {reply && !vector && <Placeholder>This result holds no vector for it.</Placeholder>}
    </div>
  );
}
