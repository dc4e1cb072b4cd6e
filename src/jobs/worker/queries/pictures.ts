import type { Matrix } from "../../../engine/matrix/matrix";
import { toText } from "../../../formats/write/chunks";
import { encodeTable } from "../../../formats/write/table";
import { Refusal } from "../../failure";
import type { Handlers } from "../link/channel";
import type { Derivations } from "../keeper/derivations";
import { patternTile } from "./pattern";
import type { PictureQueries } from "./picture-types";
import { entriesIn, summarizeBlock } from "./window";

const MOST_COPIED_ENTRIES = 1e6;

export function answerPictureQueries(derived: Derivations): Handlers<PictureQueries> {
  return {
    pattern: async ({ subject, ...request }) => {
      // An approximation is coloured as the matrix is, so that the two can be compared.
      const approximates = "part" in subject && subject.part === "approximation";
      const reference = approximates ? await derived.matrix({ input: 0 }) : undefined;
      return patternTile(await derived.matrix(subject), request, reference);
    },
    block: async ({ subject, rows, cols }) => {
      const block = summarizeBlock(await derived.matrix(subject), rows, cols);
      if (!block || !("reordered" in subject)) return block;
      const { ordering } = await derived.reordering(subject.reordered);
      return { ...block, place: [ordering.rows[block.place[0]], ordering.cols[block.place[1]]] };
    },
    entries: async ({ subject, rows, cols }) =>
      entriesIn(await derived.matrix(subject), rows, cols),
    text: async (subject) => asText(await derived.matrix(subject)),
    statistics: (subject) => derived.statistics(subject),
    reordering: async (subject) => {
      const { before, after } = (await derived.reordering(subject)).ordering;
      return { before, after };
    },
    truncation: async ({ rank }) => ({ rank, error: (await derived.truncation(rank)).errorNorm }),
  };
}

function asText(matrix: Matrix): string {
  const { rows, cols } = matrix;
  if (rows * cols <= MOST_COPIED_ENTRIES) return toText(encodeTable(matrix, "\t"));
  throw new Refusal(`${rows} × ${cols} entries are too many for the clipboard. Save them instead.`);
}
