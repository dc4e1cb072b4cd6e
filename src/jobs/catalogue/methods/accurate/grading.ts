/** When `auto` takes the accurate path, which costs up to fifteen times the usual one. */
import { GRADED_DECADES } from "../../../wording";
import type { Problem } from "../../types";

/** Up to this value of m·n·min(m, n), the accurate path takes about a second at most. */
const MODEST_WORK = 1.25e8;
/** The same where only some values are wanted, and other methods need far less than that. */
const MODEST_WORK_FOR_SOME = 3e7;
/** A larger matrix must stand to lose most of its smallest values' digits. */
const SEVERE_DECADES = 10;
/** Beyond this the accurate path is too slow to choose unasked, and runs only when named. */
const MOST_WORK = 4e9;

/** Whether grading over so many decades justifies a dense accurate method. */
export function repaysAccuracy(
  { a: { structure }, k, which, near, options }: Problem,
  decades: number,
): boolean {
  const { rows, cols, nonzeros } = structure;
  const work = rows * cols * Math.min(rows, cols);
  const onlyLargest = k !== undefined && which !== "smallest" && near === undefined;
  if (work <= (onlyLargest ? MODEST_WORK_FOR_SOME : MODEST_WORK)) return decades >= GRADED_DECADES;
  if (work > MOST_WORK) return false;
  // A large sparse matrix, or part of a large spectrum, has methods that are faster by far.
  const dense = 10 * nonzeros >= rows * cols;
  return dense && !onlyLargest && options.interval === undefined && decades >= SEVERE_DECADES;
}
