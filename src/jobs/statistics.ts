import type { Matrix } from "../engine/matrix/matrix";
import { analyse, type Structure } from "../engine/structure/analyse";
import { type Reordering, reverseCuthillMcKee } from "../engine/structure/cuthill-mckee";
import { type Definiteness, definitenessOf } from "../engine/structure/definiteness";
import { adjacencyGraph, type Components, connectedComponents } from "../engine/structure/graph";
import { structuralRank } from "../engine/structure/matching";
import { countEmpty, outlineOf } from "../engine/structure/outline";
import {
  absoluteSums,
  countDominance,
  largestSum,
  type LineSums,
  type Sums,
} from "../engine/structure/sums";
import { symmetryScores } from "../engine/structure/symmetry";
import type { Fact } from "./result";

export interface Statistic extends Fact {
  /** The heading to show it under. A group's statistics come together. */
  readonly group: string;
  /** A count is shown in full, and a share, from 0 to 1, as a percentage. */
  readonly unit?: "count" | "share";
}

type Row = readonly [name: string, label: string, value: Fact["value"], unit?: Statistic["unit"]];

/**
 * What can be told of a matrix without solving, in time near its number of entries. Figures that
 * do not apply, such as the definiteness of a nonsymmetric matrix, are left out.
 */
export function gatherStatistics(matrix: Matrix, structure = analyse(matrix)): Statistic[] {
  const sums = absoluteSums(matrix);
  const graph = adjacencyGraph(matrix);
  const components = connectedComponents(graph);
  const ordering = reverseCuthillMcKee(matrix, graph);
  const square = matrix.rows === matrix.cols && matrix.rows > 0;
  const finite = structure.nonfinite === 0;
  const diagonal = square && finite ? dominanceRows(sums) : [];
  if (square && finite && structure.hermitian) {
    const found = definitenessOf(matrix, { rowSums: sums.rows, components, ordering });
    diagonal.push(["definiteness", "Definiteness", describeDefiniteness(found)]);
  }
  const groups: Record<string, Row[]> = {
    Pattern: patternRows(matrix, structure, components),
    [finite ? "Norms" : "Norms of the finite entries"]: normRows(structure, sums),
    Symmetry: square ? symmetryRows(matrix, structure) : [],
    "Dominance and definiteness": diagonal,
    "Band and profile": envelopeRows(ordering),
  };
  return Object.entries(groups).flatMap(([group, rows]) =>
    rows.map(([name, label, value, unit]) => ({ group, name, label, value, unit })),
  );
}

function patternRows(matrix: Matrix, { nonzeros }: Structure, { sizes }: Components): Row[] {
  const outline = outlineOf(matrix);
  const graph = matrix.rows === matrix.cols ? "" : " (bipartite)";
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  return [
    ["density", "Density", nonzeros / Math.max(1, matrix.rows * matrix.cols), "share"],
    ["structural-rank", "Structural rank", structuralRank(matrix), "count"],
    ["components", `Connected components${graph}`, sizes.length, "count"],
    ["largest-component", "Largest component", largest, "count"],
    ["empty-rows", "Empty rows", countEmpty(outline.rows), "count"],
    ["empty-columns", "Empty columns", countEmpty(outline.cols), "count"],
  ];
}

function normRows({ frobenius }: Structure, sums: Sums): Row[] {
  return [
    ["norm-1", "1-norm", largestSum(sums.cols)],
    ["norm-infinity", "∞-norm", largestSum(sums.rows)],
    ["norm-frobenius", "Frobenius norm", frobenius],
    ["norm-max", "Largest modulus", sums.largest],
  ];
}

function symmetryRows(matrix: Matrix, structure: Structure): Row[] {
  const scores = symmetryScores(matrix, structure);
  const rows: Row[] = [
    ["pattern-symmetry", "Pattern symmetry", scores.pattern, "share"],
    ["numerical-symmetry", "Numerical symmetry", scores.symmetric, "share"],
  ];
  if (matrix.im) rows.push(["hermitian-symmetry", "Hermitian symmetry", scores.hermitian, "share"]);
  if (structure.nonfinite === 0) rows.push(["skew-part", "Skew part over whole", scores.skewShare]);
  return rows;
}

function dominanceRows(sums: Sums): Row[] {
  return [
    ["row-dominance", "Diagonal dominance by rows", describeDominance(sums.rows)],
    ["column-dominance", "Diagonal dominance by columns", describeDominance(sums.cols)],
  ];
}

function describeDominance(sums: LineSums): string {
  const { strict, weak, none } = countDominance(sums);
  if (none === 0) return weak === 0 ? "strict" : "weak";
  return `no (holds in ${strict + weak} of ${sums.diagonal.length})`;
}

function describeDefiniteness({ kind, sign }: Definiteness): string {
  if (kind === "indefinite" || kind === "unknown") return kind;
  const caveat = kind === "semidefinite" ? ", to rounding" : "";
  return `${sign > 0 ? "positive" : "negative"} ${kind}${caveat}`;
}

function envelopeRows({ before, after }: Reordering): Row[] {
  const bandwidth = Math.max(after.lowerBandwidth, after.upperBandwidth);
  return [
    ["lower-bandwidth", "Lower bandwidth", before.lowerBandwidth, "count"],
    ["upper-bandwidth", "Upper bandwidth", before.upperBandwidth, "count"],
    ["profile", "Profile", before.profile, "count"],
    ["reordered-bandwidth", "Bandwidth after reverse Cuthill–McKee", bandwidth, "count"],
    ["reordered-profile", "Profile after reverse Cuthill–McKee", after.profile, "count"],
  ];
}
