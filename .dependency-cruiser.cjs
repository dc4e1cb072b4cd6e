/** Imports point down this list only. */
const layers = ["extension", "cli", "library", "jobs", "formats", "engine"];

/** Within the engine, solvers sit above the stages that they share, and those above storage. */
const stages = "reduce|factor|merge";
const storage = "matrix|kernels";

/** What runs on a caller's own thread: in the extension host, or in a program that uses the library. */
const host = "^src/(extension/|library/[^/]+$|jobs/worker/link/)";

const forbid = (name, from, to) => ({ name, severity: "error", from, to });

module.exports = {
  forbidden: [
    ...layers
      .slice(1)
      .map((layer, above) =>
        forbid(
          `${layer}-imports-downward`,
          { path: `^src/${layer}/` },
          { path: `^(webview|src/(${layers.slice(0, above + 1).join("|")}))/` },
        ),
      ),
    forbid(
      "stages-know-no-solver",
      { path: `^src/engine/(${stages}|structure)/` },
      { path: "^src/engine/[^/]+/", pathNot: `^src/engine/(${stages}|structure|${storage})/` },
    ),
    forbid(
      "storage-knows-no-algorithm",
      { path: `^src/engine/(${storage})/` },
      { path: "^src/engine/[^/]+/", pathNot: `^src/engine/(${storage})/` },
    ),
    forbid("only-the-extension-knows-vscode", { pathNot: "^src/extension/" }, { path: "vscode$" }),
    forbid(
      "the-engine-is-pure",
      { path: "^src/engine/" },
      { dependencyTypes: ["core"], pathNot: "worker_threads" },
    ),
    forbid(
      "the-webview-imports-only-types-and-the-channel",
      { path: "^webview/" },
      {
        path: "^src/",
        pathNot: "^src/jobs/worker/link/(channel|wire)",
        dependencyTypesNot: ["type-only"],
      },
    ),
    forbid(
      "the-host-loads-no-engine",
      { path: host },
      { path: "^src/", pathNot: host, dependencyTypesNot: ["type-only"] },
    ),
    forbid("the-public-types-stand-alone", { path: "^src/library/(types|errors)" }, {}),
    forbid("no-cycles", {}, { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } }),
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
  },
};
