import { inBandOrder, orderForBand, toUserOrder } from "../../../../engine/band/ordering";
import { bandQr, upperBandSvd } from "../../../../engine/band/svd";
import { bandBytes } from "../../../../engine/matrix/band";
import { bandSilhouette } from "../../../../engine/observer";
import { scaleToward } from "../../../../engine/scalar";
import { isBidiagonal, restore } from "../../../../engine/svd/decompose";
import { svdAnswer } from "../../tasks/svd/answer";
import type { Method, Problem } from "../../types";
import { type BandCost, bandFacts, spectrumBid } from "./banding";

const COST: BandCost = { narrowness: 24, seconds: [4e-8, 1.3e-9] };

const isSquare = ({ a }: Problem): boolean => a.matrix.rows === a.matrix.cols;

export const svdBand: Method = {
  task: "svd",
  id: "band",
  title: "Band reduction",
  when: "For the values of a square matrix that is a narrow band or can be reordered to one.",
  source: "Lang, 1996",
  accepts: "a square real or complex matrix",
  refuses: (problem) => (isSquare(problem) ? undefined : "the matrix is not square"),
  suits(problem) {
    const { a, vectors } = problem;
    if (vectors || !isSquare(problem) || isBidiagonal(a.structure)) return undefined;
    return spectrumBid(problem, COST, "fastest");
  },
  memory({ a, vectors }) {
    const { rows, field } = a.structure;
    const [{ lower, upper }] = orderForBand(a).widths;
    return bandBytes(rows, 5 * (lower + upper) + 20 + (vectors ? 7 * rows : 0), field);
  },
  run({ a, vectors }, observer) {
    const ordering = orderForBand(a);
    const factor = scaleToward(a.structure.largest);
    observer.stage("qr-factorization");
    const triangle = bandQr(inBandOrder(a.matrix, ordering), ordering.widths[0], factor, {
      vectors,
    });
    observer.form("band", bandSilhouette(a.matrix, 0, triangle.width));
    const found = restore(upperBandSvd(triangle, observer), false, factor);
    for (const side of Object.values(found.vectors ?? {})) toUserOrder(side, ordering);
    return { ...svdAnswer(found), facts: bandFacts(ordering) };
  },
};
