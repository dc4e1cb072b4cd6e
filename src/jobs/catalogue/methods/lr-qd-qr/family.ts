import type { Family } from "../../types";
import { lr, lrCholesky, parallelQr, profileQr } from "./methods";
import { qd } from "./qd";

export const lrQdQrFamily: Family = {
  methods: [lr, lrCholesky, qd, parallelQr, profileQr],
  labels: {
    lr: "Modified LR",
    "lr-cholesky": "Cholesky LR",
    qd: "qd algorithm",
    "parallel-qr": "Parallel QR",
    "profile-qr": "QR on the profile",
    profile: "Convex profile",
    "profile-quarter": "25% done",
    "profile-half": "50% done",
    "profile-three-quarters": "75% done",
    "profile-final": "At the end",
  },
  series: {
    "total-shift": {
      title: "Total shift",
      step: "Step",
      value: "Total shift, in the scaled matrix",
      scale: "linear",
    },
    "lr-step": {
      title: "LR iteration",
      step: "Step",
      value: "Last row off the diagonal, relative",
      scale: "log",
    },
    "qd-step": {
      title: "qd algorithm",
      step: "Step",
      value: "Size, in the scaled row",
      scale: "log",
      legend: ["Last e", "Bound on the least value"],
    },
    "parallel-sweep": {
      title: "Parallel QR",
      step: "Sweep",
      value: "Relative size",
      scale: "log",
      legend: ["Last off-diagonal", "Mismatch between blocks"],
    },
    "profile-size": {
      title: "Shrinking profile",
      step: "Cycle",
      value: "Entries in the profile",
      scale: "linear",
    },
    "profile-last-row": {
      title: "Last row",
      step: "Cycle",
      value: "Last row off the diagonal, relative",
      scale: "log",
    },
    "profile-cycle": {
      title: "QR on the profile",
      step: "Cycle",
      value: "Values found",
      scale: "linear",
    },
  },
};
