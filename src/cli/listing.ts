import type { MethodDescription, Option } from "../jobs/catalogue/types";
import type { Row } from "./layout";

/** A method's id, with what it is and when to pick it, and then its options. */
export function methodRows(method: MethodDescription): Row[] {
  const { id, title, source, when, accepts, options } = method;
  return [[id, `${title} (${source}). ${when} Takes ${accepts}.`], ...optionRows(options)];
}

export function optionRows(options: readonly Option[] = []): Row[] {
  return options.flatMap((option) => {
    const usual = option.default === undefined ? "" : ` Default: ${option.default}.`;
    return [
      ["", `--set ${option.name}=${valuesOf(option)}`],
      ["", `    ${option.description}${usual}`],
    ];
  });
}

function valuesOf(option: Option): string {
  if (option.type === "choice") return option.choices.join("|");
  return { boolean: "true|false", integer: "N", number: "X", text: "TEXT" }[option.type];
}
