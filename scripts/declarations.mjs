import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import typescript from "typescript";

/** The library's exports and all that their types refer to. */
const PUBLIC_FILES = ["index", "errors", "types"];

/** Writes the library's .d.ts files. Its exports are annotated, so no type has to be inferred. */
export function writeDeclarations() {
  mkdirSync("dist/declarations", { recursive: true });
  for (const name of PUBLIC_FILES) {
    const fileName = `src/library/${name}.ts`;
    const source = readFileSync(fileName, "utf8");
    const { outputText, diagnostics } = typescript.transpileDeclaration(source, { fileName });
    for (const { messageText } of diagnostics) {
      throw new Error(`${fileName}: ${typescript.flattenDiagnosticMessageText(messageText, "\n")}`);
    }
    writeFileSync(`dist/declarations/${name}.d.ts`, outputText);
  }
}
