/** Reading an inspector as its user does. */

/** The values in view in the list. */
export async function listedValues(frame) {
  return (await frame.locator(".value-list .value").allTextContents()).map(Number);
}

/** The headline figures, by label. */
export function figures(frame) {
  return terms(frame, ".figures");
}

/** The definition lists within an element, by label. */
export async function terms(frame, selector) {
  const labels = await frame.locator(`${selector} dt`).allTextContents();
  const values = await frame.locator(`${selector} dd`).allTextContents();
  return Object.fromEntries(labels.map((label, index) => [label, values[index]]));
}

/** The points of the first SVG path that matches. */
export async function pathPoints(frame, selector) {
  const path = await frame.locator(selector).first().getAttribute("d");
  return [...path.matchAll(/[ML](-?[\d.]+) (-?[\d.]+)/g)].map(([, x, y]) => ({ x: +x, y: +y }));
}

/** The pattern's picture, sampled at the middle of each entry: a string a row, with # for a nonzero. */
export function drawnPattern(frame, rows, cols, panel = ".pattern") {
  return frame
    .locator(`${panel} canvas`)
    .first()
    .evaluate(
      (canvas, [rows, cols]) => {
        const context = canvas.getContext("2d");
        const entry = (row, col) => {
          const [x, y] = [
            ((col + 0.5) * canvas.width) / cols,
            ((row + 0.5) * canvas.height) / rows,
          ];
          return context.getImageData(x, y, 1, 1).data[3] > 128 ? "#" : ".";
        };
        return Array.from({ length: rows }, (_, row) =>
          Array.from({ length: cols }, (_, col) => entry(row, col)).join(""),
        );
      },
      [rows, cols],
    );
}
