import { expect, test } from "vitest";
import { parseNumberList, refuseUnknownOptions, resolveOptions } from "../../src/jobs/options";

const declared = [
  { name: "blocks", type: "integer", default: 4, minimum: 1, maximum: 8 },
  { name: "tolerance", type: "number" },
  { name: "pivot", type: "boolean", default: true },
  { name: "side", type: "choice", default: "left", choices: ["left", "right"] },
];

test("fills in defaults, and leaves out an option that has none", () => {
  expect(resolveOptions(declared, {})).toStrictEqual({ blocks: 4, pivot: true, side: "left" });
});

test("converts text to each option's type", () => {
  const given = { blocks: " 8", tolerance: "1e-9", pivot: "No", side: "right" };
  const expected = { blocks: 8, tolerance: 1e-9, pivot: false, side: "right" };
  expect(resolveOptions(declared, given)).toEqual(expected);
});

test.each([
  ["blocks", "2.5", "a whole number"],
  ["blocks", 0, "at least 1"],
  ["blocks", 9, "at most 8"],
  ["tolerance", "", "a number"],
  ["tolerance", "Infinity", "a number"],
  ["pivot", "maybe", "true or false"],
  ["side", "up", "one of left, right"],
])("refuses %s=%s", (name, value, wanted) => {
  expect(() => resolveOptions(declared, { [name]: value })).toThrow(`${name} must be ${wanted}`);
});

test("an unknown option is refused with the known ones", () => {
  expect(() => refuseUnknownOptions(declared, { block: 1 }, "qr")).toThrow(
    '"block" is not an option of qr. Its options are blocks, tolerance, pivot, side.',
  );
});

test("reads a list of numbers", () => {
  expect(parseNumberList("values", "1, -2.5 3e2")).toEqual([1, -2.5, 300]);
  expect(() => parseNumberList("values", " ")).toThrow("values must be numbers");
});
