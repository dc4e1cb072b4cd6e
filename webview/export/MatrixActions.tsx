import type { VNode } from "preact";
import { Button } from "../controls/controls";
import { host } from "../host/connection";
import type { Pictured } from "../pattern/matrices";

/** Copies or saves a matrix. Its entries never pass through the page. */
export function MatrixActions({ matrix: { subject, name } }: { matrix: Pictured }): VNode {
  return (
    <>
      <Button
        kind="quiet"
        icon="copy"
        title={`Copy ${name}`}
        onClick={() => host.notify("copyMatrix", subject)}
      />
      <Button
        kind="quiet"
        icon="save"
        title={`Save ${name} As…`}
        onClick={() => host.notify("save", { name, matrix: subject })}
      />
    </>
  );
}
