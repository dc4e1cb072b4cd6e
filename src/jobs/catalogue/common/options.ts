/** Shorthands that declare options. */

import type { Option } from "../types";

export function choice(name: string, description: string, choices: readonly string[]): Option {
  return { name, type: "choice", default: choices[0], choices, description };
}

export function flag(name: string, description: string, byDefault = false): Option {
  return { name, type: "boolean", default: byDefault, description };
}
