import { gsvdCrawford } from "./gsvd";
import { gsvdTask } from "../../tasks/gsvd/task";
import type { Family } from "../../types";
import { eigBand, geigCrawford } from "./eigen";
import { solveBand, solveSeparator } from "./solve";
import { svdBand } from "./svd";

export const bandFamily: Family = {
  tasks: [gsvdTask],
  methods: [eigBand, geigCrawford, svdBand, gsvdCrawford, solveBand, solveSeparator],
  labels: {
    "twisted-factorization": "Twisted factorization",
    "twisted-factor": "Twisted factor of B",
    "crawford-reduction": "Crawford's reduction",
    "crawford-band": "Crawford's band",
    partitions: "Partitions",
    "interior-elimination": "Elimination of the interiors",
    "reduced-system": "Reduced system",
  },
  series: {
    "crawford-chase": {
      title: "Crawford's reduction",
      step: "Inversion step",
      value: "Chase steps",
      scale: "linear",
    },
    "crawford-factorizations": {
      title: "Crawford's reduction",
      step: "Inversion step",
      value: "QR and LQ factorizations",
      scale: "linear",
    },
    "cyclic-reduction": {
      title: "Cyclic reduction",
      step: "Level",
      value: "Largest off-diagonal block, relative",
      scale: "log",
    },
  },
};
