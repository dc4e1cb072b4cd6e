/** Eigenvalues of any square matrix, with eigenvectors and sensitivities, from its Schur form. */
import { copy, norm, scale } from "../../kernels/entrywise";
import { scoped } from "../../kernels/heap";
import { Dense } from "../../matrix/dense";
import { clone } from "../../matrix/transfer";
import { type Observer, unobserved } from "../../observer";
import { balance, type Balanced, normalize, restoreRows, triangularizeBlocks } from "./decompose";
import {
  eigenvectorAt,
  leftEigenvectors,
  rightEigenvectors,
  transformEigenvectors,
} from "./eigenvectors";
import { diagonalBlock, type SchurForm, schurValues } from "./form";
import { conditionNumbers, conditionNumbersOf, errorBounds } from "./sensitivity";

export interface EigenPlan {
  readonly vectors: boolean;
  readonly sensitivity: boolean;
  /** Whether balancing may scale as well as permute. */
  readonly scaling: boolean;
}

interface Sensitivity {
  /** With respect to A itself. */
  readonly conditionNumbers: Float64Array;
  /** From the balanced diagonal block that a value belongs to, which is all that it depends on. */
  readonly errorBounds: Float64Array;
}

/** Values come in no order. A real matrix's pairs, and their vectors, are exact conjugates. */
export interface Eigensystem extends Partial<Sensitivity> {
  readonly values: { readonly re: Float64Array; readonly im: Float64Array };
  /** In the heap, complex if any value is, and of no particular length. */
  readonly vectors?: Dense;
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
  triangularizeBlocks(form, balanced.blocks, { valuesOnly, observer });

  const found = schurValues(a);
  const values = { re: found.re.map((x) => x / factor), im: found.im.map((x) => x / factor) };
  const isolated = balanced.blocks.filter(({ start, end }) => end - start === 1);
  for (const { start } of isolated) {
    [values.re[start], values.im[start]] = [diagonal.re(start), diagonal.im(start)];
  }
  const summary = { values, scaled, isolated: isolated.length };
  if (valuesOnly) return summary;

  observer.stage(plan.vectors ? "eigenvectors" : "condition-numbers");
  const right = rightEigenvectors(a);
  const packed = form.z && undoBalancing(form.z, right, "right", balanced);
  let sensitivity: Sensitivity | undefined;
  if (plan.sensitivity) {
    if (plan.vectors) observer.stage("condition-numbers");
    sensitivity = scoped(() => measureSensitivity(form, right, packed, balanced));
    sensitivity.errorBounds.forEach((bound, j, bounds) => (bounds[j] = bound / factor));
  }
  const vectors = plan.vectors && packed ? unpack(packed, a, found.im) : undefined;
  return { ...summary, ...sensitivity, vectors };
}

/** Allocates P·D·Z·X for right vectors, or P·D⁻¹·Z·X for left ones. */
function undoBalancing(z: Dense, x: Dense, side: "left" | "right", balanced: Balanced): Dense {
  const result = transformEigenvectors(z, x, side);
  balanced.scales?.forEach((size, i) => scale(result.row(i), side === "right" ? size : 1 / size));
  restoreRows(result, balanced.order);
  return result;
}

/** `right` holds T's vectors, and `restored` the same in A's coordinates. */
function measureSensitivity(
  { t, z }: SchurForm,
  right: Dense,
  restored: Dense | undefined,
  balanced: Balanced,
): Sensitivity {
  const left = leftEigenvectors(t);
  const conditions = conditionNumbers(t, right, left);
  const bounds = new Float64Array(t.rows);
  for (const range of balanced.blocks.filter(({ start, end }) => end - start > 1)) {
    const block = diagonalBlock(t, range);
    const within = block.rows === t.rows ? conditions : conditionNumbersOf(block);
    bounds.set(errorBounds(block, within), range.start);
  }
  if (balanced.scales && z && restored) {
    // Scaling keeps yᴴx, but not the lengths of x and y.
    const restoredLeft = undoBalancing(z, left, "left", balanced);
    conditions.forEach((condition, j) => {
      const [x, y] = [restored, restoredLeft].map((side) => norm(eigenvectorAt(side, t, j)));
      conditions[j] = Math.max(1, condition * x * y);
    });
  }
  return { conditionNumbers: conditions, errorBounds: bounds };
}

function unpack(packed: Dense, t: Dense, imaginaryParts: Float64Array): Dense {
  if (packed.isComplex || imaginaryParts.every((part) => part === 0)) return packed;
  const vectors = Dense.allocate(packed.rows, packed.cols, "complex");
  for (let j = 0; j < packed.cols; j++) copy(vectors.column(j), eigenvectorAt(packed, t, j));
  return vectors;
}
