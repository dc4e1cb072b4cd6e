import { expect, test } from "vitest";
import manifest from "../../package.json";
import { contributions } from "../../scripts/manifest.mjs";
import { describeCatalogue } from "../../src/jobs/catalogue";

test("package.json lists the catalogue's tasks; if not, run `npm run generate`", () => {
  expect(manifest.contributes).toMatchObject(contributions(describeCatalogue()));
});

test("the context menu shows the main tasks directly, and the rest in a submenu", () => {
  const { menus } = contributions({
    tasks: ["qr", "eig", "svd"].map((id) => ({ id })),
    methods: [],
  });
  const ids = (items) => items.map((item) => (item.command ?? item.submenu).split(".")[1]);
  expect(ids(menus["explorer/context"])).toEqual(["svd", "eig", "inspect", "more"]);
  expect(ids(menus["matrixInspector.more"])).toEqual([
    "runMethod",
    "compareMethods",
    "compareMatrices",
    "qr",
  ]);
});
