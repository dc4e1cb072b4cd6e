/** The exchange algorithm as both the solve and the inverse task run it. */
import { largestSize } from "../../../../engine/factor/pivot-rules";
import { modulusAt } from "../../../../engine/factor/pivoting";
import { equilibrateColumns, equilibrateRows } from "../../../../engine/factor/scaling";
import type { Dense } from "../../../../engine/matrix/dense";
import { load } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { EPSILON } from "../../../../engine/scalar";
import { exchangeAll, type ExchangePlan, type Tableau } from "../../../../engine/solve/exchange";
import { Refusal } from "../../../failure";
import { isGraded } from "../../common/operands";
import type { Option, Problem } from "../../types";

/** Up to this order, the search of complete pivoting takes only a moment. */
const LARGEST_FOR_COMPLETE = 500;
const MOST_NAMED_ROWS = 4;

export const exchangeOptions: readonly Option[] = [
  {
    name: "pivoting",
    type: "choice",
    default: "auto",
    choices: ["auto", "complete", "partial"],
    description: `Exchange at the largest of all entries, or of a column, which runs in fast blocks. auto is complete up to order ${LARGEST_FOR_COMPLETE}.`,
  },
  {
    name: "tolerance",
    type: "number",
    minimum: 0,
    maximum: 1,
    description: "A pivot up to this share of the largest entry counts as zero: by default n·ε.",
  },
];

/** The tableau of diag(rowScales)·factor·A·diag(columnScales). */
export interface ScaledTableau extends Tableau {
  readonly rowScales?: Float64Array;
  readonly columnScales?: Float64Array;
}

export function firstPivoting({ a, options }: Problem): ExchangePlan["pivoting"] {
  if (options.pivoting !== "auto") return options.pivoting as ExchangePlan["pivoting"];
  return a.matrix.rows <= LARGEST_FOR_COMPLETE ? "complete" : "partial";
}

/** A graded matrix is equilibrated first, so that a small row is not taken for a dependent one. */
export function exchangeIn(
  working: Dense,
  { a, options }: Problem,
  plan: Omit<ExchangePlan, "threshold"> & { readonly factor: number },
  observer: Observer,
): ScaledTableau {
  observer.stage("exchanges");
  load(working, a.matrix, plan.factor);
  const scales = isGraded(a.structure)
    ? { rowScales: equilibrateRows(working), columnScales: equilibrateColumns(working) }
    : undefined;
  const tolerance = (options.tolerance as number | undefined) ?? working.rows * EPSILON;
  const tableau = exchangeAll(
    working,
    { ...plan, threshold: tolerance * largestSize(working) },
    observer,
  );
  const pivots = tableau.pivots.map((pivot, k) => {
    if (!scales) return pivot / plan.factor;
    const { rowLabels, columnLabels } = tableau;
    return (
      pivot / scales.rowScales[rowLabels[k]] / scales.columnScales[columnLabels[k]] / plan.factor
    );
  });
  return { ...tableau, ...scales, pivots };
}

/** Refuses a tableau that stopped short, with what it shows of the rank. */
export function requireFullRank(tableau: Tableau, inverted: boolean, advice: string): void {
  const [rank, n] = [tableau.pivots.length, tableau.entries.rows];
  if (rank === n) return;
  const complete = tableau.width === 1;
  const found = complete ? `, so its rank is ${rank} of ${n}` : "";
  const relation = complete && inverted ? ` ${dependence(tableau)}` : "";
  throw new Refusal(
    `The matrix is singular to working precision: pivot ${rank + 1} is negligible${found}.${relation} ${advice}`,
  );
}

/** A row that was never exchanged is expressed by the tableau through those that were. */
function dependence({ entries, rowLabels, pivots: { length: rank } }: Tableau): string {
  const weights = Array.from({ length: rank }, (_, k) => modulusAt(entries, rank, k));
  const noise = Math.sqrt(EPSILON) * Math.max(...weights);
  const rows = weights.flatMap((weight, k) => (weight > noise ? [rowLabels[k] + 1] : []));
  const row = `Row ${rowLabels[rank] + 1}`;
  if (rows.length === 0) return `${row} is zero or negligible.`;
  if (rows.length === 1) return `${row} is a multiple of row ${rows[0]}.`;
  const named = `rows ${new Intl.ListFormat("en").format(rows.sort((i, j) => i - j).map(String))}`;
  return `${row} is a combination of ${rows.length > MOST_NAMED_ROWS ? `${rows.length} others` : named}.`;
}
