import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Failure } from "../../src/jobs/failure";
import { failureOf, type ParametersOf, type ReplyOf } from "../../src/jobs/worker/link/channel";
import type { Query } from "../../src/jobs/worker/protocol";
import type { Queries } from "../../src/jobs/worker/queries/types";
import { host } from "./connection";
import { useInspection } from "./inspection";

export function query<Name extends keyof Queries>(
  name: Name,
  body: ParametersOf<Queries[Name]>,
): Promise<ReplyOf<Queries[Name]>> {
  return host.call("query", { name, body } as Query) as Promise<ReplyOf<Queries[Name]>>;
}

export interface Outcome<Reply> {
  /** The latest reply. While `pending`, it belongs to an earlier question. */
  readonly reply?: Reply;
  readonly failure?: Failure;
  readonly pending: boolean;
}

/**
 * Asks the keeper, and again whenever the body, the inputs or the result change; an undefined body
 * asks nothing. One question is out at a time, so a drag or a zoom never builds a queue.
 */
export function useQuery<Name extends keyof Queries>(
  name: Name,
  body: ParametersOf<Queries[Name]> | undefined,
): Outcome<ReplyOf<Queries[Name]>> {
  type Answer = Omit<Outcome<ReplyOf<Queries[Name]>>, "pending"> & { readonly key?: string };
  const { revision, result, inputs } = useInspection();
  const wanted = inputs.length > 0 ? body : undefined;
  const key = JSON.stringify([name, wanted, revision, result?.run]);
  const [answer, setAnswer] = useState<Answer>({});
  const asking = useRef(false);
  // Asking before the page is painted lets the keeper work meanwhile.
  useLayoutEffect(() => {
    if (wanted === undefined || answer.key === key || asking.current) return;
    asking.current = true;
    const settle = (outcome: Answer): void => {
      asking.current = false;
      setAnswer({ ...outcome, key });
    };
    query(name, wanted).then(
      (reply) => settle({ reply }),
      (error) => settle({ failure: failureOf(error) }),
    );
  }, [key, answer]);
  return wanted === undefined ? { pending: false } : { ...answer, pending: answer.key !== key };
}
