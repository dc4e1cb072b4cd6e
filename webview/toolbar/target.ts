import type { Request } from "../../src/jobs/request";
import { formatExact } from "../chart/format";

type Target = Request["near"];

/** Reads 2.5, 3i or 1-2i. What is no number becomes NaN, which the worker refuses. */
export function parseTarget(typed: string): Target {
  const text = typed.replace(/\s/g, "").replaceAll("−", "-");
  if (text === "") return undefined;
  if (!/[ij]$/.test(text)) return { re: Number(text), im: 0 };
  // The imaginary part begins at the last sign that is not an exponent's.
  const split = Math.max(0, text.search(/(?<![eE])[+-][\d.]*([eE][+-]?\d+)?[ij]$/));
  const factor = text.slice(split, -1).replace(/^[+-]?$/, "$&1");
  return { re: Number(text.slice(0, split)), im: Number(factor) };
}

export function formatTarget(target: Target): string | undefined {
  return target && formatExact(target.re, target.im);
}
