// A file may give several figures of one balance sheet. Only one of them may be added to the group.
import { expect, it } from "vitest";
import { init, run } from "../src/index.js";
import { codes, folderWith, near, normals } from "./support/harness.js";

const draw = normals(13);
const rows = Array.from({ length: 400 }, () => ({
  nav: Math.round(400 + 50 * draw()),
  other: Math.round(20 * draw()),
}));
/** The second worst of 400 is the quantile at 99.5%. */
const scr = 400 - rows.map(({ nav }) => nav).sort((a, b) => a - b)[1];

it.each([
  ["NAV,Loss", ({ nav }) => [nav, 400 - nav]],
  ["Change,NAV", ({ nav }) => [nav - 400, nav]],
  ["Assets,Liabilities,Net assets", ({ nav, other }) => [2200 + other + nav, 2200 + other, nav]],
  ["NAV gross of reinsurance,NAV net of reinsurance", ({ nav, other }) => [nav + other, nav]],
  ["Life,SCR", ({ nav, other }) => [nav, 110 + other]],
  ["Life NAV,Life BEL", ({ nav, other }) => [nav, 900 + other]],
  ["Own funds,New business", ({ nav, other }) => [nav, 70 + other]],
  ["NAV_t0,NAV_t1", ({ nav }) => [400, nav]],
])("init reads %s as one balance sheet", async (header, cells) => {
  const base = header.includes("t0") ? [] : [["Base", ...cells({ nav: 400, other: 0 })]];
  const at = folderWith({
    "de.csv": [`Scenario,${header}`, ...base, ...rows.map((row, i) => [i + 1, ...cells(row)])].join("\n"),
  });
  expect(codes(await init(at("m"), { from: at("de.csv") }))).toContain("columns-left-out");
  const { group } = await run(at("m/model.yaml"), { method: "quantile" });
  near(group.ownFunds, 400);
  near(group.scr, scr);
});
