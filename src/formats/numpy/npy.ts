import type { Numbers } from "../../engine/matrix/matrix";
import {
  ArrayBuilder,
  checkShape,
  type Matrices,
  type Order,
  type Sink,
  sizeOf,
  VectorBuilder,
} from "../array-builder";
import type { Feed } from "../input/feed";
import { FormatError } from "../source";
import { quote } from "../wording";

export const NPY_SIGNATURE = "\x93NUMPY";

type Getter = (view: DataView, at: number, littleEndian: boolean) => number;

/** By NumPy's kind and size in bytes. A complex number is two of the floats. */
const GETTERS: Readonly<Record<string, Getter | undefined>> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  f2: (view, at, little) => fromHalf(view.getUint16(at, little)),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  i4: (view, at, little) => view.getInt32(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  i1: (view, at) => view.getInt8(at),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  u4: (view, at, little) => view.getUint32(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  u1: (view, at) => view.getUint8(at),
  b1: (view, at) => Math.min(1, view.getUint8(at)),
};

interface Header {
  /** Such as "<f8". */
  readonly type: string;
  readonly order: Order;
  readonly shape: readonly number[];
}

/** NumPy's file of one array, in versions 1 to 3. */
export async function readNpy(feed: Feed): Promise<Matrices> {
  const header = readHeader(feed);
  checkShape(header.shape);
  const element = elementOf(header, feed);
  const builder = new ArrayBuilder(header.shape, header.order);
  if (element.complex) builder.makeComplex();
  await readElements(feed, element, sizeOf(header.shape), builder);
  return builder.finish();
}

/** An array's numbers in the order stored, whatever its shape. */
export async function readNpyList(feed: Feed): Promise<Numbers> {
  const header = readHeader(feed);
  const element = elementOf(header, feed);
  const builder = new VectorBuilder(sizeOf(header.shape));
  await readElements(feed, element, sizeOf(header.shape), builder);
  return builder.numbers;
}

/** The text of an array that holds one short ASCII string. */
export function readNpyWord(feed: Feed): string {
  readHeader(feed);
  return feed.peek().toString("latin1", 0, 64).replaceAll("\0", "");
}

/** The header is a Python dictionary. It is matched, and never evaluated. */
function readHeader(feed: Feed): Header {
  const bytes = feed.peek();
  const damaged = new FormatError("The header of this NumPy array is damaged or cut short.");
  if (!feed.has(NPY_SIGNATURE) || bytes.length < 12) throw damaged;
  const start = bytes[6] === 1 ? 10 : 12;
  const end = start + bytes.readUIntLE(8, start - 8);
  const text = bytes.toString("latin1", start, Math.min(end, 10_000));
  const type = /['"]descr['"]:\s*(?:['"]([^'"]*)|\[)/.exec(text);
  const fortran = /['"]fortran_order['"]:\s*(True|False)/.exec(text);
  const shape = /['"]shape['"]:\s*\(([\d, L]*)\)/.exec(text);
  if (end > bytes.length || !type || !fortran || !shape) throw damaged;
  feed.at += end;
  return {
    type: type[1] ?? "structured",
    order: fortran[1] === "True" ? "column-major" : "row-major",
    shape: (shape[1].match(/\d+/g) ?? []).map(Number),
  };
}

interface Element {
  readonly get: Getter;
  readonly bytes: number;
  readonly complex: boolean;
  readonly littleEndian: boolean;
}

/** Also checks that the file has room for its elements, before any is made for them. */
function elementOf({ type, shape }: Header, feed: Feed): Element {
  const [, byteOrder, kind, size] = /^([<>|=]?)([a-z])(\d+)$/.exec(type) ?? [];
  const [bytes, complex] = [Number(size), kind === "c"];
  const get = GETTERS[complex ? `f${bytes / 2}` : kind + size];
  if (!get) {
    const name = type.endsWith("O") ? "of Python objects" : `of type ${quote(type)}`;
    throw new FormatError(`An array ${name} cannot be read. Save array.astype(float) instead.`);
  }
  if (sizeOf(shape) * bytes > feed.maxBytes) throw cutShort(sizeOf(shape));
  return { get, bytes, complex, littleEndian: byteOrder !== ">" };
}

async function readElements(
  feed: Feed,
  element: Element,
  count: number,
  sink: Sink,
): Promise<void> {
  for (let left = count; left > 0;) {
    await feed.fill();
    const ready = Math.min(left, Math.floor(feed.end / element.bytes));
    if (ready === 0) throw cutShort(count);
    putElements(new DataView(feed.bytes.buffer, feed.bytes.byteOffset), element, ready, sink);
    feed.at = ready * element.bytes;
    left -= ready;
  }
  // Reading on to the end is also what tests a compressed file's checksum.
  await feed.fill();
  if (feed.end > 0) {
    throw new FormatError("More data follow the array. Save one array to a file, or use savez.");
  }
}

function putElements(view: DataView, element: Element, count: number, sink: Sink): void {
  const { get, bytes, complex, littleEndian } = element;
  for (let at = 0; at < count * bytes; at += bytes) {
    if (complex) sink.put(get(view, at, littleEndian), get(view, at + bytes / 2, littleEndian));
    else sink.put(get(view, at, littleEndian));
  }
}

function cutShort(count: number): FormatError {
  return new FormatError(`The file ends before the ${count} entries that its header promises.`);
}

/** IEEE half precision: a sign, five bits of exponent and ten of fraction. */
function fromHalf(bits: number): number {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return (sign * (exponent ? (1024 + fraction) * (1 << (exponent - 1)) : fraction)) / (1 << 24);
}
