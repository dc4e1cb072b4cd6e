import { InvalidArgumentError, Option } from "commander";
import type { Complex } from "../engine/scalar";
import { parseEntry } from "../formats/entry";

const BYTES = /^(\d+(?:\.\d+)?) ?([kmgt])(i?)b?$/i;

export function wholeNumber(minimum: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? NaN : Number(text);
    if (Number.isSafeInteger(value) && value >= minimum) return value;
    throw new InvalidArgumentError(`It must be a whole number of at least ${minimum}.`);
  };
}

/** Such as 2, -1.5e-3, 3i or 1-2j. */
export function complexNumber(text: string): Complex {
  // In a file a lone i is a label, but here it can only be the imaginary unit.
  const { re = NaN, im = 0 } =
    parseEntry(text.replace(/^([+-]?)[ij]$/, (_, sign) => `${sign}1i`)) ?? {};
  if (Number.isFinite(re) && Number.isFinite(im)) return { re, im };
  throw new InvalidArgumentError("It must be a real or complex number, such as -2.5 or 1+3i.");
}

/** Such as 500MB, 2G or 1.5GiB. */
export function byteCount(text: string): number {
  const match = BYTES.exec(text);
  if (!match) throw new InvalidArgumentError("It must be a size with a unit, such as 500MB.");
  const [, amount, prefix, binary] = match;
  return Number(amount) * (binary ? 1024 : 1000) ** ("kmgt".indexOf(prefix.toLowerCase()) + 1);
}

function addSetting(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("It must have the form OPTION=VALUE.");
  return { ...earlier, [text.slice(0, equals)]: text.slice(equals + 1) };
}

/** The flags that several commands have. */
export const flags = {
  json: () => new Option("--json", "print JSON"),
  set: () => new Option("--set <option=value>", "set an option; repeatable").argParser(addSetting),
  key: () =>
    new Option("--key <name>", "which matrix of a file that holds several; one per file").argParser(
      (key, earlier: string[] | undefined) => [...(earlier ?? []), key],
    ),
  force: () => new Option("--force", "let --out replace a file"),
};

export interface SharedFlags {
  readonly json?: boolean;
  readonly set?: Record<string, string>;
  readonly key?: string[];
  readonly out?: string;
  readonly force?: boolean;
}
