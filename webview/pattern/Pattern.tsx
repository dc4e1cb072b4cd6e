import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Subject } from "../../src/jobs/worker/queries/types";
import { Select } from "../controls/controls";
import { Panel, Placeholder } from "../controls/Panel";
import { type Inspection, useInspection } from "../host/inspection";
import "./pattern.css";
import { type Pictured, PatternPlot } from "./PatternPlot";

/** Where the nonzeros lie, in an input or in a factor. */
export function Pattern(): VNode {
  const matrices = listMatrices(useInspection());
  const [chosen, choose] = useState<string>();
  const matrix = matrices.find(({ subject }) => idOf(subject) === chosen) ?? matrices[0];
  if (!matrix) {
    return (
      <Panel name="pattern" title="Pattern">
        <Placeholder>This result was saved without its matrix.</Placeholder>
      </Panel>
    );
  }
  const choices = matrices.map(({ subject, name }) => ({ value: idOf(subject), label: name }));
  const actions = (matrices.length > 1 || "factor" in matrix.subject) && (
    <Select label="Matrix shown" value={idOf(matrix.subject)} choices={choices} onChange={choose} />
  );
  return (
    <Panel name="pattern" title="Pattern" actions={actions}>
      {matrix.rows * matrix.cols === 0 ? (
        <Placeholder>The matrix is empty.</Placeholder>
      ) : (
        <PatternPlot key={idOf(matrix.subject)} {...matrix} />
      )}
    </Panel>
  );
}

function listMatrices({ inputs, result }: Inspection): Pictured[] {
  return [
    ...inputs
      .filter(({ absent }) => !absent)
      .map(({ rows, cols }, input) => {
        const name = input === 0 ? "Input" : "Second input";
        return { subject: { input }, name, rows, cols };
      }),
    ...(result?.factors ?? []).map(({ name, rows, cols }) => {
      return { subject: { factor: name }, name: `Factor ${name}`, rows, cols };
    }),
  ];
}

function idOf(subject: Subject): string {
  return "input" in subject ? `input ${subject.input}` : `factor ${subject.factor}`;
}
