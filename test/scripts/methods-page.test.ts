import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { methodsPage } from "../../scripts/methods-page.mjs";
import { describeCatalogue } from "../../src/jobs/catalogue";

test("docs/methods.md is current; `npm run generate` rewrites it", () => {
  expect(readFileSync("docs/methods.md", "utf8")).toBe(methodsPage(describeCatalogue()));
});
