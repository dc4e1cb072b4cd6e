import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/editor/**"],
    globalSetup: "test/support/build.ts",
    setupFiles: "test/support/engine.ts",
    isolate: false,
    testTimeout: 120_000,
  },
});
