import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Place } from "../../src/engine/rational/cells";
import { Select } from "../controls/controls";
import { Panel, Pending } from "../controls/Panel";
import { useQuery } from "../host/query";
import { ExactToggle, Formula, Quotient, Sum } from "./Formula";
import { nameOf } from "./naming";

const PATHS = [
  { value: "descending", label: "Descending", title: "Its convergents step down a diagonal" },
  { value: "ascending", label: "Ascending", title: "Its convergents climb the antidiagonal" },
];

/** A lowered plus puts all that follows it into the denominator before it. */
export function ContinuedFraction({ place }: { place: Place }): VNode {
  const [exact, setExact] = useState<boolean>();
  const [path, setPath] = useState("descending");
  const { reply, failure, pending } = useQuery("padeFraction", {
    place,
    exact,
    ascending: path === "ascending",
  });
  const actions = (
    <>
      <Select label="Path through the table" value={path} choices={PATHS} onChange={setPath} />
      <ExactToggle exact={reply?.exact} onChange={setExact} />
    </>
  );
  return (
    <Panel name="pade-fraction" title="Continued fraction" actions={actions}>
      {reply ? (
        <>
          <Formula label="Its continued fraction" busy={pending}>
            <span class="subject">
              {nameOf(place)} {reply.exact ? "=" : "≈"}
            </span>
            <Sum terms={reply.head} />
            {reply.terms.map(({ a, b }, at) => (
              <span class="link">
                <span class={at > 0 ? "lowered" : undefined}>+</span>
                <Quotient above={a} below={b} />
              </span>
            ))}
          </Formula>
          {reply.terms.length > 1 && (
            <p class="remark muted">A lowered + adds the rest to the denominator before it.</p>
          )}
        </>
      ) : (
        <Pending failure={failure} />
      )}
    </Panel>
  );
}
