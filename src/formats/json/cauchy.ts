import { fullFrom, square } from "../../engine/gallery/assemble";
import { checkEntries } from "../limits";
import { FormatError } from "../source";
import { readVector } from "./dense";
import type { Form } from "./form";
import { JsonList } from "./tree";

/** Within these bounds neither a sum of two generators nor its reciprocal overflows. */
const [LEAST, MOST] = [1e-300, 1e300];

/** `{"cauchy": x}`: the matrix 1/(xᵢ + xⱼ). Rounding its entries loses its small values, so x is kept. */
export const cauchyForm: Form = (object) => {
  const list = object.list("cauchy");
  if (!list || list.at(0) instanceof JsonList) return undefined;
  return () => {
    const { re: x, im } = readVector(list, "cauchy", object.place);
    const bad = x.findIndex((value, i) => !(value >= LEAST && value <= MOST) || Boolean(im?.[i]));
    if (bad >= 0) {
      throw new FormatError(
        `Generator ${bad + 1} of the Cauchy matrix is ${im?.[bad] ? "complex" : x[bad]}. ` +
          "Each must be a positive number, from 1e-300 to 1e300.",
        list.place,
      );
    }
    checkEntries(x.length ** 2, list.place);
    return { matrix: fullFrom(square(x.length), (i, j) => 1 / (x[i] + x[j])), generators: x };
  };
};
