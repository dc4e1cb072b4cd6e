import { defineConfig } from "vitest/config";

/** One worker, not isolated, so that all the files share one VS Code. */
export default defineConfig({
  test: {
    include: ["test/editor/**/*.test.ts"],
    maxWorkers: 1,
    isolate: false,
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 15_000 } },
  },
});
