import { cellsOf, indexOf } from "../engine/rational/cells";
import { entryAt, isZero, type Table } from "../jobs/catalogue/tasks/newton-pade/table";
import { isLegible, termsOf } from "../jobs/catalogue/tasks/newton-pade/wording";
import { abridge, type Row, section, table } from "./layout";
import type { Line } from "./terminal";

const LETTERS = "abcdefghijklmnopqrstuvwxyz";

/** A map of a Newton-Padé table, its blocks, and its last approximant on the main staircase. */
export function padeSections(content: Table, width: number): Line[][] {
  const { data, entries, blocks } = content;
  const last = data.knots.length - 1;
  const letter = (block: number): string => LETTERS[block % LETTERS.length];
  const marks: string[] = entries.map((entry) => (isZero(entry) ? "0" : "·"));
  blocks.forEach((block, at) =>
    cellsOf(block).forEach((cell) => (marks[indexOf(cell)] = letter(at))),
  );
  const blockRows = abridge(blocks.length, 10, 5).map((at): Row => {
    if (at === undefined) return ["⋮", "", ""];
    return [letter(at), `from [${blocks[at].start.join("/")}]`, `path ${blocks[at].path}`];
  });
  const { m, n, p, q, unattainable } = entryAt(content, [
    Math.ceil(last / 2),
    Math.floor(last / 2),
  ]);
  const exact = isLegible([...p, ...q]);
  const rows = Object.entries({ p, q }).map(([name, part]) => [
    `${name} ${exact ? "=" : "≈"}`,
    termsOf(part, exact).join(" "),
  ]);
  if (unattainable.length > 0) rows.push(["", `Both vanish at z = ${unattainable.join(", ")}.`]);
  return [
    section("Table (a letter marks a singular block)", drawMap(marks, last, width)),
    section("Singular blocks", table(blockRows, width)),
    section(`Approximant [${m}/${n}] (--json gives every entry exactly)`, table(rows, width)),
  ];
}

function drawMap(marks: readonly string[], last: number, width: number): string[] {
  const pitch = Math.max(1, Math.min(3, Math.floor((width - 7) / (last + 1))));
  const every = pitch === 3 ? 1 : 5;
  const upTo = (end: number): number[] => Array.from({ length: end + 1 }, (_, i) => i);
  const heading = upTo(last).map((n) => (n % every ? "" : String(n).padEnd(pitch * every)));
  const rows = upTo(last).map((m) => {
    const cells = upTo(last - m).map((n) => marks[indexOf([m, n])].padEnd(pitch));
    return `${String(m).padStart(5)}  ${cells.join("")}`;
  });
  return [`  m\\n  ${heading.join("")}`, ...rows].map((line) => line.trimEnd());
}
