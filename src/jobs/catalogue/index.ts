import { Refusal } from "../failure";
import type { SeriesLabels } from "../result";
import { listIds } from "../wording";
import { accurateFamily } from "./methods/accurate/family";
import { bandFamily } from "./methods/band/family";
import { blockHouseholderFamily } from "./methods/block-householder/family";
import { jacobiFamily } from "./methods/jacobi/family";
import { krylovFamily } from "./methods/krylov/family";
import { lrQdQrFamily } from "./methods/lr-qd-qr/family";
import { nonunitaryFamily } from "./methods/nonunitary/family";
import { sparseSystemsFamily } from "./methods/sparse-systems/family";
import { subspaceFamily } from "./methods/subspace/family";
import { hermitianFamily } from "./tasks/eig/hermitian";
import { nonsymmetricFamily } from "./tasks/eig/nonsymmetric";
import { factorFamily } from "./tasks/factor/family";
import { fromSvdFamily } from "./tasks/from-svd/family";
import { geigFamily } from "./tasks/geig/family";
import { lstsqFamily } from "./tasks/lstsq/family";
import { newtonPadeFamily } from "./tasks/newton-pade/family";
import { polarFamily } from "./tasks/polar/family";
import { procrustesFamily } from "./tasks/procrustes/family";
import { reduceFamily } from "./tasks/reduce/family";
import { rootsFamily } from "./tasks/roots/family";
import { schurFamily } from "./tasks/schur/family";
import { solveFamily } from "./tasks/solve/family";
import { svdFamily } from "./tasks/svd/family";
import type { CatalogueDescription, Family, Method, Task } from "./types";

const families: readonly Family[] = [
  // Among equal bids for `auto`, the earlier entry wins.
  svdFamily,
  hermitianFamily,
  geigFamily,
  accurateFamily,
  jacobiFamily,
  nonsymmetricFamily,
  nonunitaryFamily,
  schurFamily,
  reduceFamily,
  polarFamily,
  factorFamily,
  sparseSystemsFamily,
  solveFamily,
  lrQdQrFamily,
  bandFamily,
  lstsqFamily,
  blockHouseholderFamily,
  fromSvdFamily,
  procrustesFamily,
  newtonPadeFamily,
  krylovFamily,
  subspaceFamily,
  rootsFamily,
];

export const tasks: readonly Task[] = families.flatMap((family) => family.tasks ?? []);
/** Task by task. */
export const methods: readonly Method[] = tasks.flatMap(({ id }) =>
  families.flatMap((family) => family.methods).filter((method) => method.task === id),
);

export const labels: Readonly<Record<string, string>> = Object.fromEntries(
  families.flatMap((family) => Object.entries(family.labels ?? {})),
);
export const seriesLabels: Readonly<Record<string, SeriesLabels>> = Object.fromEntries(
  families.flatMap((family) => Object.entries(family.series ?? {})),
);

export function findTask(id: string): Task {
  const task = tasks.find((candidate) => candidate.id === id);
  if (task) return task;
  throw new Refusal(`There is no task "${id}". The tasks are ${listIds(tasks)}.`);
}

export function methodsOf(task: string): Method[] {
  return methods.filter((method) => method.task === task);
}

/** The catalogue without its functions, fit to print or to post to another thread. */
export function describeCatalogue(): CatalogueDescription {
  return JSON.parse(JSON.stringify({ tasks, methods })) as CatalogueDescription;
}
