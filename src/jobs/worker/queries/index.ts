import { findTask } from "../../catalogue";
import { survey } from "../../choose";
import { poseProblem } from "../../problem";
import type { Handlers } from "../channel";
import type { Holdings } from "../holdings";
import { patternTile } from "./pattern";
import { answerSpectrumQueries } from "./spectrum";
import type { Queries } from "./types";

export function answerQueries(holdings: Holdings): Handlers<Queries> {
  return {
    ...answerSpectrumQueries(holdings),
    pattern: ({ subject, rows, cols }) => patternTile(holdings.matrix(subject), rows, cols),
    fits: (request) => {
      const task = findTask(request.task);
      const problem = poseProblem(task, request, holdings.inputsOf(task));
      return survey(task, problem, request).map(({ method, obstacle }) => ({
        method: method.id,
        obstacle,
      }));
    },
  };
}
