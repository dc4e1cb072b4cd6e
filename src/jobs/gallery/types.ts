import type { Matrix } from "../../engine/matrix/matrix";
import type { Option } from "../catalogue/types";
import type { OptionValue } from "../request";

/** An entry's options, checked, with defaults filled in. */
export type Settings = Readonly<Record<string, OptionValue>>;

/** The part of a gallery entry that is plain data. */
export interface GalleryDescription {
  readonly id: string;
  readonly title: string;
  /** One sentence on what the matrix is and what it tests. */
  readonly summary: string;
  readonly options?: readonly Option[];
}

export interface GalleryEntry extends GalleryDescription {
  /** Bytes at the peak of making it, counted before anything is allocated. */
  memory(order: number, settings: Settings): number;
  /** The matrix has `order` rows. */
  make(order: number, settings: Settings): Matrix;
}

export function fullBytes(rows: number, cols = rows): number {
  return 8 * rows * cols;
}

/** Triplets, and the copies that sort them. */
export function sparseBytes(cols: number, perColumn: number): number {
  return 52 * cols * perColumn;
}
