import type { Family } from "../../types";
import { lstsqBlockHouseholder } from "./lstsq";
import { svdBlockHouseholder } from "./svd";

const BASIS = "Rows reduced";

export const blockHouseholderFamily: Family = {
  methods: [svdBlockHouseholder, lstsqBlockHouseholder],
  labels: { "sparse-band": "Reduction to a band" },
  series: {
    "band-values": { title: "Leading values", step: BASIS, value: "Singular value", scale: "log" },
    "band-residuals": { title: "Residuals", step: BASIS, value: "‖Av − σu‖", scale: "log" },
    "band-error": { title: "Error at rank N", step: BASIS, value: "Frobenius norm", scale: "log" },
    "band-least-squares": {
      title: "Residuals",
      step: BASIS,
      value: "Relative size",
      scale: "log",
      legend: ["‖r‖ / ‖b‖", "‖Aᴴr‖ / (‖A‖ ‖r‖)"],
    },
  },
};
