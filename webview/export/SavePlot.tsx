import type { RefObject, VNode } from "preact";
import { Button } from "../controls/controls";
import { host } from "../host/connection";
import "./export.css";
import { rasterize, snapshot } from "./snapshot";

interface Props {
  readonly panel: RefObject<HTMLElement | null>;
  readonly title: string;
}

/** Saves a panel as a picture. It shows only while the panel holds a plot. */
export function SavePlot({ panel, title }: Props): VNode {
  const save = async (): Promise<void> => {
    if (!panel.current) return;
    const text = snapshot(panel.current, title);
    const [svg, png] = [new TextEncoder().encode(text), await rasterize(text)];
    host.notify("save", { name: `${title} plot`, svg, png });
  };
  return (
    <span class="save-plot">
      <Button kind="quiet" icon="device-camera" title="Save Plot As…" onClick={() => void save()} />
    </span>
  );
}
