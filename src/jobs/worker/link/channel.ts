import type { Failure } from "../../failure";

/** A set of calls, each with one parameter. Parameters and replies are plain data. */
export type Calls<Set> = { [Name in keyof Set]: (parameters: never) => unknown };
export type ParametersOf<Call> = Call extends (parameters: infer Given) => unknown ? Given : never;
export type ReplyOf<Call> = Call extends (parameters: never) => infer Reply ? Reply : never;

export type Handlers<Set> = {
  readonly [Name in keyof Set]: (
    parameters: ParametersOf<Set[Name]>,
  ) => ReplyOf<Set[Name]> | Promise<ReplyOf<Set[Name]>>;
};

/** A call without an id is a notice, which gets no reply. */
export type Message =
  | { readonly kind: "call"; readonly id?: number; readonly name: string; readonly body: unknown }
  | { readonly kind: "reply"; readonly id: number; readonly body: unknown }
  | { readonly kind: "failure"; readonly id: number; readonly body: Failure };

/** The other end refused a call, failed at it, or went away. */
export class CallError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

export function failureOf(error: unknown): Failure {
  if (error instanceof CallError) return error.failure;
  return { kind: "failed", message: error instanceof Error ? error.message : String(error) };
}

/** One end of a two-way link: it makes `Remote` calls and answers `Local` ones. Every call settles. */
export class Channel<Remote extends Calls<Remote>, Local extends Calls<Local>> {
  private readonly waiting = new Map<number, (reply: Message) => void>();
  private lastId = 0;
  private closedBy?: Failure;

  constructor(
    private readonly post: (message: Message) => void,
    private readonly handlers: Handlers<Local>,
    private readonly describe: (error: unknown) => Failure = failureOf,
  ) {}

  get open(): boolean {
    return this.closedBy === undefined;
  }

  call<Name extends keyof Remote & string>(
    name: Name,
    body: ParametersOf<Remote[Name]>,
  ): Promise<ReplyOf<Remote[Name]>> {
    return new Promise((resolve, reject) => {
      if (this.closedBy) throw new CallError(this.closedBy);
      const id = ++this.lastId;
      this.waiting.set(id, (reply) =>
        reply.kind === "failure"
          ? reject(new CallError(reply.body))
          : resolve(reply.body as ReplyOf<Remote[Name]>),
      );
      this.post({ kind: "call", id, name, body });
    });
  }

  notify<Name extends keyof Remote & string>(name: Name, body: ParametersOf<Remote[Name]>): void {
    this.send({ kind: "call", name, body });
  }

  receive(message: Message): void {
    if (!this.open) return;
    if (message.kind === "call") return void this.answer(message.name, message.body, message.id);
    this.waiting.get(message.id)?.(message);
    this.waiting.delete(message.id);
  }

  /** Rejects the calls that wait, and all later ones. */
  close(cause: Failure): void {
    this.closedBy ??= cause;
    for (const [id, settle] of this.waiting) settle({ kind: "failure", id, body: cause });
    this.waiting.clear();
  }

  private async answer(name: string, parameters: unknown, id?: number): Promise<void> {
    try {
      if (!Object.hasOwn(this.handlers, name)) throw new Error(`There is no call "${name}".`);
      const body = await this.handlers[name as keyof Local](parameters as never);
      if (id !== undefined) this.send({ kind: "reply", id, body });
    } catch (error) {
      if (id === undefined) throw error;
      const body = error instanceof CallError ? error.failure : this.describe(error);
      this.send({ kind: "failure", id, body });
    }
  }

  private send(message: Message): void {
    if (this.open) this.post(message);
  }
}
