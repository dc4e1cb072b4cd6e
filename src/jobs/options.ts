import type { Option } from "./catalogue/types";
import { Refusal } from "./failure";
import type { OptionValue } from "./request";

type Values = Readonly<Record<string, OptionValue>>;

/** The values of the `declared` options: those given, checked and converted, or else defaults. */
export function resolveOptions(declared: readonly Option[], given: Values): Values {
  const resolved: Record<string, OptionValue> = {};
  for (const option of declared) {
    const value = Object.hasOwn(given, option.name)
      ? convert(option, given[option.name])
      : option.default;
    if (value !== undefined) resolved[option.name] = value;
  }
  return resolved;
}

export function refuseUnknownOptions(declared: readonly Option[], given: Values, of: string): void {
  const names = [...new Set(declared.map((option) => option.name))];
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown === undefined) return;
  const known = names.length > 0 ? `Its options are ${names.join(", ")}.` : "It has none.";
  throw new Refusal(`"${unknown}" is not an option of ${of}. ${known}`);
}

/** The numbers in a text option, separated by commas or spaces. */
export function parseNumberList(name: string, text: string): number[] {
  const numbers = (text.match(/[^\s,]+/g) ?? []).map(Number);
  if (numbers.length > 0 && numbers.every(Number.isFinite)) return numbers;
  throw new Refusal(`The option ${name} must be numbers with commas between, not "${text}".`);
}

function convert(option: Option, value: OptionValue): OptionValue {
  const text = String(value).trim();
  const refusal = (expected: string): Refusal =>
    new Refusal(`The option ${option.name} must be ${expected}, not "${text}".`);
  switch (option.type) {
    case "text":
      return text;
    case "boolean":
      if (/^(true|yes|on|1)$/i.test(text)) return true;
      if (/^(false|no|off|0)$/i.test(text)) return false;
      throw refusal("true or false");
    case "choice":
      if (option.choices.includes(text)) return text;
      throw refusal(`one of ${option.choices.join(", ")}`);
    default: {
      const number = text === "" ? NaN : Number(text);
      const { minimum = -Infinity, maximum = Infinity } = option;
      if (!Number.isFinite(number)) throw refusal("a number");
      if (option.type === "integer" && !Number.isInteger(number)) throw refusal("a whole number");
      if (number < minimum) throw refusal(`at least ${minimum}`);
      if (number > maximum) throw refusal(`at most ${maximum}`);
      return number;
    }
  }
}
