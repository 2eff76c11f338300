import fc from "fast-check";
import { expect, it } from "vitest";
import { boxText, boxUnit, readBox } from "../src/web/box-text.js";

// The expected values are the typed figures with their decimal point moved by hand.
const MILLIONS = boxUnit("EUR", null, 1e6);

it.each([
  ["EUR", null, 1e6, "EUR millions"],
  ["GBP", "thousands", 1e3, "GBP millions"],
  ["EUR", "millions", 1, "EUR millions"],
  [null, "lakh", 1e3, "lakh × 1,000"],
  [null, null, 1, ""],
])("%s %s shown over %d is typed in '%s'", (currency, unit, divisor, name) =>
  expect(boxUnit(currency, unit, divisor).name).toBe(name),
);

it.each([
  ["maxTransfer", "500", 500e6],
  ["maxTransfer", "8.2", 8_200_000],
  ["maxTransfer", "1,500.25", 1_500_250_000],
  ["maxTransfer", "1,500,000", 1.5e12],
  ["maxTransfer", "1\u202f500", 1.5e9],
  ["retain", "1'500", 1.5e9],
  ["retain", "0.125", 125_000],
  ["maxTransfer", "None", "None"],
  ["taxRate", "25%", "25%"],
  ["schedule", "[[0, 0], [1.5, 1]]", JSON.parse("[[0, 0], [1500000, 1000000]]")],
])("%s reads %s without remark", (field, text, value) => expect(readBox(field, text, MILLIONS)).toEqual({ value }));

it.each([
  ["maxTransfer", "1,500", 1.5e9, "If you meant 1.5,"],
  ["maxTransfer", "1.500", 1.5e6, "If you meant 1500,"],
  ["profitShare", "1", 1, "read as 100%. If you meant 1%"],
])("%s says how it reads %s", (field, text, value, note) =>
  expect(readBox(field, text, MILLIONS)).toEqual({ value, note: expect.stringContaining(note) }),
);

it.each([
  ["maxTransfer", "1,5", "decimal mark as a point"],
  ["maxTransfer", "0,500", "decimal mark as a point"],
  ["maxTransfer", "1.500,5", "decimal mark as a point"],
  ["maxTransfer", "1 500,250", "decimal mark as a point"],
  ["maxTransfer", "1.500.000", "a number of EUR millions"],
  ["maxTransfer", "500m", "a number of EUR millions"],
  ["maxTransfer", "1e999", "a number of EUR millions"],
  ["maxTransfer", "-5", "maxTransfer is -5;"],
  ["profitShare", "25", "Did you mean 25%?"],
  ["schedule", "[[0, 5], [1, 4]]", "from [0, 5] to [1, 4]"],
])("%s refuses %s", (field, text, fault) =>
  expect(readBox(field, text, MILLIONS)).toEqual({ fault: expect.stringContaining(fault) }),
);

it("reads back the amount that a box shows", () =>
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 1e14 }), fc.constantFrom(1, 1e3, 1e6, 1e9), (cents, divisor) => {
      const unit = boxUnit("EUR", null, divisor);
      expect(readBox("retain", boxText("retain", cents / 100, unit), unit).value).toBe(cents / 100);
    }),
    { seed: 17 },
  ));
