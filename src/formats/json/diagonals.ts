import type { Numbers, SparseMatrix } from "../../engine/matrix/matrix";
import { Triplets } from "../../engine/matrix/sparse";
import { checkDimensions } from "../limits";
import { FormatError } from "../source";
import { dataLists, readVector } from "./dense";
import type { Form } from "./form";
import { JsonList, type JsonObject } from "./tree";

/** `{d, e}`: a diagonal and its neighbour. `{dl, d, du}`: a general tridiagonal matrix. */
export const diagonalsForm: Form = (object) => {
  const general = object.list("dl") && object.list("du");
  const keys = general ? ["d", "dl", "du"] : ["d", "e"];
  const flat = keys.every(
    (key) => object.list(key) && !(object.list(key)?.at(0) instanceof JsonList),
  );
  if (!flat || dataLists(object).length > keys.length) return undefined;
  return ({ diagonals = "bidiagonal" }) => {
    const [d, e, upper] = keys.map((key) => readVector(object.get(key), key, object.place));
    if (general) return { matrix: tridiagonal(object, d, e, upper) };
    const stated = ["kind", "type", "uplo"].map((key) => object.get(key) ?? "").join(" ");
    const says = /diag|symm|herm/i.test(stated);
    const symmetric = says ? /tri|symm|herm/i.test(stated) : diagonals === "tridiagonal";
    const lower = /lower|\bl$/i.test(stated);
    const conjugate = /symm/i.test(stated) ? e : { re: e.re, im: e.im?.map((im) => -im) };
    const other = symmetric ? conjugate : undefined;
    const matrix = lower ? tridiagonal(object, d, e, other) : tridiagonal(object, d, other, e);
    const assumed = symmetric
      ? 'symmetric tridiagonal matrix. For a bidiagonal one, add "kind": "bidiagonal".'
      : 'bidiagonal matrix. For a symmetric tridiagonal one, add "kind": "tridiagonal".';
    return { matrix, warnings: says ? [] : [`d and e were read as a ${assumed}`] };
  };
};

function tridiagonal(
  object: JsonObject,
  d: Numbers,
  below?: Numbers,
  above?: Numbers,
): SparseMatrix {
  const order = d.re.length;
  checkDimensions(order, order, object.place);
  const complex = [d, below, above].some((part) => part?.im);
  const triplets = new Triplets(order, order, complex ? "complex" : "real", 3 * order);
  for (const [part, down, right] of [
    [above, 0, 1],
    [d, 0, 0],
    [below, 1, 0],
  ] as const) {
    if (!part) continue;
    const length = Math.max(0, order - down - right);
    // Workspace in LAPACK's style pads the off-diagonal with a last zero.
    const padded = part.re.length === length + 1 && !part.re[length] && !part.im?.[length];
    if (part.re.length !== length && !padded) {
      throw new FormatError(
        `Beside a diagonal of ${order} entries belong ${length}, not ${part.re.length}.`,
        object.place,
      );
    }
    for (let i = 0; i < length; i++) triplets.add(i + down, i + right, part.re[i], part.im?.[i]);
  }
  return triplets.toSparse();
}
