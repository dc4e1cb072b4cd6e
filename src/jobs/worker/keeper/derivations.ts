import type { FullMatrix, Matrix } from "../../../engine/matrix/matrix";
import { toFull } from "../../../engine/matrix/sparse";
import { Refusal } from "../../failure";
import type { Statistic } from "../../statistics";
import type { AnalystCalls, Reordered, Truncation } from "../analyst";
import type { ParametersOf, ReplyOf } from "../link/channel";
import type { Holdings } from "./holdings";
import type { Shown } from "../queries/picture-types";
import { Standby } from "../link/standby";
import { Thread } from "../link/thread";

/** An approximation is a full matrix, however sparse the input. */
const MOST_APPROXIMATED_ENTRIES = 1e7;
/** The rank on show, and the one that a slider has moved on to. */
const RANKS_KEPT = 2;
const IDLE_MILLISECONDS = 5000;

interface Memo<Key, Value> {
  get(key: Key): Promise<Value> | undefined;
  set(key: Key, value: Promise<Value>): unknown;
  delete(key: Key): unknown;
}

/** What is worked out from the holdings, on other threads, and kept for as long as they are. */
export class Derivations {
  /** A thread for each kind of call, so that none waits for another kind. */
  private readonly analysts: Record<keyof AnalystCalls, Standby<AnalystCalls>>;
  private readonly statisticsOf = new WeakMap<Matrix, Promise<Statistic[]>>();
  private readonly reorderingOf = new WeakMap<Matrix, Promise<Reordered>>();
  private readonly truncations = new Map<number, Promise<Truncation>>();

  constructor(
    private readonly holdings: Holdings,
    analystScript: string,
  ) {
    const analyst = (): Standby<AnalystCalls> =>
      new Standby(() => new Thread<AnalystCalls, object>(analystScript, {}), IDLE_MILLISECONDS);
    this.analysts = { statistics: analyst(), reorder: analyst(), truncate: analyst() };
  }

  /** To be called when the result is dropped. */
  forgetResult(): void {
    this.analysts.truncate.end();
    this.truncations.clear();
  }

  /** To be called when the inputs are. */
  forgetAll(): void {
    for (const analyst of Object.values(this.analysts)) analyst.end();
    this.truncations.clear();
  }

  async matrix(subject: Shown): Promise<Matrix> {
    if ("reordered" in subject) return (await this.reordering(subject.reordered)).matrix;
    if ("rank" in subject) return (await this.truncation(subject.rank))[subject.part];
    if (!("member" in subject)) return this.holdings.matrix(subject);
    const members = this.holdings.inputs.flatMap(({ matrix, stack }) => stack ?? [matrix]);
    if (subject.member < members.length) return members[subject.member];
    throw new Refusal("This matrix was not saved with the result.");
  }

  async statistics(subject: Shown): Promise<Statistic[]> {
    const matrix = await this.matrix(subject);
    return remember(this.statisticsOf, matrix, () => this.ask("statistics", matrix));
  }

  async reordering(subject: Shown): Promise<Reordered> {
    const matrix = await this.matrix(subject);
    return remember(this.reorderingOf, matrix, () => this.ask("reorder", matrix));
  }

  truncation(rank: number): Promise<Truncation> {
    const truncation = remember(this.truncations, rank, () => this.truncate(rank));
    const others = [...this.truncations.keys()].filter((kept) => kept !== rank);
    if (others.length >= RANKS_KEPT) this.truncations.delete(others[0]);
    return truncation;
  }

  private async truncate(rank: number): Promise<Truncation> {
    const { holdings } = this;
    holdings.refuseIfStale();
    const matrix = holdings.matrix({ input: 0 });
    if (matrix.rows * matrix.cols > MOST_APPROXIMATED_ENTRIES) {
      const shape = `${matrix.rows} × ${matrix.cols}`;
      throw new Refusal(`An approximation would have all ${shape} entries: too many to draw.`);
    }
    const [left, right] = ["U", "V"].map((factor) =>
      leadingColumns(holdings.matrix({ factor }), rank),
    );
    const values = holdings.result?.values.re.slice(0, rank) ?? new Float64Array();
    return this.ask("truncate", { matrix, values, left, right });
  }

  private ask<Name extends keyof AnalystCalls>(
    name: Name,
    body: ParametersOf<AnalystCalls[Name]>,
  ): Promise<ReplyOf<AnalystCalls[Name]>> {
    return this.analysts[name].use((thread) => thread.call(name, body));
  }
}

/** A failure is not remembered. */
function remember<Key, Value>(
  memo: Memo<Key, Value>,
  key: Key,
  work: () => Promise<Value>,
): Promise<Value> {
  const known = memo.get(key);
  if (known) return known;
  const value = work();
  memo.set(key, value);
  value.catch(() => memo.get(key) === value && memo.delete(key));
  return value;
}

function leadingColumns(matrix: Matrix, cols: number): FullMatrix {
  if (cols > matrix.cols) throw new Refusal(`Only ${matrix.cols} singular vectors are held.`);
  const { rows, re, im } = toFull(matrix);
  const count = rows * cols;
  return { storage: "full", rows, cols, re: re.slice(0, count), im: im?.slice(0, count) };
}
