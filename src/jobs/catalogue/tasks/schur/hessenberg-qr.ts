/** What Hessenberg QR needs in both the eig and the schur task. */
import type { Dense } from "../../../../engine/matrix/dense";
import { toDense } from "../../../../engine/matrix/transfer";
import { scaleToward } from "../../../../engine/scalar";
import type { Operand } from "../../types";

export const hessenbergQrEntry = {
  id: "hessenberg-qr",
  title: "Hessenberg QR",
  source: "Francis, 1961; Braman, Byers and Mathias, 2002",
  accepts: "any real or complex square matrix",
};

/** Puts factor·A in the heap. It is scaled down only as far as its norm demands, to lose nothing. */
export function loadSquare({ matrix, structure }: Operand): { a: Dense; factor: number } {
  const { largest } = structure;
  const factor = largest < 1 ? scaleToward(largest) : Math.min(1, scaleToward(largest, 1000));
  return { a: toDense(matrix, factor), factor };
}
