import { readdirSync, rmSync } from "node:fs";
import { test as base, expect } from "vitest";
import { openWorkbench } from "../../../scripts/editor/workbench.mjs";

const shared = base.extend({
  workbench: [
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const workbench = await openWorkbench();
      await use(workbench);
      await workbench.close();
    },
    { scope: "worker", auto: true },
  ],
});

/**
 * Gives a test the one VS Code, with no editor open and no file that another test wrote. An error in
 * an inspector's console fails it.
 */
export const test = shared.extend({
  editor: async ({ workbench }, use) => {
    await workbench.reset();
    const samples = readdirSync("media/samples");
    for (const file of readdirSync(workbench.folder)) {
      if (!samples.includes(file)) rmSync(workbench.path(file));
    }
    await use(workbench);
    expect(workbench.errors).toEqual([]);
  },
});
