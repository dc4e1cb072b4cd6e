import { createRequire } from "node:module";
import { test } from "./support/fixture";

const require = createRequire(import.meta.url);
const suite = require.resolve("./api-suite.cjs");

for (const name of Object.keys(require(suite).tests)) {
  test(name, ({ editor }) =>
    editor.evaluate((vscode, suite, name) => require(suite).tests[name](vscode), suite, name),
  );
}
