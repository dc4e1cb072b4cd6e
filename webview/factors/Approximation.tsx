import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { ResultSummary } from "../../src/jobs/worker/protocol";
import type { Colouring } from "../../src/jobs/worker/queries/picture-types";
import { formatCount, formatNumber, outOf } from "../chart/format";
import { useZoom } from "../chart/zoom";
import { Placeholder } from "../controls/Panel";
import { type Figure, FigureList } from "../figures/Figures";
import { type Inspection, useInspection } from "../host/inspection";
import { useQuery } from "../host/query";
import { ColourSelect } from "../pattern/ColourKey";
import { listInputs, type Pictured } from "../pattern/matrices";
import { HeatMap } from "./HeatMap";

/** How many singular triplets of the first input the result holds. */
export function countTriplets({ result, task, inputs: [input] }: Inspection): number {
  if (!result || !input || input.absent || task?.batchOf) return 0;
  const [u, v, kept] = ["U", "V", "Q"].map((id) => result.factors.find(({ name }) => name === id));
  const ofInput = task?.values.meaning === "singular-values" || (task?.id === "lowrank" && !kept);
  return ofInput && u?.rows === input.rows && v?.rows === input.cols
    ? Math.min(u.cols, v.cols, result.values.re.length)
    : 0;
}

/** The input beside the sum of its first singular triplets, and what that sum leaves out. */
export function Approximation({ result }: { result: ResultSummary }): VNode {
  const inspection = useInspection();
  const [input] = listInputs(inspection);
  const most = countTriplets(inspection);
  const [chosen, choose] = useState(result.task === "lowrank" ? most : Math.ceil(most / 10));
  const rank = Math.min(chosen, most);
  // A linear scale suits a picture or a table of data, and would hide most of a sparse matrix.
  const full = 2 * result.matrix.nonzeros > input.rows * input.cols && input.field === "real";
  const [colouring, setColouring] = useState<Colouring>(full ? "value" : "magnitude");
  const zoom = useZoom("within", result.run);
  const { reply, failure, pending } = useQuery("truncation", { rank });
  const derived = (rank: number): Pictured[] => [
    { ...input, name: `Rank ${formatCount(rank)}`, subject: { rank, part: "approximation" } },
    { ...input, name: "Error", subject: { rank, part: "error" } },
  ];
  return (
    <>
      <div class="detail-controls">
        <label class="rank-slider">
          <span class="muted">Rank</span>
          <input
            type="range"
            min={0}
            max={most}
            value={rank}
            onInput={(event) => choose(event.currentTarget.valueAsNumber)}
          />
        </label>
        <span class="rank-shown" style={{ minWidth: `${2 * formatCount(most).length + 3}ch` }}>
          {outOf(rank, most)}
        </span>
        <ColourSelect field={input.field} value={colouring} onChange={setColouring} />
      </div>
      <div class="truncation" aria-busy={pending}>
        {reply && <FigureList figures={figuresOf(result, reply)} />}
      </div>
      <div class="heat-maps">
        {reply ? (
          [input, ...derived(reply.rank)].map((matrix) => (
            <HeatMap matrix={matrix} colouring={colouring} zoom={zoom} />
          ))
        ) : (
          <Placeholder>{failure?.message ?? "Computing…"}</Placeholder>
        )}
      </div>
    </>
  );
}

/** The Frobenius error is measured. That in the 2-norm is the next singular value, if it is known. */
function figuresOf(
  { matrix, values, totalValues }: ResultSummary,
  { rank, error }: Record<"rank" | "error", number>,
): Figure[] {
  const { rows, cols, frobenius } = matrix;
  const next = totalValues === undefined ? values.re.at(rank) : undefined;
  const percent = (share: number): string => `${formatNumber(100 * share, 3)}%`;
  return [
    ["Relative error", formatNumber(error && error / frobenius, 3)],
    ["Error, Frobenius", formatNumber(error)],
    ["Error, 2-norm", next === undefined ? next : formatNumber(next)],
    ["Share of full storage", percent((rank * (rows + cols + 1)) / (rows * cols))],
  ];
}
