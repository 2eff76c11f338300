// The limits of a host that holds all scenarios in memory, on one with very little room.
import { expect, it } from "vitest";
import { NODE_HOST } from "../src/node/host.js";
import { OpenModel } from "../src/workbench/open-model.js";
import { folderWith } from "./support/harness.js";
import { FORMS, model, text } from "./support/table-forms.js";

async function faultsUnder(capacity, written, tables) {
  const at = folderWith({ ...tables, "m.json": JSON.stringify(written) });
  const host = { ...NODE_HOST, capacity: { values: 1e9, scenarios: 1e9, cells: 1e9, ...capacity } };
  const watch = () => ({ host, hasChanged: () => false });
  const open = new OpenModel({ path: at("m.json"), key: "", options: {}, role: "light", watch });
  const { faults } = await open.state();
  await open.close();
  return faults.map(({ place, message }) => `${place.replace(at(), "").replace(/^\//, "")}: ${message}`).join("\n");
}

it.each(["plain CSV", "gzip", "long", "across", "Arrow file", "Parquet gzip", "xlsx"])(
  "%s with 800 values fits a host with room for 800, and not one with less",
  async (form) => {
    const tables = { t: await FORMS[form] };
    expect(await faultsUnder({ values: 800, scenarios: 400 }, model("t"), tables)).toBe("");
    expect(await faultsUnder({ values: 799 }, model("t"), tables)).toMatch(
      /^t.*400 scenarios of 2 columns, and this page has room for 799 values. The groupcap command/,
    );
    expect(await faultsUnder({ scenarios: 399 }, model("t"), tables)).toMatch(/^t.*room for 399 scenarios/);
  },
);

it("tables count together, and a sheet by its cells", async () => {
  const only = (column) => text().replaceAll(/^(\w+),(.*),(.*)$/gm, `$1,$${column}`);
  expect(await faultsUnder({ values: 799 }, model(["a", "b"]), { a: only(2), b: only(3) })).toMatch(
    /^b: .* of 1 column, beside 400 values in other tables/,
  );
  expect(await faultsUnder({ cells: 1000 }, model("t"), { t: await FORMS.xlsx })).toMatch(/^t\[Q4\]: .* 1,000 cells/);
});

it("a text table is refused by its size before it is read, but not by its first rows alone", async () => {
  const table = (first, rest) => `Life,Santé\n${first.repeat(2000)}${rest.repeat(50_000)}`;
  expect(await faultsUnder({ values: 20_000 }, model("t"), { t: table("1,2\n", "3,4\n") })).toMatch(
    /about 52,000 scen/,
  );
  expect(await faultsUnder({ values: 104_000 }, model("t"), { t: table("0,0\n", "123456.75,123456.25\n") })).toBe("");
});
