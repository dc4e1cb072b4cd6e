import { Random } from "../../src/engine/random";
import { interpret } from "../../src/jobs/catalogue/tasks/newton-pade/input";
import { solve } from "../../src/jobs/solve";

export function padeInput(document: object) {
  return { name: "data", matrix: interpret(document)!, document };
}

export function padeTable(document: object, options = {}) {
  return solve({ task: "newton-pade", method: "qd", options }, [padeInput(document)]);
}

/** The first Taylor coefficients of eᶻ. */
export function exponential(count: number) {
  let factorial = 1n;
  return Array.from({ length: count }, (_, k) => `1/${(factorial *= BigInt(k || 1))}`);
}

/** (z + 2)/(z + 1), spoiled at the knots 5, 6, 8 and 9. */
export const SPOILED = {
  knots: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9],
  values: ["2", "3/2", "4/3", "5/4", "6/5", "13/6", "-6/7", "9/8", "37/9", "21/10"],
};

/** Few distinct values and repeated knots, so that blocks, tails and zeros of f abound. */
export function* degenerateData(count: number) {
  const random = new Random(8);
  for (let trial = 0; trial < count; trial++) {
    const knots = [random.integer(3) - 4];
    while (knots.length < 9) knots.push(knots.at(-1)! + (random.integer(3) < trial % 4 ? 0 : 0.5));
    const usual = random.integer(3);
    const fitting = (at: number) => (knots[at] === knots[at - 1] ? 0 : usual);
    yield {
      knots,
      values: knots.map((_, at) => (random.integer(5) < 3 ? fitting(at) : random.integer(4) - 1)),
    };
  }
}
