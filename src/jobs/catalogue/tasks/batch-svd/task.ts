import { scoped } from "../../../../engine/kernels/heap";
import { type FullMatrix, type Matrix, zeroMatrix } from "../../../../engine/matrix/matrix";
import { analyse } from "../../../../engine/structure/analyse";
import { check } from "../../../checks";
import type { BatchMember, Check, Fact } from "../../../result";
import { verifySvd } from "../svd/checks";
import type { Answer, Operand, Problem, Task } from "../../types";

export function membersOf({ matrix, stack }: Operand): readonly Matrix[] {
  return stack ?? [matrix];
}

function listedIn(answer: Answer): readonly BatchMember[] {
  return answer.extra?.members as BatchMember[];
}

/** What the checks found for each matrix of a list, kept until the answer is presented. */
const verdicts = new WeakMap<object, Pick<BatchMember, "residual" | "passed">[]>();

/** Every matrix gets the checks of a single SVD. Each check is reported at its worst. */
function verifyBatch(problem: Problem, answer: Answer): Check[] {
  const listed = listedIn(answer);
  const worst = new Map<string, { check: Check; at: number }>();
  const found = membersOf(problem.a).map((matrix, at) => {
    const a = { name: "", matrix, structure: analyse(matrix) };
    const checks = scoped(() => verifySvd({ ...problem, a }, partOf(answer, listed[at])));
    for (const check of checks) {
      const held = worst.get(check.name)?.check.value ?? -Infinity;
      if (check.value > held || Number.isNaN(check.value)) worst.set(check.name, { check, at });
    }
    return { residual: checks[0].value, passed: checks.every(({ passed }) => passed) };
  });
  verdicts.set(listed, found);
  const failed = found.filter(({ passed }) => !passed).length;
  const place = (at: number): string => listed[at].name ?? `matrix ${at + 1}`;
  return [
    ...[...worst.values()].map(({ check, at }) =>
      check.value === 0
        ? check
        : { ...check, measures: `${check.measures}, worst in ${place(at)}` },
    ),
    check("every-matrix", `matrices of the ${found.length} that fail a check`, failed, 0),
  ];
}

function partOf({ values, factors }: Answer, { rows, cols, first, count }: BatchMember): Answer {
  const corner = (all: Matrix, height: number): FullMatrix => {
    const part = zeroMatrix(height, count, all.im ? "complex" : "real");
    for (let j = 0; j < count; j++) {
      const from = (first + j) * all.rows;
      part.re.set(all.re.subarray(from, from + height), j * height);
      if (all.im) part.im?.set(all.im.subarray(from, from + height), j * height);
    }
    return part;
  };
  return {
    values: { re: values.re.subarray(first, first + count) },
    factors: factors && { U: corner(factors.U, rows), V: corner(factors.V, cols) },
  };
}

function factsOf(members: readonly BatchMember[]): Fact[] {
  const sweeps = Int32Array.from(members, (member) => member.sweeps).sort();
  const [fewest, most] = [sweeps[0], sweeps[sweeps.length - 1]];
  const condition = members.reduce(
    (worst, { count, condition }) => (count > 0 ? Math.max(worst, condition ?? Infinity) : worst),
    1,
  );
  return [
    { name: "matrices", label: "Matrices", value: members.length },
    { name: "sweeps", label: "Sweeps", value: fewest === most ? most : `${fewest} to ${most}` },
    {
      name: "worst-condition",
      label: "Worst condition number",
      value: condition < Infinity ? condition : "∞",
    },
  ];
}

export const batchSvdTask: Task = {
  id: "batch-svd",
  title: "Batch SVD",
  summary: "The singular value decompositions of a stack of matrices, or of several files.",
  inputs: ["stack of matrices"],
  batchOf: "svd",
  values: { label: "Singular values", scale: "log" },
  verify: verifyBatch,

  present(_problem, answer) {
    const found = verdicts.get(listedIn(answer));
    const members = listedIn(answer).map((member, at) => Object.assign(member, found?.[at]));
    return { ...answer, facts: factsOf(members) };
  },

  trust(_problem, answer) {
    const { length } = listedIn(answer);
    const evidence = answer.factors
      ? "the factors are orthonormal and reproduce it to rounding error"
      : "the values agree with its norms to rounding error";
    return `Verified: for ${length === 1 ? "the one matrix" : `each of the ${length} matrices`}, ${evidence}.`;
  },
};
