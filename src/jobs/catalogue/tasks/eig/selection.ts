/** Which eigenvalues were asked for: those in an interval, and of those, k at an end or near a target. */
import { DEFAULT_FLOOR, type Selection } from "../../../../engine/eigen/hermitian/bisection";
import { hypot } from "../../../../engine/scalar";
import { Refusal } from "../../../failure";
import { parseNumberList } from "../../../options";
import { keepSubset, keepValues } from "../../../subset";
import type { Answer, Option, Problem } from "../../types";

export const intervalOption: Option = {
  name: "interval",
  type: "text",
  description: "Keep only the values whose real parts lie between two numbers, such as 0,2.5.",
};

export const floorOption: Option = {
  name: "floor",
  type: "number",
  default: DEFAULT_FLOOR,
  minimum: 0,
  maximum: Number.EPSILON,
  description: "Stop halving at this width, relative to the norm; 0 goes on to the last bit.",
};

/** Refuses one that is malformed. */
export function intervalOf({ options }: Problem): [number, number] | undefined {
  if (options.interval === undefined) return undefined;
  const text = String(options.interval);
  const ends = parseNumberList("interval", text);
  if (ends.length === 2 && ends[0] <= ends[1]) return [ends[0], ends[1]];
  throw new Refusal(`The option interval must be two numbers, the smaller first, not "${text}".`);
}

/** For a real spectrum, to which the nearest values are those nearest the target's real part. */
export function selectionOf(problem: Problem): Selection {
  const { k, which, near, options } = problem;
  const floor = options.floor as number | undefined;
  return { k, which, near: near?.re, interval: intervalOf(problem), floor };
}

/** Ranks the values algebraically, or else by modulus. */
export function keepSelected(problem: Problem, answer: Answer, algebraic: boolean): Answer {
  const inside = keepInterval(problem, answer);
  const { re, im } = inside.values;
  const size = (i: number): number => (algebraic ? re[i] : hypot(re[i], im?.[i] ?? 0));
  return keepSubset(inside, problem, size, ["V"]);
}

function keepInterval(problem: Problem, answer: Answer): Answer {
  const interval = intervalOf(problem);
  if (!interval) return answer;
  const { re } = answer.values;
  const kept = Array.from(re.keys()).filter((i) => re[i] >= interval[0] && re[i] <= interval[1]);
  return keepValues(answer, kept, ["V"]);
}

/** Whether so few values are wanted that finding them one by one beats finding them all. */
export function isFewValues({ a, k, options }: Problem): boolean {
  return k === undefined ? options.interval !== undefined : 8 * k <= a.matrix.rows;
}
