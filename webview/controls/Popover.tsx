import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Button } from "./controls";

interface Props {
  readonly icon: string;
  readonly title: string;
  readonly children: ComponentChildren;
}

/** A button that opens a small form beneath it. Escape, or going elsewhere, closes that. */
export function Popover({ icon, title, children }: Props): VNode {
  const [open, setOpen] = useState(false);
  const anchor = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const leave = ({ target }: Event): void => {
      if (!anchor.current?.contains(target as Node)) setOpen(false);
    };
    const listening = new AbortController();
    for (const type of ["pointerdown", "focusin"])
      document.addEventListener(type, leave, listening);
    return () => listening.abort();
  }, []);
  const escape = (event: KeyboardEvent): void => {
    if (event.key !== "Escape" || !open) return;
    event.stopPropagation();
    setOpen(false);
    anchor.current?.querySelector("button")?.focus();
  };
  return (
    <div class="popover-anchor" ref={anchor} onKeyDown={escape}>
      <Button kind="quiet" icon={icon} expanded={open} onClick={() => setOpen(!open)}>
        {title}
      </Button>
      {open && (
        <div class="popover" role="group" aria-label={title}>
          {children}
        </div>
      )}
    </div>
  );
}
