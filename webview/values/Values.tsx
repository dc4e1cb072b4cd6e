import { range } from "d3";
import type { VNode } from "preact";
import { useCallback, useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { TaskDescription } from "../../src/jobs/catalogue/types";
import type { ResultSummary } from "../../src/jobs/worker/protocol";
import { formatCount, formatExact, formatNumber } from "../chart/format";
import { useSize } from "../chart/size";
import { Button, Icon } from "../controls/controls";
import { Panel, Placeholder } from "../controls/Panel";
import { ScrollAxis } from "../grid/axis";
import { host } from "../host/connection";
import { useInspection } from "../host/inspection";
import { useQuery } from "../host/query";
import { useSelection } from "../spectrum/selection";
import "./values.css";

const ROW_HEIGHT = 20;
/** Drawn beyond the last in view, so that scrolling shows no gap. */
const ROWS_AHEAD = 4;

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

/** Only the rows in view exist. Choosing one chooses it in the spectrum too. */
function List({ label, result }: { label: string; result: ResultSummary }): VNode {
  const { re, im } = result.values;
  const [watch, size] = useSize();
  const list = useRef<HTMLElement | null>(null);
  const attach = useCallback((element: HTMLElement | null) => watch((list.current = element)), []);
  const [scrolled, setScrolled] = useState(0);
  const { index, choose, step } = useSelection(result);
  const { reply } = useQuery("doubtful", result.errorBounds && null);
  const doubtful = useMemo(() => new Set(reply), [reply]);
  const inView = size?.height ?? 0;
  const axis = new ScrollAxis(re.length, ROW_HEIGHT, inView);
  const { start, end } = axis.visible(scrolled);
  const rows = range(start, Math.min(re.length, end + ROWS_AHEAD));
  const signed = useMemo(() => re.some((part) => part < 0), [re]);
  useEffect(() => {
    if (index !== undefined && list.current) list.current.scrollTop = axis.reveal(index, scrolled);
  }, [index]);
  const type = (event: KeyboardEvent): void => {
    const page = Math.floor(inView / ROW_HEIGHT);
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page };
    if (event.key === "Home" || event.key === "End")
      choose(event.key === "Home" ? 0 : re.length - 1);
    else if (event.key in steps) step(steps[event.key as keyof typeof steps]);
    else return;
    event.preventDefault();
  };
  const indexWidth = `${formatCount(re.length).length}ch`;
  if (re.length === 0) return <Placeholder>There are none.</Placeholder>;
  return (
    <div
      class="value-list number"
      role="listbox"
      aria-label={`${label}, listed`}
      aria-busy={!size}
      aria-activedescendant={
        index !== undefined && rows.includes(index) ? `value-${index}` : undefined
      }
      tabIndex={0}
      ref={attach}
      onScroll={(event) => setScrolled(event.currentTarget.scrollTop)}
      onKeyDown={type}
    >
      <ul role="none" style={{ height: `${axis.length}px` }}>
        {rows.map((at) => (
          <li
            key={at}
            id={`value-${at}`}
            role="option"
            aria-selected={at === index}
            aria-posinset={at + 1}
            aria-setsize={re.length}
            style={{ top: `${scrolled + axis.place(at, scrolled)}px` }}
            onClick={() => choose(at)}
          >
            <span class="index muted" style={{ width: indexWidth }}>
              {formatCount(at + 1)}
            </span>
            <span class={signed && !(re[at] < 0) ? "value unsigned" : "value"}>
              {formatExact(re[at], im?.[at])}
            </span>
            {result.errorBounds && (
              <span
                class="bound muted"
                title={doubtful.has(at) ? "Cannot be trusted" : "Error bound"}
              >
                {doubtful.has(at) && <Icon name="warning" tone="caution" />}±{" "}
                {formatNumber(result.errorBounds[at], 2)}
              </span>
            )}
          </li>
        ))}
      </ul>
    </div>
  );
}
