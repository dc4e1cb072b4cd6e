import type { VNode } from "preact";
import { Button } from "../controls/controls";
import { host } from "../host/connection";
import { useInspection } from "../host/inspection";

export function SaveResult(): VNode | null {
  const { result } = useInspection();
  if (!result) return null;
  const save = (): void => host.notify("save", { name: `${result.task} result`, result: true });
  return <Button kind="quiet" icon="save" title="Save Result As…" onClick={save} />;
}
