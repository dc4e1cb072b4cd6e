import type { Task } from "../../types";
import { verifyTable } from "./checks";
import { interpret } from "./input";
import { NEWTON_PADE, tableOf } from "./table";

export const newtonPadeTask: Task = {
  id: NEWTON_PADE,
  title: "Newton-Padé Table",
  summary: "Every rational interpolant of some data, or Padé approximant of a series, exactly.",
  inputs: ["knots and values, or a series"],
  values: { label: "Divided differences", scale: "linear" },
  options: [
    {
      name: "at",
      type: "text",
      description:
        "Where to follow the approximants' values: by default, midway between the first two distinct knots, or ½ past a lone one.",
    },
  ],
  interpret,
  verify: verifyTable,
  trust(_, answer) {
    const { length } = tableOf(answer).entries;
    const subject = length === 1 ? "the one entry" : `each of the ${length} entries`;
    return `Verified in exact arithmetic: ${subject} satisfies q·f − p = 0 at its knots, with the least degree.`;
  },
};
