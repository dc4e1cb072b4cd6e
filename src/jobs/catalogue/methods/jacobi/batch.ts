import { NotConverged } from "../../../../engine/errors";
import {
  type BatchSvd,
  batchSvd,
  CHUNK_ENTRIES,
  valueCount,
} from "../../../../engine/jacobi/batch";
import { availableThreads } from "../../../../engine/kernels/pool";
import type { Matrix } from "../../../../engine/matrix/matrix";
import type { Observer } from "../../../../engine/observer";
import type { BatchMember } from "../../../result";
import { flag } from "../../common/options";
import { membersOf } from "../../tasks/batch-svd/task";
import type { Method, Problem } from "../../types";
import { mostSweepsOf, SWEEPS } from "./sweeps";

function solveAll(members: readonly Matrix[], problem: Problem, observer: Observer): BatchSvd {
  const { block, design, "qr-first": qrFirst } = problem.options;
  const plan = {
    vectors: problem.vectors,
    width: block as number | undefined,
    design: design as number,
    qrFirst: qrFirst as boolean,
    mostSweeps: mostSweepsOf(problem),
  };
  return batchSvd(members, plan, observer);
}

/** A few copies of one chunk, and the factors of the whole batch. */
function memoryFor(members: readonly Matrix[], vectors: boolean): number {
  let [rows, cols, values, entry] = [0, 0, 0, 8];
  for (const member of members) {
    [rows, cols] = [Math.max(rows, member.rows), Math.max(cols, member.cols)];
    values += valueCount(member);
    if (member.im) entry = 16;
  }
  const together = Math.min(members.length, availableThreads());
  const chunk = Math.max(CHUNK_ENTRIES, together * rows * cols);
  return entry * (vectors ? 7 * chunk + (rows + cols) * values : 3 * chunk);
}

const shared = {
  id: "batch-jacobi",
  title: "Batch Jacobi",
  source: "Abdelfattah and Fasi, 2026",
  options: [
    {
      name: "block",
      type: "integer",
      minimum: 1,
      description:
        "The width of a block. By default orders up to 32 go by scalar rotations, and others by blocks of up to 16.",
    },
    {
      name: "design",
      type: "integer",
      default: 4,
      minimum: 1,
      maximum: 4,
      description:
        "1 solves each Gram matrix fully, 2 sweeps it once, 3 also updates by strips of rows, and 4 also stops work on each matrix that has converged.",
    },
    flag(
      "qr-first",
      "Factor each matrix as QR first, which is quicker for very tall or wide ones.",
    ),
    SWEEPS,
  ],
} satisfies Partial<Method>;

/** For one matrix. Given a stack, the job goes to the batch task instead. */
export const singleJacobi: Method = {
  ...shared,
  task: "svd",
  when: "The method of Batch SVD; given a stack, it decomposes every matrix in it.",
  accepts: "any real or complex matrix, or a stack of them",
  advice: "Allow more sweeps, or use block-jacobi.",
  memory: ({ a, vectors }) => memoryFor([a.matrix], vectors),
  run(problem, observer) {
    const { values, factors, sweeps, converged } = solveAll([problem.a.matrix], problem, observer);
    if (!converged[0]) throw new NotConverged(sweeps[0], values.length);
    return { values: { re: values }, factors };
  },
};

export const batchJacobi: Method = {
  ...shared,
  task: "batch-svd",
  when: "Many small matrices at once, dealt whole to the threads.",
  accepts: "real or complex matrices of any shapes",
  suits: () => ({
    merit: "general",
    reason:
      "One-sided Jacobi needs no reduction, so each small matrix stays in one thread's cache.",
  }),
  memory: ({ a, vectors }) => memoryFor(membersOf(a), vectors),
  run(problem, observer) {
    const matrices = membersOf(problem.a);
    const { values, factors, sweeps, converged } = solveAll(matrices, problem, observer);
    let end = 0;
    const members = matrices.map((matrix, at): BatchMember => {
      const [first, count] = [end, valueCount(matrix)];
      end += count;
      const condition = values[first] / values[end - 1];
      return {
        name: problem.a.stackNames?.[at],
        rows: matrix.rows,
        cols: matrix.cols,
        first,
        count,
        sweeps: sweeps[at],
        converged: converged[at] === 1,
        condition: count > 0 && Number.isFinite(condition) ? condition : null,
      };
    });
    const stuck = members.filter((member) => !member.converged).length;
    return {
      values: { re: values },
      factors,
      extra: { members },
      converged: stuck === 0,
      warnings:
        stuck > 0 ? [`${stuck} of the ${members.length} matrices reached the cap on sweeps.`] : [],
    };
  },
};
