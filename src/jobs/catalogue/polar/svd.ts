import { hermitianEigen } from "../../../engine/eigen/hermitian/decompose";
import { padeIteration } from "../../../engine/polar/gram-iterations";
import { restore } from "../../../engine/svd/decompose";
import { svdFromPolar } from "../../../engine/svd/through-polar";
import { svdAnswer } from "../svd/answer";
import type { Method } from "../types";
import { factorOperand } from "./methods";
import { iterationMemory, singularityWarnings, TERMS } from "./shared";

export const svdByPolar: Method = {
  task: "svd",
  id: "polar",
  title: "Through the polar decomposition",
  when: "Made of products and Cholesky inversions; at its best on a nearly orthogonal matrix.",
  source: "Papadimitriou, 1993",
  accepts: "any real or complex matrix",
  options: [TERMS],
  memory: iterationMemory,
  run({ a, vectors, options }, observer) {
    const iteration = padeIteration(Number(options.terms));
    const { polar, flipped, factor } = factorOperand(a, iteration, observer);
    const svd = svdFromPolar(polar, hermitianEigen(polar.h, { vectors }, observer));
    return { ...svdAnswer(restore(svd, flipped, factor)), warnings: singularityWarnings(polar) };
  },
};
