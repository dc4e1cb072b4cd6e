import type { ComponentChildren, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Failure } from "../../src/jobs/failure";
import { SavePlot } from "../export/SavePlot";
import { Button } from "./controls";

interface Props {
  /** The view's class, which also places it in the grid. */
  readonly name: string;
  readonly title: string;
  /** Controls, at the right of the title. */
  readonly actions?: ComponentChildren;
  /** Offers to fill the inspector. */
  readonly expandable?: boolean;
  readonly children: ComponentChildren;
}

/** The titled box around a view. */
export function Panel({ name, title, actions, expandable, children }: Props): VNode {
  const [expanded, setExpanded] = useState(false);
  const panel = useRef<HTMLElement>(null);
  return (
    <section class={`panel ${name}${expanded ? " expanded" : ""}`} aria-label={title} ref={panel}>
      <div class="panel-head">
        <h2>{title}</h2>
        {actions}
        <SavePlot panel={panel} title={title} />
        {expandable && (
          <Button
            kind="quiet"
            icon={expanded ? "screen-normal" : "screen-full"}
            title={`${expanded ? "Restore" : "Expand"} ${title}`}
            onClick={() => setExpanded(!expanded)}
          />
        )}
      </div>
      {children}
    </section>
  );
}

/** What a panel says while it has nothing to draw. */
export function Placeholder({ children }: { children: ComponentChildren }): VNode {
  return <p class="placeholder">{children}</p>;
}

/** Stands in for a view until its query is answered. */
export function Pending({ failure }: { failure?: Failure }): VNode {
  return failure ? <Placeholder>{failure.message}</Placeholder> : <div aria-busy="true" />;
}
