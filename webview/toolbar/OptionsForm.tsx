import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Option, TaskDescription } from "../../src/jobs/catalogue/types";
import type { OptionValue, Request } from "../../src/jobs/request";
import { labelOf } from "../chart/format";
import { Select } from "../controls/controls";
import { findMethod, useInspection } from "../host/inspection";
import { formatTarget, parseTarget } from "./target";

interface Props {
  readonly task: TaskDescription;
  readonly methodId: string;
  readonly draft: Request;
  readonly onChange: (draft: Request) => void;
  readonly onSubmit: () => void;
}

const VECTORS: Option = {
  name: "vectors",
  type: "choice",
  choices: ["when affordable", "yes", "no"],
  default: "when affordable",
  description: "Computes the factors too, which allows the strongest checks.",
};
const COUNT: Option = {
  name: "count",
  type: "integer",
  minimum: 1,
  description: "How many values to find.",
};
const WHICH: Option = {
  name: "which",
  type: "choice",
  choices: ["automatic", "largest", "smallest"],
  default: "automatic",
  description: "The end of the spectrum to take them from.",
};
const NEAR: Option = {
  name: "near",
  type: "text",
  description: "Takes the values nearest to this number instead, such as 2.5 or 1-2i.",
};

/** A field for each option of the task and of the named method. The worker checks the values. */
export function OptionsForm({ task, methodId, draft, onChange, onSubmit }: Props): VNode {
  const method = findMethod(useInspection().catalogue, { task: task.id, method: methodId });
  const change = (part: Partial<Request>): void => onChange({ ...draft, ...part });
  const setOption = (name: string, value?: OptionValue): void => {
    const others = Object.entries(draft.options ?? {}).filter(([other]) => other !== name);
    const all = value === undefined ? others : [...others, [name, value]];
    change({ options: Object.fromEntries(all) });
  };
  const submitOnEnter = ({ key, target }: KeyboardEvent): void => {
    if (key === "Enter" && target instanceof HTMLInputElement) onSubmit();
  };
  return (
    <div class="options" role="group" aria-label="Options" onKeyDown={submitOnEnter}>
      {method && (
        <p class="muted">
          {method.when} ({method.source})
        </p>
      )}
      <Field
        option={VECTORS}
        value={draft.vectors === undefined ? undefined : draft.vectors ? "yes" : "no"}
        onChange={(value) => change({ vectors: value === undefined ? value : value === "yes" })}
      />
      {task.subsets && <SubsetFields draft={draft} change={change} />}
      {[...(task.options ?? []), ...(method?.options ?? [])].map((option) => (
        <Field
          key={`${task.id} ${method?.id} ${option.name}`}
          option={option}
          value={draft.options?.[option.name]}
          onChange={(value) => setOption(option.name, value)}
        />
      ))}
    </div>
  );
}

function SubsetFields(props: { draft: Request; change: (part: Partial<Request>) => void }): VNode {
  const { draft, change } = props;
  const number = (value?: OptionValue): number | undefined =>
    value === undefined ? undefined : Number(value);
  return (
    <>
      <Field
        option={COUNT}
        blank="all"
        value={draft.k}
        onChange={(k) => change({ k: number(k) })}
      />
      <Field
        option={WHICH}
        value={draft.which}
        onChange={(which) => change({ which: which as Request["which"], near: undefined })}
      />
      <Field
        option={NEAR}
        blank="no target"
        value={formatTarget(draft.near)}
        onChange={(text = "") => change({ near: parseTarget(String(text)), which: undefined })}
      />
    </>
  );
}

interface FieldProps {
  readonly option: Option;
  /** What an empty field means, where the option has no default. */
  readonly blank?: string;
  /** Undefined stands for the default. */
  readonly value?: OptionValue;
  readonly onChange: (value?: OptionValue) => void;
}

function Field(props: FieldProps): VNode {
  const label = labelOf(props.option.name);
  return (
    <label class="field">
      <span>{label}</span>
      <Input {...props} label={label} />
      <span class="muted">{props.option.description}</span>
    </label>
  );
}

function Input(props: FieldProps & { label: string }): VNode {
  const { option, value, onChange, label, blank = "automatic" } = props;
  const set = (next: OptionValue): void =>
    onChange(next === "" || next === option.default ? undefined : next);
  switch (option.type) {
    case "boolean": {
      const checked = Boolean(value ?? option.default);
      return (
        <input
          type="checkbox"
          aria-label={label}
          checked={checked}
          onChange={() => set(!checked)}
        />
      );
    }
    case "choice": {
      const choices = option.choices.map((choice) => ({ value: choice, label: choice }));
      const chosen = String(value ?? option.default);
      return <Select label={label} value={chosen} choices={choices} onChange={set} />;
    }
    default:
      return (
        <TextInput
          label={label}
          value={String(value ?? "")}
          blank={String(option.default ?? blank)}
          onChange={set}
        />
      );
  }
}

type TextProps = Record<"label" | "value" | "blank", string> & { onChange(text: string): void };

/** Shows what was typed for as long as it has the focus, so that "1e-" can become "1e-8". */
function TextInput({ label, value, blank, onChange }: TextProps): VNode {
  const [typed, setTyped] = useState<string>();
  return (
    <input
      class="text-input"
      aria-label={label}
      value={typed ?? value}
      placeholder={blank}
      onInput={({ currentTarget }) => {
        setTyped(currentTarget.value);
        onChange(currentTarget.value.trim());
      }}
      onBlur={() => setTyped(undefined)}
    />
  );
}
