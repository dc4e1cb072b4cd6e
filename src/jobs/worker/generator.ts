/** The entry point of a thread that writes one gallery matrix. */
import { loadEngine } from "../engine";
import { saveMatrix } from "../export";
import { describeFailure } from "../failure";
import { makeGalleryMatrix } from "../gallery";
import type { Settings } from "../gallery/types";
import { connectToParent } from "./link/thread";

export interface Recipe {
  readonly id: string;
  readonly order: number;
  readonly options: Settings;
}

export interface GeneratorCalls {
  /** The path's extension picks the format. */
  write(order: { recipe: Recipe; path: string }): void;
}

connectToParent<object, GeneratorCalls>(
  {
    write: ({ recipe: { id, order, options }, path }) => {
      loadEngine();
      return saveMatrix(makeGalleryMatrix(id, order, options), path);
    },
  },
  describeFailure,
);
