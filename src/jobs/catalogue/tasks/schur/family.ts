import { schur } from "../../../../engine/eigen/schur/decompose";
import { eigenvalueAt, type SchurForm, schurValues } from "../../../../engine/eigen/schur/form";
import { reorderSchur } from "../../../../engine/eigen/schur/reorder";
import { toComplexSchur } from "../../../../engine/eigen/schur/two-by-two";
import { toMatrix } from "../../../../engine/matrix/transfer";
import { type Complex, divide, modulus } from "../../../../engine/scalar";
import { denseMemory } from "../../common/memory";
import type { Answer, Family, Method } from "../../types";
import { hessenbergQrEntry, loadSquare } from "./hessenberg-qr";
import { schurTask } from "./task";

type Region = (value: Complex) => boolean;

const REGIONS: Readonly<Record<string, Region | undefined>> = {
  left: (value) => value.re < 0,
  right: (value) => value.re > 0,
  inside: (value) => modulus(value) < 1,
  outside: (value) => modulus(value) > 1,
};

const hessenbergQr: Method = {
  ...hessenbergQrEntry,
  task: "schur",
  when: "The standard, backward stable way to the Schur form.",
  suits: () => ({ merit: "general", reason: "Hessenberg QR is stable for any square matrix." }),
  memory: ({ a }) => denseMemory(a, 6),
  run({ a: operand, options }, observer) {
    const { a, factor } = loadSquare(operand);
    let form = schur(a, observer);
    const region = REGIONS[options.first as string];
    if (region) observer.stage("reordering");
    const ordering = region && bringFirst(form, (value) => region(divide(value, factor)));
    if (options.form === "complex" && !a.isComplex) form = toComplexSchur(form);
    const { re, im } = schurValues(form.t);
    const [real, imaginary] = [re, im].map((parts) => parts.map((part) => part / factor));
    return {
      values: im.some((part) => part !== 0) ? { re: real, im: imaginary } : { re: real },
      factors: { Q: toMatrix(form.z), T: toMatrix(form.t, 1 / factor) },
      ...ordering,
    };
  },
};

function bringFirst(form: SchurForm, region: Region): Pick<Answer, "facts" | "warnings"> {
  const wanted = Array.from({ length: form.t.rows }, (_, i) => region(eigenvalueAt(form.t, i)));
  const leading = reorderSchur(form, (i) => wanted[i]);
  const strays = leading - wanted.filter(Boolean).length;
  const warning = `Values outside the region that stay among the first, as too close to those in it to be moved stably: ${strays}.`;
  return {
    facts: [{ name: "leading", label: "Values put first", value: leading }],
    warnings: strays > 0 ? [warning] : [],
  };
}

export const schurFamily: Family = {
  tasks: [schurTask],
  methods: [hessenbergQr],
  labels: { reordering: "Reordering" },
};
