import type { ComponentChildren, VNode } from "preact";
import "./controls.css";

/** A codicon. It is decoration: the text beside it, or a label, carries the meaning. */
export function Icon({ name, tone = "" }: { name: string; tone?: string }): VNode {
  return <span class={`codicon codicon-${name} ${tone}`} aria-hidden="true" />;
}

interface ButtonProps {
  readonly kind?: "primary" | "secondary" | "quiet";
  readonly icon?: string;
  /** The tooltip, and the name of a button that has no text. */
  readonly title?: string;
  readonly expanded?: boolean;
  /** Makes the button a toggle. */
  readonly pressed?: boolean;
  readonly onClick: () => void;
  readonly children?: ComponentChildren;
}

export function Button(props: ButtonProps): VNode {
  const { kind = "secondary", icon, title, expanded, pressed, onClick, children } = props;
  return (
    <button
      type="button"
      class={`button ${kind}`}
      title={title}
      aria-label={children ? undefined : title}
      aria-expanded={expanded}
      aria-pressed={pressed}
      onClick={onClick}
    >
      {icon && <Icon name={icon} />}
      {children && <span>{children}</span>}
    </button>
  );
}

export interface Choice {
  readonly value: string;
  readonly label: string;
  readonly title?: string;
  readonly disabled?: boolean;
}

interface SelectProps {
  readonly label: string;
  readonly value: string;
  readonly choices: readonly Choice[];
  readonly onChange: (value: string) => void;
}

export function Select({ label, value, choices, onChange }: SelectProps): VNode {
  const title = choices.find((choice) => choice.value === value)?.title ?? label;
  return (
    <span class="select">
      <select
        aria-label={label}
        title={title}
        value={value}
        onChange={(event) => onChange(event.currentTarget.value)}
      >
        {choices.map(({ label, ...attributes }) => (
          <option key={attributes.value} {...attributes}>
            {label}
          </option>
        ))}
      </select>
      <Icon name="chevron-down" />
    </span>
  );
}
