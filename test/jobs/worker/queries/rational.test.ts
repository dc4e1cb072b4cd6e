import { expect, test } from "vitest";
import { rounded } from "../../../../src/jobs/catalogue/tasks/newton-pade/wording";
import { readResult } from "../../../../src/jobs/read-result";
import { resultToJson } from "../../../../src/jobs/result-file";
import { answerRationalQueries } from "../../../../src/jobs/worker/queries/rational";
import { degenerateData, padeTable, SPOILED } from "../../../support/rational";

const viewsOf = (document) => answerRationalQueries({ result: padeTable(document) });

test("the grid draws the block with a tail", () => {
  const { rows } = viewsOf(SPOILED).padeGrid(null);
  const picture = rows.map((row) => row.map(({ block }) => (block === 0 ? "#" : ".")).join(""));
  expect(picture.slice(0, 6)).toEqual([
    "..........",
    ".###.....",
    ".###....",
    ".####..",
    "...##.",
    ".....",
  ]);
});

test("a common factor is neither a pole nor a zero, and its knot is marked", () => {
  const views = viewsOf(SPOILED);
  const { poles, zeros } = views.padeRoots([3, 3]);
  expect([poles, zeros]).toMatchObject(
    [-1, -2].map((re) => [{ re: expect.closeTo(re, 14), im: 0 }]),
  );
  const { x, y, points } = views.padeGraph({ place: [3, 3], across: [0, 10] });
  expect(points.map(({ role }) => role[0]).join("")).toBe("fffffuulll");
  x.forEach((z, at) => expect(y[at]).toBeCloseTo((z + 2) / (z + 1), 14));
});

test("the graph breaks at a pole", () => {
  const { x, y } = viewsOf(SPOILED).padeGraph({ place: [1, 1], across: [-1.7, 0] });
  expect([...x.filter((_, at) => Number.isNaN(y[at]))]).toEqual([expect.closeTo(-1, 2)]);
});

test("every entry of a degenerate table has as many poles as its denominator allows", () => {
  for (const data of degenerateData(6)) {
    const views = viewsOf(data);
    for (const { place, block, unattainable } of views.padeGrid(null).rows.flat()) {
      const { poles, zeros } = views.padeRoots(place);
      if (block === "zero") expect([...poles, ...zeros]).toEqual([]);
      else if (block === undefined && !unattainable)
        expect([zeros.length, poles.length]).toEqual(place);
    }
  }
});

test("fractions round to six digits, even beyond the range of a double", () => {
  const texts = ["0", "-1/3", "1234567", `2/3${"0".repeat(500)}`];
  expect(texts.map(rounded)).toEqual(["0", "-0.333333", "1.23457e6", "6.66667e-501"]);
});

test("a saved table reopens, unless it is damaged", async () => {
  const result = padeTable(SPOILED);
  const text = [...resultToJson(result)].join("");
  expect((await readResult({ name: "a.json", text })).result.extra).toEqual(result.extra);
  const damaged = { name: "a.json", text: text.replace('"-62/5"', '"x"') };
  await expect(readResult(damaged)).rejects.toThrow("not a whole table");
});
