/** Eigenvalues of any square matrix, with eigenvectors and sensitivities, from its Schur form. */
import { copy } from "../../kernels/entrywise";
import { Dense } from "../../matrix/dense";
import { clone } from "../../matrix/transfer";
import { type Observer, unobserved } from "../../observer";
import { balance, type Balanced, normalize, reduceBlocks, undoBalancing } from "./decompose";
import { eigenvectorAt, rightEigenvectors, transformEigenvectors } from "./eigenvectors";
import { schurValues } from "./form";
import { hessenbergQr } from "./iteration";
import { measureSensitivity, type Sensitivity } from "./sensitivity";
import { witnessesOf } from "./witnesses";

export interface EigenPlan {
  readonly vectors: boolean;
  readonly sensitivity: boolean;
  /** Whether to find vectors for a few values, as evidence. */
  readonly witnesses: boolean;
  /** Whether balancing may scale as well as permute. */
  readonly scaling: boolean;
}

/** Values come in no order. A real matrix's pairs, and their vectors, are exact conjugates. */
export interface Eigensystem extends Partial<Sensitivity> {
  readonly values: { readonly re: Float64Array; readonly im: Float64Array };
  /** In the heap, complex if any value is, and of no particular length. */
  readonly vectors?: Dense;
  readonly witnesses?: Dense;
  /** Whether balancing scaled the matrix. */
  readonly scaled: boolean;
  /** How many values the permutation exposed on the diagonal. These are exact. */
  readonly isolated: number;
}

/** A, column-major and of finite norm, is overwritten. */
export function eigensystem(
  a: Dense,
  plan: EigenPlan,
  observer: Observer = unobserved,
): Eigensystem {
  observer.stage("balancing");
  const balanced = balance(a, plan.scaling);
  const scaled = balanced.scales !== undefined;
  const diagonal = clone(a.diagonal());
  const factor = normalize(a);
  const needsBasis = plan.vectors || (plan.sensitivity && scaled);
  const valuesOnly = !plan.vectors && !plan.sensitivity;
  const form = { t: a, z: needsBasis ? Dense.identity(a.rows, a.rows, a.field) : undefined };
  const reductions = reduceBlocks(form, balanced.blocks, observer);
  const hessenberg = plan.witnesses ? clone(a) : undefined;
  observer.stage("qr-iteration");
  hessenbergQr(form, { valuesOnly, observer });

  const found = schurValues(a);
  const values = { re: found.re.map((x) => x / factor), im: found.im.map((x) => x / factor) };
  const isolated = balanced.blocks.filter(({ start, end }) => end - start === 1);
  for (const { start } of isolated) {
    [values.re[start], values.im[start]] = [diagonal.re(start), diagonal.im(start)];
  }
  if (hessenberg) observer.stage("inverse-iteration");
  const sample = hessenberg && witnessesOf(hessenberg, reductions, found);
  const witnesses = sample && undoBalancing(sample, "right", balanced);
  if (plan.sensitivity) observer.stage("condition-numbers");
  const sensitivity = plan.sensitivity ? measureSensitivity(form, balanced) : undefined;
  if (plan.vectors) observer.stage("eigenvectors");
  return {
    values,
    vectors: plan.vectors && form.z ? eigenvectorsOf(a, form.z, balanced) : undefined,
    conditionNumbers: sensitivity?.conditionNumbers,
    errorBounds: sensitivity?.errorBounds.map((bound) => bound / factor),
    witnesses,
    scaled,
    isolated: isolated.length,
  };
}

function eigenvectorsOf(t: Dense, z: Dense, balanced: Balanced): Dense {
  const packed = transformEigenvectors(z, rightEigenvectors(t), "right");
  undoBalancing(packed, "right", balanced);
  if (packed.isComplex || schurValues(t).im.every((part) => part === 0)) return packed;
  const vectors = Dense.allocate(packed.rows, packed.cols, "complex");
  for (let j = 0; j < packed.cols; j++) copy(vectors.column(j), eigenvectorAt(packed, t, j));
  return vectors;
}
