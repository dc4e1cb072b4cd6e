/** The order of rows and columns in which a Hermitian matrix takes the least band or profile. */
import { reorderingOf } from "../../../../engine/band/ordering";
import type { Matrix } from "../../../../engine/matrix/matrix";
import { profileSize } from "../../../../engine/matrix/skyline";
import type { Structure } from "../../../../engine/structure/analyse";
import { adjacencyGraph, connectedComponents } from "../../../../engine/structure/graph";
import { convexProfile } from "../../../../engine/structure/outline";
import { type Ordering, permute } from "../../../../engine/structure/permute";
import type { Fact } from "../../../result";
import { orderingFact } from "../../common/answers";
import type { Operand } from "../../types";

export type Storage = "band" | "profile";

export interface Arrangement {
  /** Absent if the given order is as good. */
  readonly ordering?: Ordering;
  /** The half-bandwidth. */
  readonly width: number;
  /** The entries of the convex profile, in both triangles. */
  readonly size: number;
}

interface Candidates {
  readonly given: Arrangement;
  readonly other?: Arrangement;
  /** The other is preferred up to this multiple of the given one's storage. */
  readonly bias: number;
}

const candidates = new WeakMap<Structure, Candidates>();

export function arrangementOf(operand: Operand, storage: Storage): Arrangement {
  const known = candidates.get(operand.structure) ?? survey(operand);
  candidates.set(operand.structure, known);
  const { given, other, bias } = known;
  const cost = storage === "band" ? "width" : "size";
  return other && other[cost] < bias * given[cost] ? other : given;
}

export function arranged({ matrix }: Operand, { ordering }: Arrangement): Matrix {
  return ordering ? permute(matrix, ordering) : matrix;
}

export function arrangementFacts({ ordering, width, size }: Arrangement): Fact[] {
  return [
    orderingFact(ordering !== undefined),
    { name: "half-bandwidth", label: "Half-bandwidth", value: width },
    { name: "convex-profile", label: "Entries in the convex profile", value: size },
  ];
}

function survey({ matrix, structure, factored }: Operand): Candidates {
  const given = measure(matrix);
  if (factored || given.width <= 1 || structure.nonzeros > matrix.rows ** 2 / 2) {
    return { given, bias: 1 };
  }
  // Components that are interleaved hold back each other's shifts, so parting them is worth some room.
  const bias = connectedComponents(adjacencyGraph(matrix)).sizes.length > 1 ? 1.5 : 1;
  return { given, other: measure(matrix, reorderingOf({ matrix, structure })), bias };
}

function measure(matrix: Matrix, ordering?: Ordering): Arrangement {
  const first = convexProfile(matrix, ordering);
  const width = first.reduce((most, col, row) => Math.max(most, row - col), 0);
  return { ordering, width, size: profileSize(first) };
}
