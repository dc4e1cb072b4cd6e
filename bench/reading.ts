import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Random } from "../src/engine/random";
import { readMatrix } from "../src/formats/read";
import { writeAtomically } from "../src/formats/write/atomic";
import { joined } from "../src/formats/write/chunks";
import { saveMatrix } from "../src/jobs/export";
import { against, randomSquare, report } from "./support/measure";
import { pythonSeconds } from "./support/python";

const ENTRIES = 5_000_000;
const ORDER = 2000;

/** How Python reads a full matrix in each format. */
const PEERS = {
  mtx: "scipy.io.mmread(path)",
  json: "numpy.array(json.load(open(path)))",
  csv: "numpy.loadtxt(path, delimiter=',')",
};

/** Each runs in a process of its own, because a process's peak memory only rises. */
const STEPS = { writeSparse, writeFull, measure };

interface Cost {
  readonly seconds: number;
  readonly bytes: number;
}

/** Parts: "sparse" and "full". */
export async function run(part?: string): Promise<void> {
  if (part && part in STEPS) {
    const [path, entries] = process.argv.slice(3);
    return STEPS[part as keyof typeof STEPS](path, Number(entries));
  }
  const folder = mkdtempSync(join(tmpdir(), "matrix-bench-"));
  try {
    if (!part || part === "sparse") await sparseFiles(folder);
    if (!part || part === "full") await fullFiles(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function sparseFiles(folder: string): Promise<void> {
  const [small, large] = [ENTRIES / 10, ENTRIES].map((entries) => {
    const path = join(folder, `${entries}.mtx`);
    apart("writeSparse", path, entries);
    return { path, ...costOf(path) };
  });
  const peer = await peerSeconds(PEERS.mtx, large.path);
  const what = `Read .mtx, 5 million entries, ${Math.round(statSync(large.path).size / 1e6)} MB`;
  const growth = "Read .mtx, ten times the entries";
  report(`${what}: time over SciPy's`, large.seconds / peer, "≤ 5", against(large.seconds, peer));
  report(`${what}: bytes per entry`, large.bytes / ENTRIES, "< 100", "peak beyond idle");
  const times = against(large.seconds, small.seconds);
  report(`${growth}: growth in time`, large.seconds / small.seconds, "≤ 12", times);
  report(`${growth}: growth in memory`, large.bytes / small.bytes, "≤ 12", "peak beyond idle");
}

async function fullFiles(folder: string): Promise<void> {
  for (const [format, statement] of Object.entries(PEERS)) {
    const path = join(folder, `full.${format}`);
    apart("writeFull", path);
    const { seconds, bytes } = costOf(path);
    const peer = await peerSeconds(statement, path);
    const memory = `peak of ${(bytes / (8 * ORDER ** 2)).toFixed(1)} n² doubles`;
    const what = `Read a full .${format}, n = ${ORDER}: time over Python's`;
    report(what, seconds / peer, "", `${against(seconds, peer)}; ${memory}`);
  }
}

function peerSeconds(statement: string, path: string): Promise<number> {
  return pythonSeconds(statement, [], {
    setup: `import json; path = ${JSON.stringify(path)}`,
  });
}

function apart(step: keyof typeof STEPS, path: string, entries = 0): string {
  const words = [process.argv[1], step, path, String(entries)];
  return execFileSync(process.execPath, words, { encoding: "utf8" });
}

/** The quickest of three, as for the peer. */
function costOf(path: string): Cost {
  const costs = [0, 1, 2].map((): Cost => JSON.parse(apart("measure", path)));
  return costs.sort((a, b) => a.seconds - b.seconds)[0];
}

/** A first reading, as a user meets it, compilation included. */
async function measure(path: string): Promise<void> {
  const idle = process.memoryUsage.rss();
  const start = performance.now();
  await readMatrix({ name: path, path });
  const seconds = (performance.now() - start) / 1000;
  console.log(JSON.stringify({ seconds, bytes: 1024 * process.resourceUsage().maxRSS - idle }));
}

/** Entries in no order, with seventeen digits: the hardest case both to parse and to compress. */
async function writeSparse(path: string, entries: number): Promise<void> {
  const random = new Random(entries);
  const order = entries / 5;
  const index = (): number => 1 + random.integer(order);
  function* lines(): Generator<string> {
    yield `%%MatrixMarket matrix coordinate real general\n${order} ${order} ${entries}\n`;
    yield* joined(entries, "", () => `${index()} ${index()} ${random.normal()}\n`);
  }
  await writeAtomically(path, lines());
}

function writeFull(path: string): Promise<void> {
  return saveMatrix(randomSquare(ORDER), path);
}
