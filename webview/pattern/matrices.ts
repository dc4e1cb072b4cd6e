import type { Field, Shape } from "../../src/engine/matrix/matrix";
import type { Shown } from "../../src/jobs/worker/queries/picture-types";
import { formatCount } from "../chart/format";
import type { Inspection } from "../host/inspection";

/** A matrix that a view can show. */
export interface Pictured extends Shape {
  readonly subject: Shown;
  readonly name: string;
  readonly field: Field;
}

export function idOf({ subject }: Pictured): string {
  return JSON.stringify(subject);
}

export function shapeOf({ rows, cols }: Shape): string {
  return `${formatCount(rows)} × ${formatCount(cols)}`;
}

export function listInputs({ inputs, names }: Inspection): Pictured[] {
  return inputs.flatMap(({ rows, cols, field, absent }, input) => {
    const name = inputs.length > 2 ? names[input] : ["Input", "Second input"][input];
    return absent ? [] : [{ subject: { input }, name, rows, cols, field }];
  });
}

export function listFactors({ result }: Inspection): Pictured[] {
  return (result?.factors ?? []).map((factor) => ({ ...factor, subject: { factor: factor.name } }));
}
