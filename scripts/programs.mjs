import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** Downloads that outlive a build. */
export const cache = resolve(process.env.MATRIX_CACHE ?? join(root, ".cache"));

const onWindows = process.platform === "win32";

/** The path of the first of these programs that is on the PATH. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const endings = onWindows ? [".exe", ".cmd"] : [""];
  return names
    .flatMap((name) => endings.map((ending) => name + ending))
    .flatMap((file) => folders.map((folder) => join(folder, file)))
    .find((path) => existsSync(path));
}

/** Runs a program to its end, and throws if it fails. */
export function run(program, args, options = {}) {
  // Windows starts a .cmd file only through a shell, which splits whatever is not quoted.
  const shell = onWindows && !program.endsWith(".exe");
  const [command, ...rest] = [program, ...args].map((word) =>
    shell && word.includes(" ") ? `"${word}"` : word,
  );
  const outcome = spawnSync(command, rest, { cwd: root, stdio: "inherit", shell, ...options });
  if (outcome.status === 0) return;
  const cause = outcome.error?.message ?? String(outcome.stderr ?? "");
  throw new Error(`Failed: ${[program, ...args].join(" ")}\n${cause}`);
}
