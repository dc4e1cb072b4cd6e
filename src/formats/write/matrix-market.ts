import { fieldOf, type Matrix } from "../../engine/matrix/matrix";
import { columnIndices } from "../../engine/matrix/sparse";
import { formatNumber, joined } from "./chunks";

/** A full matrix as an array, a sparse one by coordinates. */
export function* encodeMatrixMarket(matrix: Matrix): Generator<string> {
  const { rows, cols, re, im } = matrix;
  const value = (at: number): string =>
    im ? `${formatNumber(re[at])} ${formatNumber(im[at])}\n` : `${formatNumber(re[at])}\n`;
  if (matrix.storage === "full") {
    yield `%%MatrixMarket matrix array ${fieldOf(matrix)} general\n${rows} ${cols}\n`;
    yield* joined(re.length, "", value);
    return;
  }
  const colIndex = columnIndices(matrix);
  yield `%%MatrixMarket matrix coordinate ${fieldOf(matrix)} general\n`;
  yield `${rows} ${cols} ${re.length}\n`;
  yield* joined(
    re.length,
    "",
    (at) => `${matrix.rowIndex[at] + 1} ${colIndex[at] + 1} ${value(at)}`,
  );
}
