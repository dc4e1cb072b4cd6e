import type { VNode } from "preact";
import type { InputSummary } from "../../src/jobs/worker/protocol";
import { formatNumber, plural } from "../chart/format";
import { useInspection } from "../host/inspection";
import { shapeOf } from "../pattern/matrices";

/** More than these would push the plots off the screen. */
const MOST_LISTED = 3;

export function Header(): VNode {
  const { names, inputs } = useInspection();
  const listed = names.length > MOST_LISTED ? names.slice(0, 1) : names;
  return (
    <header>
      {listed.map((name, index) => (
        <div class="identity">
          {index === 0 ? <h1>{name}</h1> : <h2>{name}</h2>}
          {inputs[index] && <Description input={inputs[index]} />}
        </div>
      ))}
      {listed !== names && (
        <p class="muted" title={names.slice(1).join(", ")}>
          and {plural(names.length - 1, "more file")}
        </p>
      )}
    </header>
  );
}

function Description({ input }: { input: InputSummary }): VNode {
  const { rows, cols, nonzeros, structure } = input;
  const { task } = useInspection();
  // Knots and coefficients only travel as a matrix, so its structure says nothing.
  if (task?.id === "roots" && Math.min(rows, cols) === 1)
    return <span class="shape">{plural(rows * cols, "coefficient")}</span>;
  if (task?.id === "newton-pade" && cols === 2)
    return <span class="shape">{plural(rows, "value")}</span>;
  const sparse = nonzeros > 0 && nonzeros < 0.995 * rows * cols;
  return (
    <>
      <span class="shape">{shapeOf(input)}</span>
      <span class="nonzeros muted">
        {plural(nonzeros, "nonzero")}
        {sparse && ` (${formatNumber((100 * nonzeros) / (rows * cols), 2)}%)`}
      </span>
      <ul class="tags" aria-label="Structure">
        {structure.map((phrase) => (
          <li>{phrase}</li>
        ))}
      </ul>
    </>
  );
}
