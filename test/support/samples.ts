/** Matrix Market text for tests of the editor's side. */

function coordinate(order, entries) {
  const banner = "%%MatrixMarket matrix coordinate real general";
  return [banner, `${order} ${order} ${entries.length}`, ...entries, ""].join("\n");
}

/** tridiag(−1, 2, −1). */
export function laplacianText(order) {
  const entries = [];
  for (let i = 1; i <= order; i++) {
    entries.push(`${i} ${i} 2`);
    if (i < order) entries.push(`${i + 1} ${i} -1`, `${i} ${i + 1} -1`);
  }
  return coordinate(order, entries);
}

/** Its singular values, descending. */
export function laplacianValues(order) {
  const value = (_, k) => 4 * Math.sin(((order - k) * Math.PI) / (2 * order + 2)) ** 2;
  return Array.from({ length: order }, value);
}

/** A small file with no structure to exploit, whose SVD takes seconds. */
export function slowText(order = 2400) {
  const entries = [];
  for (let i = 0; i < order; i++) {
    for (const step of [1, 7, 389, 1201]) {
      entries.push(`${i + 1} ${((i * step + step * step) % order) + 1} ${2 + Math.sin(i * step)}`);
    }
  }
  return coordinate(order, entries);
}

/** Two matrices, as JSON, that flip-flop is very slow to fit under the options `CRAWLING`. */
export function crawlingPair(order = 30) {
  const text = (entry) =>
    JSON.stringify(
      Array.from({ length: order }, (_, i) => Array.from({ length: order }, (_, j) => entry(i, j))),
    );
  return [
    text((i, j) => Math.sin(i * i + 3 * j * j + i * j)),
    text((i, j) => Math.cos(i * j * j + i ** 3 + j) * 0.7 ** (i + j)),
  ];
}

export const CRAWLING = { left: "symmetric", right: "symmetric", tolerance: 0 };
