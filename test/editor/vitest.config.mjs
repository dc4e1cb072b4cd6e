import { defineConfig } from "vitest/config";

/** One worker, not isolated, so that all the files share one VS Code. */
export default defineConfig({
  test: {
    include: ["test/editor/**/*.test.ts"],
    maxWorkers: 1,
    isolate: false,
    globalSetup: "test/editor/support/downloads.ts",
    // The first test also waits for VS Code to start.
    testTimeout: 150_000,
    expect: { poll: { timeout: 15_000 } },
  },
});
