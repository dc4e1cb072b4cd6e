import type { VNode } from "preact";
import type { InputSummary } from "../../src/jobs/worker/protocol";
import { formatCount, formatNumber, plural } from "../chart/format";
import { useInspection } from "../host/inspection";

export function Header(): VNode {
  const { names, inputs } = useInspection();
  return (
    <header>
      {names.map((name, index) => (
        <div class="identity">
          {index === 0 ? <h1>{name}</h1> : <h2>{name}</h2>}
          {inputs[index] && <Description input={inputs[index]} />}
        </div>
      ))}
    </header>
  );
}

function Description({ input }: { input: InputSummary }): VNode {
  const { rows, cols, nonzeros, structure } = input;
  const sparse = nonzeros > 0 && nonzeros < 0.995 * rows * cols;
  return (
    <>
      <span class="shape">
        {formatCount(rows)} × {formatCount(cols)}
      </span>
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
