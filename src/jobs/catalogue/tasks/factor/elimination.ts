/** Gauss elimination as both the lu and the solve task run it. */
import { Unsuitable } from "../../../../engine/errors";
import { diagonalModuli, type Lu } from "../../../../engine/factor/lu";
import {
  gaussElimination,
  largestSize,
  PIVOT_RULES,
  type PivotRule,
} from "../../../../engine/factor/pivot-rules";
import { upperTriangle } from "../../../../engine/factor/qr";
import { equilibrateRows } from "../../../../engine/factor/scaling";
import { scoped } from "../../../../engine/kernels/heap";
import type { Dense } from "../../../../engine/matrix/dense";
import { load } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { Refusal } from "../../../failure";
import type { Fact } from "../../../result";
import { figure } from "../../../wording";
import type { Operand, Option } from "../../types";

export const pivotingOption: Option = {
  name: "pivoting",
  decisive: true,
  type: "choice",
  default: "auto",
  choices: ["auto", ...PIVOT_RULES],
  description:
    "How each pivot is chosen. scaled and the relative rules suit badly scaled rows; auto starts with partial pivoting, and says so if it must change.",
};

export interface Elimination extends Lu {
  readonly rule: PivotRule;
  /** The pivots' moduli, without the scaling. */
  readonly pivots: Float64Array;
  /** The largest entry of U over that of A. Rounding errors grow with it. */
  readonly growth: number;
  /** What the rows were multiplied by beforehand, if they were equilibrated. */
  readonly rowScales?: Float64Array;
}

/** Growth beyond this multiple of the order costs more digits than the checks allow. */
const TOLERABLE_GROWTH = 8;
const PANEL_WIDTH = 32;

/** Factors factor·A in the working storage. */
export function eliminateIn(
  working: Dense,
  { matrix }: Operand,
  { factor, equilibrate }: { readonly factor: number; readonly equilibrate?: boolean },
  rule: PivotRule,
  observer: Observer,
): Elimination {
  observer.stage("elimination");
  load(working, matrix, factor);
  const rowScales = equilibrate ? equilibrateRows(working) : undefined;
  const largest = largestSize(working);
  try {
    const lu = gaussElimination(working, rule, observer);
    const pivots = diagonalModuli(working).map(
      (pivot, k) => pivot / (rowScales?.[lu.rowOrder[k]] ?? 1) / factor,
    );
    return {
      ...lu,
      rule,
      pivots,
      rowScales,
      growth: largest === 0 ? 1 : largestInUpper(working) / largest,
    };
  } catch (error) {
    if (!(error instanceof Unsuitable)) throw error;
    throw new Refusal(
      `Pivot ${error.index + 1} is zero, so elimination cannot go on without exchanging rows. Set pivoting=partial.`,
    );
  }
}

/** A sentence if the entries grew too much for the factors to be of use. */
export function excessiveGrowth({ growth, pivots, rule }: Elimination): string | undefined {
  if (growth <= TOLERABLE_GROWTH * Math.max(1, pivots.length)) return undefined;
  const how = Number.isFinite(growth)
    ? `by a factor of ${figure(growth)}`
    : "until they overflowed";
  return `With ${rule} pivoting the entries grew ${how}.`;
}

export function eliminationFacts({ rule, growth }: Elimination): Fact[] {
  return [
    { name: "pivoting", label: "Pivoting", value: rule },
    { name: "growth", label: "Growth factor", value: growth },
  ];
}

function largestInUpper(packed: Dense): number {
  let largest = 0;
  for (let start = 0; start < packed.cols; start += PANEL_WIDTH) {
    const panel = packed.columnRange(start, Math.min(packed.cols, start + PANEL_WIDTH));
    const top = Math.min(start, packed.rows);
    const corner = scoped(() => largestSize(upperTriangle(panel.block(top, 0))));
    largest = Math.max(largest, largestSize(panel.rowRange(0, top)), corner);
  }
  return largest;
}
