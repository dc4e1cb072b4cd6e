import type { VNode } from "preact";
import type { Form, MatrixSummary } from "../../src/jobs/result";
import { ringPath } from "../chart/paths";
import { Icon } from "../controls/controls";
import { shapeOf } from "../pattern/matrices";

const SIDE = 100;
/** A form is drawn no narrower than this, however tall it is. */
const LEAST_SIDE = 40;
const INPUT_COLUMNS = 64;

/** The outlines that a reduction passed through, from the input's own band on. */
export function Forms({ input, forms }: { input?: MatrixSummary; forms: readonly Form[] }): VNode {
  const all = input ? [outlineOf(input), ...forms] : forms;
  return (
    <ol class="forms" aria-label="Intermediate forms">
      {all.map((form, at) => (
        <li key={form.id} title={`${form.label}, ${shapeOf(form)}`}>
          {at > 0 && <Icon name="arrow-small-right" />}
          <figure>
            <Silhouette form={form} />
            <figcaption>{form.label}</figcaption>
          </figure>
        </li>
      ))}
    </ol>
  );
}

function outlineOf({ rows, cols, lowerBandwidth, upperBandwidth, nonzeros }: MatrixSummary): Form {
  const samples = Math.min(cols, INPUT_COLUMNS);
  const spans = Array.from({ length: samples }, (_, sample) => {
    const col = Math.round((sample * (cols - 1)) / Math.max(1, samples - 1));
    return [
      col,
      Math.max(0, col - upperBandwidth),
      Math.min(rows - 1, col + lowerBandwidth),
    ] as const;
  });
  const label = 2 * nonzeros > rows * cols ? "Dense input" : "Input’s band";
  return { id: "input", label, rows, cols, spans };
}

/** Where every column is known, the outline is a staircase; otherwise it joins the samples. */
function Silhouette({ form: { rows, cols, spans } }: { form: Form }): VNode {
  const [width, height] = [cols, rows].map((size) =>
    Math.max(LEAST_SIDE, (SIDE * size) / Math.max(rows, cols)),
  );
  const sides = spans.length === cols ? [0, 1] : [0.5];
  const edge = (rowOf: (span: Form["spans"][number]) => number): number[][] =>
    spans
      .filter(([, first, last]) => first <= last)
      .flatMap((span) =>
        sides.map((side) => [((span[0] + side) * width) / cols, (rowOf(span) * height) / rows]),
      );
  const outline = [...edge(([, first]) => first), ...edge(([, , last]) => last + 1).reverse()];
  return (
    <svg
      viewBox={`0 0 ${width} ${height}`}
      width={2 * width}
      height={2 * height}
      aria-hidden="true"
    >
      <path d={ringPath(outline)} />
    </svg>
  );
}
