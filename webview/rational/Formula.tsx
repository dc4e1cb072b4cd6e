import type { ComponentChildren, VNode } from "preact";
import type { Terms } from "../../src/jobs/worker/queries/rational-types";
import { Button } from "../controls/controls";

/** Lines break between the terms. */
export function Sum({ terms }: { terms: Terms }): VNode {
  return <span class="sum">{terms.map((term, at) => [at > 0 && " ", <span>{term}</span>])}</span>;
}

export function Quotient({ above, below }: Record<"above" | "below", Terms>): VNode {
  return (
    <span class="quotient">
      <Sum terms={above} />
      <span class="bar" role="img" aria-label="over" />
      <Sum terms={below} />
    </span>
  );
}

interface FormulaProps {
  readonly label: string;
  readonly busy: boolean;
  readonly children: ComponentChildren;
}

/** It scrolls when long, so it takes the focus. */
export function Formula({ label, busy, children }: FormulaProps): VNode {
  return (
    <div class="formula" role="group" aria-label={label} aria-busy={busy} tabIndex={0}>
      {children}
    </div>
  );
}

export function ExactToggle({
  exact,
  onChange,
}: {
  exact?: boolean;
  onChange: (exact: boolean) => void;
}): VNode {
  return (
    <Button
      kind="quiet"
      title="Write exact fractions, or else six digits"
      pressed={exact ?? false}
      onClick={() => onChange(!exact)}
    >
      Exact
    </Button>
  );
}
