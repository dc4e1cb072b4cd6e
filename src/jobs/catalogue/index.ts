import { Refusal } from "../failure";
import type { SeriesLabels } from "../result";
import type { CatalogueDescription, Family, Method, Task } from "./types";
import { accurateFamily } from "./accurate/family";
import { svdApplications } from "./applications/family";
import { deflatingFamily } from "./deflating/family";
import { bandFamily } from "./band/family";
import { hermitianCore } from "./eig/hermitian";
import { pencilCore } from "./geig/core";
import { nonsymmetricCore } from "./eig/nonsymmetric";
import { jacobi } from "./jacobi/family";
import { obliqueFamily } from "./oblique/family";
import { reduceFamily } from "./reduce/family";
import { schurCore } from "./schur/core";
import { polarFamily } from "./polar/family";
import { factorizations } from "./factor/family";
import { leastSquaresCore } from "./lstsq/core";
import { blockHouseholder, largeSystems } from "./large-systems/family";
import { solveCore } from "./solve/core";
import { procrustes } from "./procrustes/family";
import { polynomialZeros } from "./roots/family";
import { rationalFamily } from "./rational/family";
import { krylovFamily } from "./sparse/krylov";
import { subspaceFamily } from "./subspace/family";
import { svdCore } from "./svd/core";

const families: readonly Family[] = [
  // Among equal bids for `auto`, the earlier entry wins.
  svdCore,
  hermitianCore,
  pencilCore,
  accurateFamily,
  jacobi,
  nonsymmetricCore,
  obliqueFamily,
  schurCore,
  reduceFamily,
  polarFamily,
  factorizations,
  largeSystems,
  solveCore,
  deflatingFamily,
  bandFamily,
  leastSquaresCore,
  blockHouseholder,
  svdApplications,
  procrustes,
  rationalFamily,
  krylovFamily,
  subspaceFamily,
  polynomialZeros,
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

export function listIds(entries: readonly { id: string }[]): string {
  return entries.map((entry) => entry.id).join(", ");
}

/** The catalogue without its functions, fit to print or to post to another thread. */
export function describeCatalogue(): CatalogueDescription {
  return JSON.parse(JSON.stringify({ tasks, methods })) as CatalogueDescription;
}
