import { totalmem } from "node:os";
import type { Matrix } from "../../engine/matrix/matrix";
import { Refusal } from "../failure";
import { refuseUnknownOptions, resolveOptions } from "../options";
import { formatBytes, listIds } from "../wording";
import { namedMatrices } from "./named";
import { randomMatrices } from "./random";
import type { GalleryDescription, GalleryEntry, Settings } from "./types";

const entries: readonly GalleryEntry[] = [...namedMatrices, ...randomMatrices];

/** Plain data, fit to print or to post to another thread. */
export const gallery: readonly GalleryDescription[] = entries.map(
  ({ id, title, summary, options = [] }) => ({ id, title, summary, options }),
);

export function findGalleryMatrix(id: string): GalleryEntry {
  const entry = entries.find((candidate) => candidate.id === id);
  if (entry) return entry;
  throw new Refusal(`The gallery has no "${id}". It has ${listIds(entries)}.`);
}

/** The gallery matrix with `order` rows. Options given as text are converted to their types. */
export function makeGalleryMatrix(id: string, order: number, options: Settings = {}): Matrix {
  const entry = findGalleryMatrix(id);
  if (!(Number.isInteger(order) && order >= 0)) {
    throw new Refusal(`The order must be a whole number of at least 0, not ${order}.`);
  }
  refuseUnknownOptions(entry.options ?? [], options, id);
  const settings = resolveOptions(entry.options ?? [], options);
  const [bytes, limit] = [entry.memory(order, settings), 0.8 * totalmem()];
  if (bytes > limit) {
    throw new Refusal(
      `${id} of order ${order} needs about ${formatBytes(bytes)} of memory, ` +
        `and the limit is ${formatBytes(limit)}.`,
    );
  }
  return entry.make(order, settings);
}
