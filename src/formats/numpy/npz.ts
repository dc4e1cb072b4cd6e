import type { Numbers, Shape, SparseMatrix } from "../../engine/matrix/matrix";
import { askForKey } from "../choose-key";
import type { Feed } from "../input/feed";
import { FormatError, type MatrixFile, type Source } from "../source";
import { fromCompressed, fromCoordinates } from "../sparse-arrays";
import { quote } from "../wording";
import { type Archive, withArchive } from "./archive";
import { readNpy, readNpyList, readNpyWord } from "./npy";

/** An array from `numpy.savez`, or the matrix from `scipy.sparse.save_npz`. */
export function readNpz(source: Source): Promise<MatrixFile> {
  return withArchive(source, async (archive) => {
    const names = [...archive.keys()].filter((name) => name.endsWith(".npy"));
    const keys = names.map((name) => name.slice(0, -".npy".length));
    if (keys.length === 0) throw noArrays(archive);
    if (["format", "shape", "data"].every((key) => keys.includes(key))) {
      const matrix = await readSparse(archive);
      return { matrix, format: "SciPy sparse archive", comments: [], warnings: [] };
    }
    const key = source.key ?? (keys.length === 1 ? keys[0] : undefined);
    if (key === undefined || !keys.includes(key)) throw askForKey(keys, key);
    const matrices = await readNpy(await member(archive, key));
    return { ...matrices, format: "NumPy archive", comments: [], warnings: [] };
  });
}

function noArrays(archive: Archive): FormatError {
  return new FormatError(
    archive.has("xl/workbook.xml") || archive.has("content.xml")
      ? "This is a spreadsheet's workbook. Save the sheet as CSV."
      : "This archive holds no NumPy array. Unpack it and open the matrix file inside.",
  );
}

async function member(archive: Archive, key: string): Promise<Feed> {
  const open = archive.get(`${key}.npy`);
  if (!open) throw new FormatError(`The archive lacks the array ${quote(key)}.`);
  return open();
}

async function readSparse(archive: Archive): Promise<SparseMatrix> {
  const list = async (key: string): Promise<Numbers> => readNpyList(await member(archive, key));
  const indices = async (key: string): Promise<Float64Array> => (await list(key)).re;
  const format = readNpyWord(await member(archive, "format"));
  const lengths = await indices("shape");
  if (lengths.length !== 2 || !lengths.every((length) => Number.isInteger(length) && length >= 0)) {
    throw new FormatError("The shape of a sparse matrix must be two whole numbers.");
  }
  const shape: Shape = { rows: lengths[0], cols: lengths[1] };
  const values = await list("data");
  if (format === "coo") {
    return fromCoordinates(
      shape,
      { row: await indices("row"), col: await indices("col"), values },
      0,
    );
  }
  if (format === "csr" || format === "csc") {
    const by = format === "csr" ? "row" : "column";
    const starts = await indices("indptr");
    return fromCompressed(shape, { by, starts, indices: await indices("indices"), values });
  }
  if (format === "dia") return fromDiagonals(shape, await indices("offsets"), values);
  throw new FormatError(`SciPy's ${quote(format)} format cannot be read. Save matrix.tocsr().`);
}

/** Row k of `values` holds the diagonal at offsets[k], each entry under its own column. */
function fromDiagonals(shape: Shape, offsets: Float64Array, values: Numbers): SparseMatrix {
  const width = values.re.length / offsets.length;
  const col = values.re.map((_, at) => at % width);
  const row = col.map((j, at) => j - offsets[Math.floor(at / width)]);
  const inside = (_: number, at: number): boolean =>
    row[at] >= 0 && row[at] < shape.rows && col[at] < shape.cols;
  const kept = { re: values.re.filter(inside), im: values.im?.filter(inside) };
  return fromCoordinates(
    shape,
    { row: row.filter(inside), col: col.filter(inside), values: kept },
    0,
  );
}
