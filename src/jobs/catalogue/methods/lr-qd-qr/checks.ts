/** Inertia counts on the input itself, which bracket the values and show that none was missed. */
import { ProfileRotations } from "../../../../engine/eigen/lr-qd-qr/profile-rotations";
import { Skyline } from "../../../../engine/matrix/skyline";
import { readTridiagonal } from "../../../../engine/reduce/tridiagonal";
import { EPSILON } from "../../../../engine/scalar";
import { convexProfile } from "../../../../engine/structure/outline";
import { check, RATIO_BOUND } from "../../../checks";
import type { Check } from "../../../result";
import { isTridiagonal } from "../../common/hermitian-input";
import { missingValues } from "../../tasks/eig/completeness";
import { scaleSpectrum } from "../../tasks/eig/evidence";
import {
  type Counter,
  inertiaCheck,
  tridiagonalCounter,
  verifyHermitianEig,
} from "../../tasks/eig/hermitian-checks";
import type { Answer, Operand, Problem } from "../../types";
import { arranged, arrangementOf } from "./arrangement";
import { isChased } from "./routes";

/** Each costs two factorizations of the profile. */
const COUNTED_VALUES = 10;

/** For a matrix that is real or tridiagonal. */
export function verifyByCounts(problem: Problem, answer: Answer): Check[] {
  const { a } = problem;
  const checks = verifyHermitianEig(problem, answer);
  const spectrum = scaleSpectrum(a, answer);
  const counter = counterOf(a, spectrum.factor);
  if (!checks.some(({ name }) => name === "inertia")) {
    checks.push(inertiaCheck(problem, spectrum, counter, a.matrix.rows, COUNTED_VALUES));
  }
  if (spectrum.complete) return checks;
  return [...checks, completenessCheck(problem, answer, spectrum.factor, counter)];
}

function counterOf(a: Operand, factor: number): Counter {
  if (isTridiagonal(a.structure)) return tridiagonalCounter(readTridiagonal(a.matrix, factor));
  const ordered = arranged(a, arrangementOf(a, "profile"));
  const skyline = new Skyline(ordered, convexProfile(ordered), factor);
  const rotations = new ProfileRotations(skyline);
  return { norm: skyline.infinityNorm(), countBelow: (x) => rotations.countBelow(x) };
}

function completenessCheck(
  problem: Problem,
  answer: Answer,
  factor: number,
  counter: Counter,
): Check {
  const order = problem.a.matrix.rows;
  const margin = RATIO_BOUND * order * EPSILON * counter.norm + Number.MIN_VALUE * factor;
  const count = (x: number): number =>
    Math.abs(x) <= counter.norm ? counter.countBelow(x) : x < 0 ? 0 : order;
  const missing = missingValues(problem, answer.values.re, factor, (edge, inward) => ({
    below: count(edge + inward * margin),
    edge,
  }));
  return check("completeness", "wanted values that inertia counts find missing", missing, 0);
}

/** For a method that reduces first. Where counting would cost more than that, vectors serve. */
export function verifyReduced(problem: Problem, answer: Answer): Check[] {
  const { a } = problem;
  const countable = isTridiagonal(a.structure) || (a.structure.field === "real" && isChased(a));
  return (countable ? verifyByCounts : verifyHermitianEig)(problem, answer);
}
