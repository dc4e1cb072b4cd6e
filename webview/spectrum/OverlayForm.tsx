import type { VNode } from "preact";
import { Select } from "../controls/controls";
import { INTEGRATORS } from "./plane/Stability";
import type { Settings } from "./settings";

interface Props {
  readonly settings: Settings;
  readonly change: (change: Settings) => void;
  readonly hasErrors: boolean;
  /** The values are eigenvalues, and of the input itself. */
  readonly offers: { readonly modes: boolean; readonly matrix: boolean };
}

const DIGITS = Object.fromEntries([2, 4, 8, 12].map((digits) => [digits, `To ${digits} digits`]));
const DISCS = { rows: "By rows", cols: "By columns" };
const SYSTEMS = { "1": "y′ = Ay", "-1": "y′ = −Ay" };

/** What to draw over the values. An overlay of the plane also turns to the plane. */
export function OverlayForm({ settings, change, hasErrors, offers }: Props): VNode {
  const { hideErrors, digits, discs, pseudospectra, integrator, sign, step } = settings;
  const inPlane = (overlay: Settings): void =>
    change(Object.values(overlay).some(Boolean) ? { ...overlay, view: "plane" } : overlay);
  return (
    <div class="overlay-form">
      {hasErrors && (
        <Switch
          label="Error bounds"
          on={!hideErrors}
          onChange={(on) => change({ hideErrors: !on })}
        />
      )}
      {offers.matrix && (
        <Switch
          label="Pseudospectra"
          on={pseudospectra}
          onChange={(on) => inPlane({ pseudospectra: on })}
        />
      )}
      <Field
        label="Clusters"
        value={digits}
        choices={DIGITS}
        onChange={(to) => change({ digits: to ? Number(to) : undefined })}
      />
      {offers.matrix && (
        <Field
          label="Gershgorin discs"
          value={discs}
          choices={DISCS}
          onChange={(to) => inPlane({ discs: to })}
        />
      )}
      {offers.modes && (
        <Field
          label="Stability region"
          value={integrator}
          choices={INTEGRATORS}
          onChange={(to) => inPlane({ integrator: to })}
        />
      )}
      {offers.modes && integrator && (
        <>
          <Field
            label="System"
            none="Whichever decays"
            value={sign}
            choices={SYSTEMS}
            onChange={(to) => change({ sign: to && (Number(to) as 1 | -1) })}
          />
          <label>
            Step
            <input
              class="text-input"
              type="number"
              min="0"
              step="any"
              placeholder="Largest stable"
              value={step ?? ""}
              onChange={({ currentTarget: { valueAsNumber } }) =>
                change({ step: valueAsNumber > 0 ? valueAsNumber : undefined })
              }
            />
          </label>
        </>
      )}
    </div>
  );
}

function Switch(props: { label: string; on?: boolean; onChange: (on: boolean) => void }): VNode {
  return (
    <label>
      {props.label}
      <input
        type="checkbox"
        checked={props.on ?? false}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
    </label>
  );
}

interface FieldProps<Value extends string> {
  readonly label: string;
  /** What having no value is called. */
  readonly none?: string;
  readonly value?: string | number;
  readonly choices: Readonly<Record<Value, string>>;
  readonly onChange: (value: Value | undefined) => void;
}

function Field<Value extends string>(props: FieldProps<Value>): VNode {
  const { label, none = "Off", value = "", choices, onChange } = props;
  const entries = [["", none], ...Object.entries<string>(choices)];
  return (
    <label>
      {label}
      <Select
        label={label}
        value={String(value)}
        choices={entries.map(([key, text]) => ({ value: key, label: text }))}
        onChange={(key) => onChange((key || undefined) as Value | undefined)}
      />
    </label>
  );
}
