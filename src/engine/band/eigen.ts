/** Eigenvalues of Hermitian bands and banded pencils. Only a full set of vectors takes n² memory. */
import { bisection, type Selection } from "../eigen/hermitian/bisection";
import { solveReduced } from "../eigen/hermitian/decompose";
import type { HermitianEigen } from "../eigen/hermitian/tridiagonal-solver";
import { sampleIndices } from "../eigen/pencil/decompose";
import { estimateOneNorm } from "../factor/norm-estimate";
import { scaleLines } from "../factor/scaling";
import { bandFrom } from "../gallery/assemble";
import { norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { Band } from "../matrix/band";
import type { Dense } from "../matrix/dense";
import { bandSilhouette, type Observer } from "../observer";
import { chaseRoom, chaseToTridiagonal } from "../reduce/hermitian-chase";
import { adoptTridiagonal } from "../reduce/tridiagonal";
import { EPSILON, scaleToward } from "../scalar";
import { crawfordRoom, reduceByCrawford } from "./crawford";
import { bandCholesky, bandCholeskyInverse } from "./factor";
import { toUserOrder } from "./ordering";
import type { BandPencil, ScaledMatrix } from "./pencil";
import { twistedCholesky } from "./twisted";

export interface BandPlan {
  readonly vectors: boolean;
  /** A subset, which comes by bisection and inverse iteration, and always with its vectors. */
  readonly selection?: Selection;
}

export interface PencilBandPlan extends BandPlan {
  readonly twist: number;
  readonly block: number;
}

/** Its `radii` bound each value's error. */
export interface BandPencilEigen extends HermitianEigen {
  /** Without `vectors`: those of the values at `sampleIndices`, as evidence. */
  readonly witnesses?: Dense;
  /** An estimate of ‖B⁻¹‖₁, for the scaled B. */
  readonly inverseSize: number;
}

export function bandEigen(pencil: BandPencil, plan: BandPlan, observer: Observer): HermitianEigen {
  const { a, width } = pencil;
  const band = Band.from(a.matrix, chaseRoom(width), 0, a.factor);
  observer.form("band", bandSilhouette(a.matrix, a.width, a.width));
  const { values, vectors } = solveBand(band, pencil, 1, plan, observer);
  const found = plan.selection ? vectorsOf(pencil, values, observer) : vectors;
  if (found) toUserOrder(found, pencil.ordering);
  return { values, vectors: found };
}

/** Throws `Unsuitable`, with a row in the band's order, if B is not positive definite. */
export function crawfordEigen(
  pencil: BandPencil,
  plan: PencilBandPlan,
  observer: Observer,
): BandPencilEigen {
  const { a, width, field } = pencil;
  const b = pencil.b as ScaledMatrix;
  observer.stage("twisted-factorization");
  const mass = Band.from(b.matrix, b.width, 0, b.factor, field);
  const factor = twistedCholesky(mass, plan.twist);
  const inverseSize =
    bandCholesky(mass) < 0 ? estimateOneNorm(bandCholeskyInverse(mass)) : Infinity;

  const stages = { width, block: plan.block, vectors: plan.vectors && !plan.selection };
  const room = Math.max(crawfordRoom(stages, b.width), chaseRoom(width));
  const stiffness = Band.from(a.matrix, room, 0, a.factor, field);
  const { band, transformBack } = reduceByCrawford(stiffness, factor, stages, observer);
  const kept = band.storage.rowRange(0, width + 1);
  const rescaling = scaleToward(norm(kept));
  scale(kept, rescaling);
  const { values, vectors } = solveBand(band, pencil, rescaling, plan, observer);
  if (vectors) transformBack(vectors);

  const sampled = !plan.vectors && !plan.selection;
  const wanted = sampled
    ? Float64Array.from(sampleIndices(values.length), (i) => values[i])
    : values;
  const found = vectors ?? vectorsOf(pencil, wanted, observer);
  // Inverse iteration saw the pencil itself, so its vectors give back what dividing by S lost.
  const estimates = plan.selection
    ? refined(pencil, found, inverseSize)
    : bounded(pencil, values, inverseSize);
  scaleLines(found, pencil.weights);
  toUserOrder(found, pencil.ordering);
  return { ...estimates, [sampled ? "witnesses" : "vectors"]: found, inverseSize };
}

function refined(pencil: BandPencil, vectors: Dense, inverseSize: number): HermitianEigen {
  const { quotients, residuals } = pencil.rayleighQuotients(vectors);
  return {
    values: quotients.map((value) => value / pencil.factor),
    radii: residuals.map((residual) => (residual * Math.sqrt(inverseSize)) / pencil.factor),
  };
}

function bounded(pencil: BandPencil, values: Float64Array, inverseSize: number): HermitianEigen {
  const unit = (pencil.order * EPSILON * inverseSize) / pencil.factor;
  return { values, radii: values.map((value) => unit * pencil.sizeAt(value * pencil.factor)) };
}

function vectorsOf(pencil: BandPencil, values: Float64Array, observer: Observer): Dense {
  return pencil.vectorsOf(
    values.map((value) => value * pencil.factor),
    observer,
  );
}

/** The user's values, from a band that has `rescaling` times those of the scaled pencil. */
function solveBand(
  band: Band,
  { width, factor }: BandPencil,
  rescaling: number,
  { vectors, selection }: BandPlan,
  observer: Observer,
): HermitianEigen {
  const { entries, field } = band;
  const plan = { vectors: vectors && !selection, solver: selection && bisection(selection) };
  const reduction =
    width > 1
      ? chaseToTridiagonal(band, width, plan.vectors, observer)
      : adoptTridiagonal(
          bandFrom(entries, { lower: 1, upper: 0 }, (i, j) => entries.get(i, j), field),
          1,
        );
  const solve = (): HermitianEigen =>
    solveReduced(reduction, field, factor * rescaling, plan, observer);
  return plan.vectors ? solve() : scoped(solve);
}
