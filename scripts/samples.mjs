/** Rewrites media/samples from the gallery. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { importSource } from "./catalogue.mjs";
import { root } from "./programs.mjs";

const { grcar, hilbert, kahan } = await importSource("src/engine/gallery/classic.ts");
const { convectionDiffusion, plate } = await importSource("src/engine/gallery/operators.ts");
const { forEachNonzero } = await importSource("src/engine/matrix/matrix.ts");

function matrixMarket(matrix, comment) {
  const entries = [];
  forEachNonzero(matrix, (row, col, value) => entries.push(`${row + 1} ${col + 1} ${value}`));
  const size = `${matrix.rows} ${matrix.cols} ${entries.length}`;
  return ["%%MatrixMarket matrix coordinate real general", `% ${comment}`, size, ...entries];
}

function rowsOf({ rows, cols, re }) {
  const row = (_, i) => Array.from({ length: cols }, (_, j) => re[i + j * rows]);
  return Array.from({ length: rows }, row);
}

function json(matrix) {
  const rows = rowsOf(matrix).map((row) => `  [${row.join(", ")}]`);
  return ["[", rows.join(",\n"), "]"];
}

/** cos z is even, so its Padé table is tiled by blocks of four. */
function cosineSeries(count) {
  const terms = ["1"];
  for (let k = 1, divisor = 1; k < count; k++) {
    divisor *= k;
    terms.push(k % 2 ? "0" : `"${k % 4 ? -1 : 1}/${divisor}"`);
  }
  return ["{", '  "type": "newton-pade",', `  "series": [${terms.join(", ")}]`, "}"];
}

const samples = {
  "pade-cosine.json": cosineSeries(13),
  "plate-144.mtx": matrixMarket(plate(144), "A clamped plate on a 12 x 12 grid."),
  "convection-400.mtx": matrixMarket(
    convectionDiffusion(400, 2, 0.5),
    "Convection and diffusion on a 20 x 20 grid, with Peclet number 0.5.",
  ),
  "grcar-100.mtx": matrixMarket(grcar(100, 3), "Grcar's matrix: its eigenvalues are sensitive."),
  "hilbert-14.json": json(hilbert(14)),
  "kahan-30.csv": rowsOf(kahan(30, 1.2)).map(String),
};
for (const [name, lines] of Object.entries(samples)) {
  writeFileSync(join(root, "media", "samples", name), `${lines.join("\n")}\n`);
}
