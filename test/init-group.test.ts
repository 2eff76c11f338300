// Seven entities' files, each saved in its own way, go through the built command with no edit.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parquetBytes, workbookBytes } from "./support/formats.js";
import { codes, folderWith, groupcap, near } from "./support/harness.js";

/** By NumPy, in test/reference/seven_entities.py. */
const EXPECTED = { ownFunds: 2002.0, scr: 582.8560233888445 };
const BASES = [400, 150, 220, 90, 130, 300, 80, 60, 250, 170, 110];
const SPREADS = [60, 30, 35, 20, 25, 45, 15, 12, 40, 28, 22];

let state = 1;
function bell() {
  let total = 0;
  for (let i = 0; i < 12; i++) {
    state = (state * 48271) % 2147483647;
    total += state / 2147483647;
  }
  return total - 6;
}
const round = (x, digits = 3) => Number(x.toFixed(digits));
const rows = Array.from({ length: 1000 }, (_, i) => {
  const [common, rate] = [bell(), round(1.15 + 0.05 * bell(), 4)];
  return { id: i + 1, rate, navs: BASES.map((base, k) => round(base + SPREADS[k] * (0.6 * common + 0.8 * bell()))) };
});
const withBase = (id) => [{ id, rate: 1.15, navs: BASES }, ...rows];
const csv = (header, lines) => `${[header, ...lines].join("\n")}\n`;
const german = (x) => String(x).replace(".", ",");

const at = folderWith({
  "in/life.xlsx": await workbookBytes({
    Results: [
      ["Own funds by scenario"],
      [],
      ["Scenario", "Annuities", "Protection", "Total"],
      [null, "EUR 000", "EUR 000", "EUR 000"],
      ...withBase("Base").map(({ id, navs: [a, b] }) => [id, ...[a, b, a + b].map((x) => round(1000 * x))]),
    ],
  }),
  "in/sach.csv": csv(
    "Szenario;Motor;Haftpflicht;Kommentar",
    withBase("Basis").map(({ id, navs }) => `${id};${german(navs[2])};${german(navs[3])};geprüft`),
  ),
  "in/health.csv": csv(
    '"","NAV"',
    withBase("Best estimate").map(({ id, navs }) => `"${id}",${navs[4]}`),
  ),
  "in/re.parquet": parquetBytes({
    sim: withBase(0).map(({ id }) => id),
    NAV: withBase(0).map(({ navs }) => Math.round(1e6 * navs[5]) + 0.001),
  }),
  "in/specialty.csv": csv(
    "Simulation,Segment,NAV_EURm",
    withBase("Baseline")
      .toReversed()
      .flatMap(({ id, navs }) => [`${id},Marine,${navs[6]}`, `${id},Aviation,${navs[7]}`]),
  ),
  "in/pensions.csv": csv(
    "Trial,Timestep,NAV,Equity index",
    rows.flatMap(({ id, navs, rate }) => [
      `${id},0,250,100`,
      `${id},1,${navs[8]},${90 * rate}`,
      `${id},2,${2 * navs[8]},95`,
    ]),
  ),
  "in/uk.csv": csv(
    "Scenario,Motor (£m),Home (£m),GBP/EUR",
    withBase("Base case").map(({ id, navs, rate }) => [id, navs[9], navs[10], rate]),
  ),
});

it("reaches the SCR and own funds in two commands", () => {
  const made = groupcap("init group --from in --format json", at());
  expect(made.status, made.stderr).toBe(0);
  const ran = groupcap("run group/model.yaml --format json", at());
  expect(ran.status, ran.stderr).toBe(0);
  const { group, nodes } = JSON.parse(ran.stdout);
  near(group.ownFunds, EXPECTED.ownFunds);
  near(group.scr, EXPECTED.scr);
  expect(nodes.map(({ id }) => id).join()).toBe(
    "Group,health,life,Annuities,Protection,pensions,re,sach,sach Motor,Haftpflicht,specialty,Marine,Aviation,uk,uk Motor,Home",
  );
  const warned = codes(JSON.parse(made.stdout));
  expect(warned.filter((code) => code === "scale-guessed")).toHaveLength(2);
  expect(warned).not.toContain("independent-files");
  expect(readFileSync(at("group/model.yaml"), "utf8")).toMatch(/# Is it in thousands\?.*\n( +#.*\n)* +scale: 0.001\n/);
});

it.each([
  ["a", "init a --from in/health.csv in/sach.csv"],
  ["b", "init --from in/health.csv in/sach.csv b"],
  ["c", "init --from in/health.csv c --from in/sach.csv"],
  ["d", "init d --from in/*h.csv"],
])("%s: %s", (folder, line) => {
  expect(groupcap(line, at()).status).toBe(0);
  near(JSON.parse(groupcap(`run ${folder}/model.yaml --format json`, at()).stdout).group.ownFunds, 130 + 220 + 90);
});

it.each([
  ["init --from in/health.csv in/sach.csv", "where the model's folder belongs"],
  ["init e in/sach.csv", "Put --from before the tables"],
])("refuses %s", (line, message) => {
  expect(groupcap(line, at())).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
