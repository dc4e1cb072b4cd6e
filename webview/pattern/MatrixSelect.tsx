import type { VNode } from "preact";
import { Select } from "../controls/controls";
import { useRemembered } from "../host/remembered";
import { idOf, type Pictured } from "./matrices";

/** The matrix chosen from a list, and a select for it if there is a choice. */
export function useMatrixSelect(
  label: string,
  matrices: readonly Pictured[],
): [Pictured | undefined, VNode | undefined] {
  const [chosen, choose] = useRemembered(label, "");
  const matrix = matrices.find((each) => idOf(each) === chosen) ?? matrices.at(0);
  if (!matrix) return [undefined, undefined];
  if (matrices.length === 1) {
    const caption = <span class="only-matrix muted">{matrix.name}</span>;
    return [matrix, "input" in matrix.subject ? undefined : caption];
  }
  const choices = matrices.map((each) => ({
    value: idOf(each),
    label: "factor" in each.subject ? `Factor ${each.name}` : each.name,
  }));
  return [
    matrix,
    <Select label={label} value={idOf(matrix)} choices={choices} onChange={choose} />,
  ];
}
