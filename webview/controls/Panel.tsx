import type { ComponentChildren, VNode } from "preact";
import { useRef } from "preact/hooks";
import { SavePlot } from "../export/SavePlot";

interface Props {
  /** The view's class, which also places it in the grid. */
  readonly name: string;
  readonly title: string;
  /** Controls, at the right of the title. */
  readonly actions?: ComponentChildren;
  readonly children: ComponentChildren;
}

/** The titled box around a view. */
export function Panel({ name, title, actions, children }: Props): VNode {
  const panel = useRef<HTMLElement>(null);
  return (
    <section class={`panel ${name}`} aria-label={title} ref={panel}>
      <div class="panel-head">
        <h2>{title}</h2>
        {actions}
        <SavePlot panel={panel} title={title} />
      </div>
      {children}
    </section>
  );
}

/** What a panel says while it has nothing to draw. */
export function Placeholder({ children }: { children: ComponentChildren }): VNode {
  return <p class="placeholder">{children}</p>;
}
