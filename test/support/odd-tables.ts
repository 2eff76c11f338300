// Text tables with random oddities, and all that reading one gives.
import { gzipSync } from "node:zlib";
import fc from "fast-check";

const NUMBERS = [
  String,
  (x) => x.toFixed(3),
  (x) => x.toExponential(4),
  (x) => x.toFixed(0),
  (x) => `"${x.toFixed(2)}"`,
];
const HARMLESS_CELLS = ["+3", " 4 ", "(5)", "6%", "€7", "1e-300", "12345678901234567890123", "9007199254740993"];
const BAD_CELLS = ["", "NA", "1,234", "1.234", "2,5", "2.5", "1e101", '"1', "x", "1 2", '"3"x'];

/** Each makes lines of a row's cells, which are an id, A, a note, B and a step. `cut` is the delimiter. */
const HARMLESS = [
  (cells) => [cells, []],
  (cells) => [cells.map(() => ""), cells],
  (cells) => [[...cells, ""]],
  (cells, pick) => [cells.with(1, HARMLESS_CELLS[pick % HARMLESS_CELLS.length])],
  (cells, _, cut) => [cells.with(2, `"a${cut} ""b"""`)],
  // The lines inside the quotes look like plain rows.
  (cells, pick, cut) => [cells.with(2, `"x\n${`${[-pick, 1, "n", 2, 1].join(cut)}\n`.repeat(1 + (pick % 9))}"`)],
  (cells) => [cells.with(2, ' "one\rtwo"')],
  (cells) => [cells.with(2, 'Prämie 5" wide')],
  (cells) => [cells.with(0, "Mean")],
];
const HARMFUL = [
  (cells, pick) => [cells.with(3, BAD_CELLS[pick % BAD_CELLS.length])],
  (cells, pick) => Array.from({ length: 25 }, (_, i) => cells.with(0, `${pick}${i}`).with(1, "NA")),
  (cells) => [cells.slice(0, 3)],
  (cells) => [[...cells, "9"]],
  (cells) => [cells, cells],
  (cells) => [["Source: the model"], cells],
  (cells) => [cells.with(2, '"never closed')],
  (cells) => [cells.with(4, "")],
];
const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(text.replaceAll("€", ""), "latin1"),
  (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  (text) => gzipSync(text),
];

const oddities = (kinds, maxLength) =>
  fc.array(fc.tuple(fc.nat(), fc.constantFrom(...kinds), fc.nat(999)), { maxLength });

/** The bytes of a table with the columns A and B, and the settings to read it with. */
export const oddTables = fc
  .record({
    count: fc.integer({ min: 30, max: 200 }),
    wholeRows: fc.oneof(fc.constant(0), fc.nat(200)),
    marks: fc.constantFrom([",", "."], [";", ","], ["\t", "."], [";", "."]),
    lineEnd: fc.constantFrom("\n", "\n", "\r\n", "\r\n", "\r\r\n", "\r"),
    ending: fc.constantFrom("line end", "none", "\x1a"),
    number: fc.constantFrom(...NUMBERS),
    id: fc.constantFrom(
      String,
      (row) => `"${row}"`,
      (row) => `S${row}`,
    ),
    top: fc.constantFrom("", "title", "units"),
    encode: fc.oneof(fc.constant(ENCODINGS[0]), fc.constantFrom(...ENCODINGS)),
    harmless: oddities(HARMLESS, 8),
    harmful: fc.oneof(fc.constant([]), oddities(HARMFUL, 3)),
    settings: fc.constantFrom({}, {}, { where: { Kind: [1] } }, { baseRow: "7" }, { id: "none" }),
  })
  .map(
    ({
      count,
      wholeRows,
      marks: [cut, mark],
      lineEnd,
      ending,
      number,
      id,
      top,
      encode,
      harmless,
      harmful,
      settings,
    }) => {
      const cell = (x, row) => (row < wholeRows ? x.toFixed(0) : number(x).replace(".", mark));
      const odd = new Map([...harmless, ...harmful].map(([row, ...oddity]) => [row % count, oddity]));
      const rows = Array.from({ length: count }, (_, row) => {
        const cells = [
          id(row + 1),
          cell(((row * 7919) % 1009) / 7, row),
          "note",
          cell(3 - row / 3, row),
          String(row % 2),
        ];
        const [make, pick] = odd.get(row) ?? [];
        return make ? make(cells, pick, cut) : [cells];
      });
      const lines = [
        ...(top === "title" ? [["Quarter 4"]] : []),
        ["Scenario", "A", "Note", "B", "Kind"],
        ...(top === "units" ? [["Unit", "EUR m", "", "EUR m", ""]] : []),
        ...rows.flat(),
      ];
      const text = lines.map((cells) => cells.join(cut)).join(lineEnd);
      return { bytes: encode(text + (ending === "none" ? "" : lineEnd) + (ending === "\x1a" ? ending : "")), settings };
    },
  );
