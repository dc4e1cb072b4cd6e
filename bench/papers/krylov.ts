import { convectionDiffusion, poisson } from "../../src/engine/gallery/operators";
import { withSingularValues } from "../../src/engine/gallery/spectrum";
import { Random } from "../../src/engine/random";
import { figures, type Row, type Topic, verified } from "../support/papers";

const NO_COUNT = "The thesis gives the problem, and no run of this method.";

function grid(): Row {
  const request = { task: "eig", method: "lanczos", k: 6, which: "smallest" } as const;
  const { values, trace } = verified(
    { ...request, options: { transform: "none" } },
    poisson(1024, 2),
  );
  return {
    source: "Bosner, 2006, Example 5.3.2",
    measured: "Six lowest values of the 32 × 32 grid by `lanczos`, from products alone",
    published: "0.0181, 0.0452, 0.0452, 0.0723, 0.0901, 0.0901",
    ours: `${figures(values.re, 3)} in ${trace.counts.products} products`,
    remark: NO_COUNT,
  };
}

function squares(): Row {
  const known = Float64Array.from({ length: 250 }, (_, i) => (250 - i) ** 2 / 100);
  const matrix = withSingularValues({ rows: 1000, cols: 250 }, known, "real", new Random(1));
  const { values, trace } = verified(
    { task: "svd", method: "lanczos", k: 5, options: { tolerance: 1e-12 } },
    matrix,
  );
  const error = Math.max(...values.re.map((value, i) => Math.abs(value / known[i] - 1)));
  return {
    source: "Bosner, 2006, chapter 6",
    measured: "Relative error of the five largest of σᵢ = i²/100, 1000 × 250, by `lanczos`",
    published: "none",
    ours: `${figures(error)} in ${trace.counts.products} products`,
    remark: NO_COUNT,
  };
}

function convection(): Row[] {
  const request = { task: "eig", method: "look-ahead-lanczos", k: 1 };
  const { values, trace, facts } = verified(request, convectionDiffusion(19 ** 3, 3, 0.1));
  const exact = 6 + 6 * Math.sqrt(0.99) * Math.cos(Math.PI / 20);
  const source = "Geist, Howell and Watkins, 1997";
  const subject = "convection-diffusion of order 6859 by `look-ahead-lanczos`";
  return [
    {
      source,
      measured: `Largest value of ${subject}`,
      published: figures(exact, 13),
      ours: `${figures(values.re, 13)} in ${trace.counts.products / 2} steps`,
      remark: "The reference is the closed form.",
    },
    {
      source,
      measured: "Look-ahead blocks in that run",
      published: "at most 4",
      ours: facts?.find(({ name }) => name === "look-aheads")?.value ?? NaN,
    },
  ];
}

export const topic: Topic = {
  title: "Krylov methods",
  rows: () => [grid(), squares(), ...convection()],
};
