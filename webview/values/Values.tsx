import { range } from "d3";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { TaskDescription } from "../../src/jobs/catalogue/types";
import type { ResultSummary } from "../../src/jobs/worker/protocol";
import { formatCount, formatExact, formatNumber } from "../chart/format";
import { useSize } from "../chart/size";
import { Button } from "../controls/controls";
import { Panel, Placeholder } from "../controls/Panel";
import { host } from "../host/connection";
import { useInspection } from "../host/inspection";
import "./values.css";

const ROW_HEIGHT = 20;
/** Browsers cap an element's height, so a longer list scrolls several rows for each. */
const MOST_SCROLL_HEIGHT = 1e7;

/** Every value, with all its digits. */
export function Values({ task }: { task: TaskDescription }): VNode {
  const { result } = useInspection();
  const copy = ({ values: { re, im } }: ResultSummary): void =>
    host.notify("copy", Array.from(re, (part, at) => `${formatExact(part, im?.[at])}\n`).join(""));
  const actions = result && (
    <Button kind="quiet" icon="copy" title="Copy Values" onClick={() => copy(result)} />
  );
  return (
    <Panel name="values" title="Values" actions={actions}>
      {result ? (
        <List key={result.run} label={task.values.label} result={result} />
      ) : (
        <Placeholder>Computing…</Placeholder>
      )}
    </Panel>
  );
}

/** Only the rows in view exist. */
function List({ label, result }: { label: string; result: ResultSummary }): VNode {
  const { re, im } = result.values;
  const [watch, size] = useSize();
  const [scrolled, setScrolled] = useState(0);
  const inView = size?.height ?? 0;
  const full = re.length * ROW_HEIGHT;
  const height = Math.min(full, MOST_SCROLL_HEIGHT);
  const offset = full === height ? scrolled : (scrolled * (full - inView)) / (height - inView);
  const first = Math.floor(offset / ROW_HEIGHT);
  const rows = range(first, Math.min(re.length, Math.ceil((offset + inView) / ROW_HEIGHT)));
  const indexWidth = `${formatCount(re.length).length}ch`;
  return (
    <div
      class="value-list number"
      role="group"
      aria-label={`${label}, listed`}
      aria-busy={!size}
      tabIndex={0}
      ref={watch}
      onScroll={(event) => setScrolled(event.currentTarget.scrollTop)}
    >
      <ul style={{ height: `${height}px` }}>
        {rows.map((at) => (
          <li key={at} style={{ top: `${scrolled - offset + at * ROW_HEIGHT}px` }}>
            <span class="index muted" style={{ width: indexWidth }}>
              {formatCount(at + 1)}
            </span>
            <span class="value">{formatExact(re[at], im?.[at])}</span>
            {result.errorBounds && (
              <span class="muted">± {formatNumber(result.errorBounds[at], 2)}</span>
            )}
          </li>
        ))}
      </ul>
    </div>
  );
}
