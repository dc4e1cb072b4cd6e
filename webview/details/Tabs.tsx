import type { VNode } from "preact";
import { useEffect, useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { useRemembered } from "../host/remembered";
import "./details.css";

/** A tab that opens by itself waits this long, so that the first screen is drawn before it. */
const YIELD_MILLISECONDS = 250;

export interface Tab {
  readonly label: string;
  readonly content: VNode;
}

/** The first tab is open until the user picks another. Only the open one is drawn. */
export function Tabs({ label, tabs }: { label: string; tabs: readonly Tab[] }): VNode {
  const [remembered, remember] = useRemembered<string | undefined>(label, undefined);
  const [chosen, setChosen] = useState<{ label: string }>();
  const choose = (tab: { label: string }): void => {
    remember(tab.label);
    setChosen(tab);
  };
  const root = useRef<HTMLDivElement>(null);
  const id = useId();
  const open = Math.max(
    0,
    tabs.findIndex((tab) => tab.label === remembered),
  );
  const openLabel = tabs[open].label;
  const [due, setDue] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setDue(openLabel), YIELD_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [openLabel]);
  useLayoutEffect(() => chosen && root.current?.scrollIntoView({ block: "nearest" }), [chosen]);
  const type = ({ key }: KeyboardEvent): void => {
    const next = { ArrowLeft: open - 1, ArrowRight: open + 1, Home: 0, End: -1 }[key];
    if (next === undefined) return;
    const index = (next + tabs.length) % tabs.length;
    choose({ label: tabs[index].label });
    document.getElementById(`${id}-${index}`)?.focus();
  };
  return (
    <div class="details" ref={root}>
      <div role="tablist" aria-label={label} onKeyDown={type}>
        {tabs.map(({ label }, index) => (
          <button
            key={label}
            id={`${id}-${index}`}
            type="button"
            role="tab"
            aria-selected={index === open}
            aria-controls={id}
            tabIndex={index === open ? 0 : -1}
            onClick={() => choose({ label })}
          >
            {label}
          </button>
        ))}
      </div>
      <div id={id} key={openLabel} role="tabpanel" aria-labelledby={`${id}-${open}`}>
        {(due === openLabel || chosen?.label === openLabel) && tabs[open].content}
      </div>
    </div>
  );
}
