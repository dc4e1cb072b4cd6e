import type { VNode } from "preact";
import { Panel } from "../controls/Panel";
import { useInspection } from "../host/inspection";

/** The comment lines of each input that has some, as plain text. */
export function Comments(): VNode {
  const { inputs } = useInspection();
  return (
    <>
      {inputs
        .filter(({ comments }) => comments.length > 0)
        .map(({ name, comments }) => (
          <Panel name="comments" title={inputs.length > 1 ? `Comments in ${name}` : "Comments"}>
            <pre class="number">{comments.join("\n")}</pre>
          </Panel>
        ))}
    </>
  );
}
