// The kernel for plain rows. Expected values come from JavaScript's own Number, which rounds correctly.
import fc from "fast-check";
import { expect, it } from "vitest";
import { findPlainRows } from "../src/io/table/plain-rows.js";
import { rowFormOf } from "../src/io/table/row-form.js";

function found(text, { numbers = [0], cells = [], width = 1, mark = ".", room = 2 ** 16 } = {}) {
  const form = { ...rowFormOf({ numbers, cells }, width, ";".charCodeAt(0)), mark: mark.charCodeAt(0) };
  return findPlainRows(Buffer.from(text), form, new Uint8Array(room));
}

/** Undefined if the kernel leaves the text to the parser. */
function read(text, mark = ".") {
  const { count, values } = found(`${text.replace(".", mark)}\n`, { mark });
  return count === 1 ? values[0] : undefined;
}

const digits = (least, most) => fc.stringMatching(new RegExp(`^[0-9]{${least},${most}}$`), { size: "medium" });
const amounts = fc
  .tuple(fc.bigInt(-(2n ** 53n), 2n ** 53n), fc.integer({ min: -190, max: -3 }))
  .map(([whole, power]) => Number(whole) * 2 ** power);

it("reads what pandas, R, NumPy and DuckDB write, to the last bit", () =>
  fc.assert(
    fc.property(amounts, fc.constantFrom(".", ","), (x, mark) => {
      for (const text of [String(x), x.toPrecision(17), x.toPrecision(15), x.toExponential(18), (x % 1e9).toFixed(6)])
        expect(read(text, mark), text).toBe(Number(text));
    }),
    { numRuns: 3000 },
  ));

it("gives the right value or none, whatever the digits and the exponent", () =>
  fc.assert(
    fc.property(digits(0, 22), fc.nat(8), digits(0, 22), fc.integer({ min: -120, max: 120 }), (a, zeros, b, power) => {
      const number = `${a}.${"0".repeat(zeros)}${b}`;
      for (const text of [a, number, `-${number}e${power}`, `${a}E+${Math.abs(power)}`]) {
        const value = read(text);
        if (value === undefined) continue;
        expect(value, text).toBe(Number(text));
        expect(Math.abs(value)).toBeLessThan(1e100);
      }
    }),
    { numRuns: 3000 },
  ));

it("rounds a value at or beside a tie between two floats rightly, or leaves it", () =>
  fc.assert(
    fc.property(fc.bigInt(2n ** 52n, 2n ** 53n - 1n), fc.integer({ min: -4, max: 9 }), (mantissa, power) => {
      const tie = (2n * mantissa + 1n) * (power < 0 ? 5n ** BigInt(-power) : 2n ** BigInt(power));
      for (const near of [tie - 1n, tie, tie + 1n]) {
        const text = `${near}e${Math.min(power, 0)}`;
        expect(read(text) ?? Number(text), text).toBe(Number(text));
      }
    }),
    { numRuns: 2000 },
  ));

it("takes the short forms of a number, and nothing that is none", () => {
  const taken = ["-0", "5.", ".5", "007", "0e50", "0.00000000000000000000000012", "9007199254740991.9", "1e22", "1e24"];
  for (const text of taken) expect(read(text), text).toBe(Number(text));
  expect(['"1.5"', "  1.5", ' "-2"'].map((text) => read(text))).toEqual([1.5, 1.5, -2]);
  const left = [
    "",
    "-",
    ".",
    "e5",
    "1e",
    "1e+",
    "1.2.3",
    "1,5",
    "1 2",
    "--1",
    "1-",
    '"1',
    '"1"2',
    "1:",
    "1/",
    "1é",
    "1e101",
  ];
  for (const text of left) expect(read(text), text).toBeUndefined();
});

it("offers only whole lines with all their cells, and tells where they and their text lie", () => {
  const lines = ['"a;""b";1\r\n', "short\n", "c;2;3\n", '"open;4\n', "d;x\n", ";5\r\r\n", "e;6"];
  const { count, values, bounds } = found(lines.join(""), { numbers: [1], cells: [0], width: 2 });
  const last = lines.slice(0, 5).join("").length;
  expect([...values.subarray(0, count)]).toEqual([1, 5]);
  expect([...bounds]).toEqual([0, 11, 0, 7, last, last + 5, last, last]);
});

it("says how far it came when its room is full", () => {
  expect(found("1\n2\n3\n4\n5\n", { room: 48 })).toMatchObject({ count: 3, until: 6 });
});
