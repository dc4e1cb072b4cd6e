import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../src/engine/random";
import { scanDecimal } from "../../src/formats/input/decimal";

function scan(text) {
  const out = new Float64Array(1);
  const end = scanDecimal(Buffer.from(`${text} `), 0, 0x2e, out, 0);
  return { end, value: out[0] };
}

const misread = (texts) => texts.filter((text) => !Object.is(scan(text).value, Number(text)));

test("rounds random decimals of 1 to 40 digits correctly, over the whole range", () => {
  const random = new Random(4);
  const texts = Array.from({ length: 100_000 }, () => {
    const digits = Array.from({ length: 1 + random.integer(40) }, () => random.integer(10));
    digits.splice(random.integer(digits.length + 1), 0, ".");
    return `${digits.join("")}e${random.integer(700) - 350}`;
  });
  expect(misread(texts)).toEqual([]);
});

test("rounds correctly at, just above and just below the midpoint of two doubles", () => {
  const significand = fc.bigInt({ min: 2n ** 52n, max: 2n ** 53n - 1n });
  const exponent = fc.oneof(
    fc.integer({ min: -1000, max: 960 }),
    fc.integer({ min: -12, max: 12 }),
  );
  const property = fc.property(significand, exponent, (bits, power) => {
    const odd = 2n * bits + 1n;
    const digits = String(power < 0 ? odd * 5n ** BigInt(-power) : odd << BigInt(power));
    const texts = [17, 19, 25, 28, 29, 30, 31, 35, digits.length].flatMap((length) => {
      const kept = digits.slice(0, length);
      const scale = Math.min(power, 0) + digits.length - kept.length;
      return [-1n, 0n, 1n].map((step) => `${BigInt(kept) + step}e${scale}`);
    });
    return misread(texts).length === 0;
  });
  fc.assert(property, { seed: 2, numRuns: 2000 });
});

test("reads the ends of the range and cases known to be hard", () => {
  const hard = "-0 5e-324 2.4703282292062328e-324 2.2250738585072011e-308 1.7976931348623158e308";
  const more = "1.7976931348623159e308 9007199254740993 1e23 8.41e21 0e999999999999 1e-99999999999";
  expect(misread(`${hard} ${more}`.split(" "))).toEqual([]);
});

test.each([
  ["1.0D+03", 7, 1000],
  ["-.75", 4, -0.75],
  ["+5.", 3, 5],
  ["2e+", 1, 2],
  ["1.5.2", 3, 1.5],
])("stops where %s stops being a number", (text, end, value) => {
  expect(scan(text)).toEqual({ end, value });
});

test.each([".", "-", "e5", "-.e1"])("finds no number in %s", (text) => {
  expect(scan(text).end).toBe(-1);
});
