/** Inertia counts on the input itself, which bracket the values and show that none was missed. */
import { Harvest, scaleSelection } from "../../../../engine/eigen/lr-qd-qr/harvest";
import { ProfileRotations } from "../../../../engine/eigen/lr-qd-qr/profile-rotations";
import { Skyline } from "../../../../engine/matrix/skyline";
import { readTridiagonal } from "../../../../engine/reduce/tridiagonal";
import { EPSILON } from "../../../../engine/scalar";
import { convexProfile } from "../../../../engine/structure/outline";
import { check, RATIO_BOUND } from "../../../checks";
import type { Check } from "../../../result";
import { type ScaledSpectrum, scaleSpectrum } from "../../tasks/eig/evidence";
import {
  type Counter,
  inertiaCheck,
  tridiagonalCounter,
  verifyHermitianEig,
} from "../../tasks/eig/hermitian-checks";
import { isTridiagonal } from "../../common/hermitian-input";
import { selectionOf } from "../../tasks/eig/selection";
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
  return spectrum.complete ? checks : [...checks, completenessCheck(problem, spectrum, counter)];
}

function counterOf(a: Operand, factor: number): Counter {
  if (isTridiagonal(a.structure)) return tridiagonalCounter(readTridiagonal(a.matrix, factor));
  const ordered = arranged(a, arrangementOf(a, "profile"));
  const skyline = new Skyline(ordered, convexProfile(ordered), factor);
  const rotations = new ProfileRotations(skyline);
  return { norm: skyline.infinityNorm(), countBelow: (x) => rotations.countBelow(x) };
}

/** The range in which a value would have been wanted may hold no more than the answer has there. */
function completenessCheck(problem: Problem, spectrum: ScaledSpectrum, counter: Counter): Check {
  const { matrix, factor, values } = spectrum;
  const harvest = new Harvest(scaleSelection(selectionOf(problem), factor), matrix.rows);
  values.re.forEach((value) => harvest.add(value));
  const [low, high] = harvest.window();
  const margin = RATIO_BOUND * matrix.rows * EPSILON * counter.norm + Number.MIN_VALUE * factor;
  const count = (x: number): number =>
    Math.abs(x) <= counter.norm ? counter.countBelow(x) : x < 0 ? 0 : matrix.rows;
  const held = low + margin < high - margin ? count(high - margin) - count(low + margin) : 0;
  const missed = held - values.re.filter((value) => low < value && value < high).length;
  return check(
    "completeness",
    "wanted values that inertia counts find missing",
    Math.max(0, missed),
    0,
  );
}

/** For a method that reduces first. Where counting would cost more than that, vectors serve. */
export function verifyReduced(problem: Problem, answer: Answer): Check[] {
  const { a } = problem;
  const countable = isTridiagonal(a.structure) || (a.structure.field === "real" && isChased(a));
  return (countable ? verifyByCounts : verifyHermitianEig)(problem, answer);
}
