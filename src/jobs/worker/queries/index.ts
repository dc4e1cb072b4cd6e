import { findTask } from "../../catalogue";
import { survey } from "../../choose";
import { poseProblem } from "../../problem";
import type { Handlers } from "../link/channel";
import type { Derivations } from "../keeper/derivations";
import type { Holdings } from "../keeper/holdings";
import { differences } from "./differences";
import { answerSpectrumQueries } from "./spectrum";
import { answerPictureQueries } from "./pictures";
import { answerRationalQueries } from "./rational";
import type { Queries } from "./types";

export function answerQueries(holdings: Holdings, derived: Derivations): Handlers<Queries> {
  return {
    ...answerSpectrumQueries(holdings),
    ...answerPictureQueries(derived),
    ...answerRationalQueries(holdings),
    differences: (ids) => {
      const { result, rivals } = holdings.computed;
      return ids.map((id) => differences(result, rivals.find((rival) => rival.id === id)?.result));
    },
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
