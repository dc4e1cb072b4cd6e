import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const ENGINE = "src/engine";
const ASSEMBLY = `${ENGINE}/kernels/assembly`;
const STAMP = "dist/kernels.hash";

const FLAGS = [
  ...["-O3", "--noAssert", "--runtime", "stub", "--use", "abort="],
  ...["--importMemory", "--noExportMemory", "--sharedMemory"],
  ...["--initialMemory", "1", "--maximumMemory", "65536"],
];

/** The second binary fuses multiplies and adds, and is used where the runtime accepts it. */
const BINARIES = {
  "dist/kernels.wasm": "simd,threads",
  "dist/kernels-fused.wasm": "simd,threads,relaxed-simd",
};

function sourcesIn(folder, recursive) {
  return readdirSync(folder, { recursive })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => join(folder, name).replaceAll("\\", "/"))
    .sort();
}

/** Compiles the kernels, if they changed. Every file directly in assembly/ exports its functions. */
export async function buildKernels() {
  const hash = createHash("sha256").update(JSON.stringify([FLAGS, BINARIES]));
  for (const file of sourcesIn(ASSEMBLY, true)) hash.update(readFileSync(file));
  const digest = hash.digest("hex");
  const built = [STAMP, ...Object.keys(BINARIES)].every((file) => existsSync(file));
  if (built && readFileSync(STAMP, "utf8") === digest) return;

  const { main } = await import("assemblyscript/asc");
  mkdirSync("dist", { recursive: true });
  for (const [file, features] of Object.entries(BINARIES)) {
    const options = [...FLAGS, "--enable", features, "--outFile", file];
    const { error, stderr } = await main([...sourcesIn(ASSEMBLY, false), ...options]);
    if (error) throw new Error(`The kernels do not compile:\n${stderr}`);
  }
  writeFileSync(STAMP, digest);
}

/** esbuild's input for the pool's helper threads: every module that defines a task, then the loop. */
export function poolThreadEntry() {
  const imports = sourcesIn(ENGINE, true)
    .filter((file) => readFileSync(file, "utf8").includes("defineTask"))
    .map((file) => `import "./${file}";`);
  const contents = `${imports.join("\n")}
    import { workerData } from "node:worker_threads";
    import { serve } from "./${ENGINE}/kernels/pool";
    serve(workerData);`;
  return {
    stdin: { contents, resolveDir: "." },
    outfile: "dist/pool-thread.js",
  };
}
