import type { VNode } from "preact";
import type { Colouring } from "../../src/jobs/worker/queries/picture-types";
import type { Zoom } from "../chart/zoom";
import { Panel } from "../controls/Panel";
import { MatrixActions } from "../export/MatrixActions";
import { type Pictured, shapeOf } from "../pattern/matrices";
import { PatternPlot } from "../pattern/PatternPlot";
import "./factors.css";

interface Props {
  readonly matrix: Pictured;
  readonly colouring: Colouring;
  readonly zoom?: Zoom;
  /** What the matrix is, where its name is a letter. */
  readonly caption?: string;
  readonly expandable?: boolean;
}

export function HeatMap({ caption, expandable, ...props }: Props): VNode {
  const { matrix } = props;
  const actions = (
    <>
      <span class="heat-map-shape muted">
        {caption && `${caption}, `}
        {shapeOf(matrix)}
      </span>
      <MatrixActions matrix={matrix} />
    </>
  );
  return (
    <Panel name="heat-map" title={matrix.name} actions={actions} expandable={expandable}>
      <PatternPlot {...props} />
    </Panel>
  );
}
