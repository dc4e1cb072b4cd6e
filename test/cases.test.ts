import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { methodsOf } from "../src/jobs/catalogue";
import { runCli } from "./support/cli";

const ROOT = join(import.meta.dirname, "cases");
const PROTOCOL = ["source", "task", "error", "tolerance", "note", "runs", "values"];

const flagOf = (run, flag) => (run.includes(flag) ? run[run.indexOf(flag) + 1] : undefined);

const asPair = (value) => (Array.isArray(value) ? value : [value, 0]);
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const size = (pair) => Math.hypot(...pair);

/** Reorders `found` to face `wanted`, taking the closest remaining pair first. */
function pairByNearness(found, wanted) {
  const pairs = wanted.flatMap((w, i) => found.map((f, j) => ({ i, j, gap: distance(w, f) })));
  const partners = new Array(wanted.length);
  const taken = new Set();
  for (const { i, j } of pairs.sort((a, b) => a.gap - b.gap)) {
    if (partners[i] || taken.has(j)) continue;
    partners[i] = found[j];
    taken.add(j);
  }
  return partners;
}

function expectValues(values, expected, count) {
  const whole = expected.values.map(asPair);
  const wanted = whole.slice(0, count);
  expect(values).toHaveLength(wanted.length);
  const complex = [...values, ...expected.values].some(Array.isArray);
  const found = complex ? pairByNearness(values.map(asPair), wanted) : values.map(asPair);
  const norm = Math.max(...whole.map(size));
  wanted.forEach((value, i) => {
    const bound = expected.tolerance * (expected.error === "relative" ? size(value) : norm);
    expect(distance(found[i], value), `the error of value ${i + 1}`).toBeLessThanOrEqual(bound);
  });
}

function expectResult(result, run, expected) {
  const listed = Object.entries(expected).filter(([field]) => !PROTOCOL.includes(field));
  expect(result).toMatchObject({ format: 1, task: run[0] });
  if (run[0] === "info") return expect(result.matrix).toMatchObject(Object.fromEntries(listed));
  expect(result.checks.passed).toBe(true);
  const named = flagOf(run, "--method") ?? "auto";
  expect(named === "auto" ? methodsOf(run[0]).map(({ id }) => id) : [named]).toContain(
    result.method,
  );
  if (expected.error !== "exact") {
    return expectValues(result.values, expected, Number(flagOf(run, "--k") ?? Infinity));
  }
  for (const [field, value] of listed) expect(result[field], field).toEqual(value);
}

const names = readdirSync(ROOT).filter((name) => existsSync(join(ROOT, name, "expected.json")));

describe.each(names)("%s", (name) => {
  const folder = join(ROOT, name);
  const files = readdirSync(folder);
  const expected = JSON.parse(readFileSync(join(folder, "expected.json"), "utf8"));
  for (const run of expected.runs) {
    test(run.join(" "), async () => {
      const argv = run.map((word) => (files.includes(word) ? join(folder, word) : word));
      const { status, stdout, stderr } = await runCli([...argv, "--json"]);
      expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
      expectResult(JSON.parse(stdout), run, expected);
    });
  }
});
