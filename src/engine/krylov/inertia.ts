/** Sylvester's law of inertia as the proof that a list of eigenvalues misses none. */
import type { HermitianPencil } from "./pencil";

/**
 * How far the count of eigenvalues that beat the worst one found differs from the count in the list.
 * Each value is within margin / 2 of an eigenvalue, so the cut keeps clear of them all by `margin`.
 */
export function miscount(
  pencil: HermitianPencil,
  values: Float64Array,
  target: "largest" | "smallest" | number,
  margin: number,
): number {
  const distance = (value: number): number => {
    if (typeof target === "number") return Math.abs(value - target);
    return target === "smallest" ? value : -value;
  };
  const distances = values.map(distance).sort();
  let inside = distances.length - 1;
  while (inside > 0 && distances[inside] - distances[inside - 1] < 2 * margin) inside--;
  const cut = distances[inside] - margin;
  return Math.abs(countWithin(pencil, target, cut) - inside);
}

function countWithin(
  pencil: HermitianPencil,
  target: "largest" | "smallest" | number,
  cut: number,
): number {
  if (target === "smallest") return pencil.countAround(cut).below;
  if (target === "largest") return pencil.countAround(-cut).above;
  if (cut <= 0) return 0;
  return pencil.countAround(target + cut).below - pencil.countAround(target - cut).below;
}
