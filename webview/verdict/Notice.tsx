import type { ComponentChildren, VNode } from "preact";
import { Icon } from "../controls/controls";

interface Props {
  readonly icon: string;
  readonly tone?: string;
  /** What the user can do about it. */
  readonly actions?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Notice({ icon, tone, actions, children }: Props): VNode {
  return (
    <div class={actions ? "notice with-actions" : "notice"}>
      <Icon name={icon} tone={tone} />
      <p>{children}</p>
      {actions && <div class="notice-actions">{actions}</div>}
    </div>
  );
}
