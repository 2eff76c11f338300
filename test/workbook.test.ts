// Every figure of report.xlsx, found by its label, against the result that the library gives for it.
import { describe, expect, it } from "vitest";
import { factors, plan, run, solvency, whatif } from "../src/index.js";
import { about, byId, flat, folderWith, sum } from "./support/harness.js";
import { cellsOf, sheetsOf } from "./support/workbook.js";

async function written(model, options = {}) {
  const out = folderWith();
  const result = await run(model, { ...options, out: out() });
  return { result, sheets: sheetsOf(out("report.xlsx")), cells: cellsOf(out("report.xlsx")) };
}

/** The rows of a sheet's table, which starts under its title and ends at a blank row, keyed by heading. */
function recordsOf([, headings, ...rows]) {
  const end = rows.findIndex((row) => row.length === 0);
  return rows
    .slice(0, end < 0 ? undefined : end)
    .map((row) => Object.fromEntries(headings.map((heading, i) => [heading ?? "", row[i] ?? null])));
}

const warningsOf = ({ Summary }) => Summary.slice(Summary.findIndex(([label]) => label === "Warnings") + 1).flat();
const labelOf = ({ id, currency }, result) => (currency && currency !== result.currency ? `${id} [${currency}]` : id);
const solvencyCells = ({ ownFunds, scr, surplus, ratio }) => ({
  "Own funds": ownFunds,
  SCR: scr,
  Surplus: surplus,
  Ratio: ratio,
});

const [composite, international, simulated] = ["composite", "international", "factors"].map(
  (name) => `examples/${name}.yaml`,
);
const books = {
  composite: await written(composite),
  "composite, by quantile": await written(composite, { method: "quantile" }),
  international: await written(international),
  factors: await written(simulated),
};

describe.each(Object.keys(books))("the workbook of %s", (name) => {
  const { result, sheets, cells } = books[name];
  const { group, nodes } = result;

  it("has the headline, and each end of its interval", () => {
    expect(sheets.Summary.slice(2, 8)).toEqual([
      ["Own funds", group.ownFunds],
      ["SCR", group.scr],
      ["SCR: 95% interval, low", Math.min(...group.interval)],
      ["SCR: 95% interval, high", Math.max(...group.interval)],
      ["Surplus", group.surplus],
      ["Ratio", group.ratio],
    ]);
    expect(cells.Summary.slice(2, 8).map(([, { format }]) => format.endsWith("%"))).toEqual([
      false,
      false,
      false,
      false,
      false,
      true,
    ]);
  });

  it("has each node in the tree", () => {
    const rows = recordsOf(sheets.Tree).filter(({ Node }) => !/^[(−→]/.test(Node));
    expect(Object.fromEntries(rows.map(({ Node, Limit: _, ...figures }) => [Node.split(" ")[0], figures]))).toEqual(
      Object.fromEntries(
        nodes.map(({ id, nav, tnav, standalone, quantile, smoothed, biting }) => [
          id,
          {
            "Base case: NAV": nav,
            "Base case: TNAV": tnav,
            Standalone: result.method === "quantile" ? standalone.scr : standalone.smoothedScr,
            "Attributed SCR (ratio): Quantile": quantile.attributed,
            "Attributed SCR (ratio): Smoothed": smoothed.attributed,
            "Attributed SCR (ratio): ±": smoothed.standardError,
            "Attributed SCR (ratio): Biting": biting.attributed,
          },
        ]),
      ),
    );
  });

  it("has every figure of every node under the name of its field", () => {
    const fields = (node, view) => Object.entries(node[view]).map(([field, value]) => [`${view}.${field}`, value]);
    expect(recordsOf(sheets.Nodes)).toMatchObject(
      about(
        nodes.map((node) => ({
          id: node.id,
          name: node.name,
          parent: node.owners[0]?.id ?? null,
          currency: node.currency,
          nav: node.nav,
          tnav: node.tnav,
          ...Object.fromEntries(["standalone", "quantile", "smoothed", "biting"].flatMap((view) => fields(node, view))),
        })),
      ),
    );
  });

  it.each([
    ["Smoothed weight", "smoothed"],
    ["Quantile weight", "quantile"],
  ])("has over %s the SCR that those weights give", (heading, method) => {
    const [headings, ...rows] = sheets.Tail.slice(6);
    const [weight, loss, nav] = [heading, "Loss", "Group NAV"].map((one) => headings.indexOf(one));
    const range = (column) => `${"ABCDEFG"[column]}8:${"ABCDEFG"[column]}${sheets.Tail.length}`;
    const above = (label) => cells.Tail.find(([first]) => first?.value === label)[weight];
    const weighted = (column) => sum(rows.map((row) => row[column] * row[weight]));
    const root = byId(nodes)[group.id][method];
    expect([above("SCR as reported").value, weighted(loss), weighted(nav)]).toEqual(
      about([root.scr, root.scr, root.nav]),
    );
    expect([above("SCR by SUMPRODUCT").formula, above("Sum of weights").formula]).toEqual([
      `SUMPRODUCT(${range(loss)},${range(weight)})`,
      `SUM(${range(weight)})`,
    ]);
  });

  it("has the limits that bind", () =>
    expect(recordsOf(sheets["Binding limits"])).toEqual(
      nodes.flatMap((node) =>
        node.limits
          .filter(({ bindsAtBase, bindingInTail }) => bindsAtBase || bindingInTail >= 0.0005)
          .map(({ field, value, bindsAtBase, bindingInTail }) => ({
            Node: labelOf(node, result),
            Limit: field,
            Value: value,
            "Base case": bindsAtBase ? "binds" : null,
            "Share of tail": bindingInTail,
          })),
      ),
    ));
});

describe("a workbook's further sheets have", () => {
  it("the cost of each limit, and of all", async () => {
    const { sheets } = books.international;
    const result = await whatif(international, { limits: true });
    const { group, unrestricted, fungible } = result;
    const cost = Object.fromEntries(
      ["ownFunds", "scr", "surplus", "ratio"].map((key) => [key, unrestricted[key] - group[key]]),
    );
    expect(recordsOf(sheets.Restrictions)).toMatchObject(
      about([group, unrestricted, cost, fungible].map(solvencyCells)),
    );
    const label = (one) => `${labelOf(one, result)} ${one.field}${one.part ? `, ${one.part.join(" to ")}` : ""}`;
    expect(recordsOf(sheets.Limits)).toMatchObject(
      about([
        ...result.restrictions.map((one) => ({ Limit: label(one), Value: one.value, ...solvencyCells(one.lifted) })),
        { Limit: "Interaction", ...solvencyCells(result.interaction) },
        { Limit: "All together", ...solvencyCells(cost) },
      ]),
    );
    expect(recordsOf(sheets["How limits bind"])).toEqual(
      about(
        result.restrictions.map((one) => {
          const unit = one.field.endsWith("Share") ? 0.01 : 1;
          return {
            Limit: label(one),
            "Binds in: All": one.bindingProbability,
            "Binds in: Tail": one.bindingInTail,
            "Trapped: Base": one.trappedAtBase,
            "Trapped: Tail": one.trappedInTail,
            "One more unit: Funds": one.perUnit && unit * one.perUnit.ownFunds,
            "One more unit: SCR": one.perUnit && unit * one.perUnit.scr,
            "One more unit: Surplus": one.perUnit && unit * one.perUnit.surplus,
          };
        }),
      ),
    );
    expect(Object.fromEntries(sheets.Waterfall.slice(2))).toMatchObject(
      about({
        "SCR with no rules": fungible.scr,
        "Tax and full deficits": unrestricted.scr - fungible.scr,
        "Transfer rules and limits": -cost.scr,
        "Group SCR": group.scr,
      }),
    );
  });

  it("what each instrument pays", () => {
    const { sheets, result } = books.international;
    expect(recordsOf(sheets.Instruments)).toEqual(
      result.instruments.map(({ from, to, probability, mean, probabilityInTail, meanInTail }) => ({
        Instrument: expect.stringContaining(`${from} → ${to}`),
        "All scenarios: Pays in": probability,
        "All scenarios: Mean paid": mean,
        "Group's tail: Pays in": probabilityInTail,
        "Group's tail: Mean paid": meanInTail,
      })),
    );
  });

  it("the solvency statement", async () => {
    const { sheets } = books.international;
    const { method1, method2, entities, outside, reconciliation, templates } = await solvency(international);
    const { economic } = reconciliation;
    const row = (label, one, two = null, view = null) => ({
      "": label,
      "Method 1": one,
      "Method 2": two,
      "Economic view": view,
    });
    expect(recordsOf(sheets.Solvency)).toEqual(
      about([
        row("Eligible own funds", method1.eligibleOwnFunds, method2.eligibleOwnFunds),
        row("tier 1", ...[method1, method2].map(({ tiers }) => tiers.tier1 - 100)),
        row("restricted tier 1", 100, 100),
        ...[2, 3].map((n) => row(`tier ${n}`, method1.tiers[`tier${n}`], method2.tiers[`tier${n}`])),
        row("Economic own funds", null, null, economic.ownFunds),
        row("SCR", method1.scr, method2.scr, economic.scr),
        row("Surplus", method1.surplus, method2.surplus, economic.surplus),
        row("Ratio", method1.ratio, method2.ratio, economic.ratio),
        row("Floor", method1.floor),
        row("Eligible for the floor", method1.eligibleForFloor),
        row("Cover of the floor", method1.floorRatio),
      ]),
    );
    const marks = { Associate: " *", Bank: " *", Travel: " **" };
    expect(recordsOf(sheets["Solvency entities"])).toEqual(
      about(
        entities.map((entity) => ({
          Entity: entity.id + (marks[entity.id] ?? ""),
          "Own funds": entity.ownFunds,
          "Solo SCR: Eligible": entity.eligibleOwnFunds,
          "Solo SCR: Required": entity.scr,
          "Solo SCR: Ratio": entity.ratio ?? "holding",
          "MCR: Eligible": entity.mcr ? entity.eligibleForMcr : null,
          "MCR: Required": entity.mcr || null,
          "MCR: Ratio": entity.mcrRatio,
        })),
      ).concat(expect.objectContaining({ Entity: "(outside)", "Solo SCR: Required": about(outside.scr) })),
    );
    expect(recordsOf(sheets["Solvency deductions"])).toEqual(
      about(
        [...entities, { id: "(outside)", ...outside }].map((entity) => ({
          Entity: entity.id,
          Treatment: entity.treatment ?? null,
          Share: entity.share ?? null,
          Contribution: entity.contribution,
          "Deducted: Non-available": entity.nonAvailable ?? null,
          "Deducted: Minority": entity.minorityDeduction ?? null,
        })),
      ),
    );
    // Every cell of a template is on its sheet under its codes, and nothing else is.
    for (const name of ["S.23.01.04", "S.23.04.04", "S.25.05.04", "S.33.01.04"])
      expect(
        recordsOf(sheets[name]).flatMap(({ Row, Item: _, ...cells }) =>
          Object.entries(cells).flatMap(([heading, value]) =>
            value === null ? [] : [[Row, heading.slice(0, 5), value]],
          ),
        ),
      ).toEqual(
        about(
          templates.flatMap(({ template, row, column, value }) => (template === name ? [[row, column, value]] : [])),
        ),
      );
    for (const [sheet, lines] of Object.entries({
      "Method 1 SCR": method1.scrBridge,
      "Method 1 own funds": method1.ownFundsBridge,
      "Method 2 own funds": method2.ownFundsBridge,
      "Reconciled own funds": reconciliation.ownFunds,
      "Reconciled SCR": reconciliation.scr,
    }))
      expect(
        recordsOf(sheets[sheet]).map((one) => Object.values(one).slice(0, 2)),
        sheet,
      ).toEqual(about(lines.map(({ label, amount, total }) => [total ? `= ${label}` : label, amount])));
  });

  it("the plan", async () => {
    // Costs and an outside owner make what is declared, paid and received all differ.
    const model = {
      confidence: 0.75,
      hierarchy: [
        { id: "Group" },
        { id: "A", parent: "Group", nav: 70 },
        { id: "B", parent: "Group", nav: 130, ownership: 0.8 },
      ],
      plan: {
        targets: { A: 1.5, B: 1.25 },
        links: [
          { from: "B", to: "Group", cost: 0.1 },
          { from: "Group", to: "A", cost: 0.2 },
        ],
      },
    };
    const options = { scenarios: { A: [-10, 70, 70, 70], B: [110, 70, 130, 130] }, method: "quantile" };
    const [{ sheets }, { raise, moves, entities }] = [await written(model, options), await plan(model, options)];
    expect(sheets.Summary).toContainEqual(about(["Outside capital to raise", raise]));
    expect(recordsOf(sheets.Plan)).toEqual(
      about(
        moves.map(({ from, to, kind, amount, received, declared }) => ({
          From: from,
          To: to,
          Kind: kind,
          Paid: amount,
          Received: received,
          "Declared to all owners": declared,
        })),
      ),
    );
    const pairs = ({ before, after }, fields) =>
      Object.fromEntries(
        Object.entries(fields).flatMap(([over, field]) => [
          [`${over}: Before`, before[field]],
          [`${over}: After`, after[field]],
        ]),
      );
    expect(recordsOf(sheets["Plan entities"])).toEqual(
      about(
        entities.map((one) => ({
          Entity: one.id,
          Target: one.target,
          ...pairs(one, { Ratio: "ratio", NAV: "nav", SCR: "scr" }),
        })),
      ),
    );
    expect(recordsOf(sheets["Plan chances"])).toEqual(
      entities.map((one) => ({
        Entity: one.id,
        ...pairs(one, { "Below zero": "belowZero", "Below target": "belowTarget" }),
      })),
    );
  });

  it("the stresses and the biting scenario", () => {
    const { sheets, result } = books.factors;
    expect(recordsOf(sheets.Stress)).toMatchObject(
      [{ ...result.group, id: "(no stress)" }, ...result.stresses].map((one) => ({
        Stress: one.id,
        ...solvencyCells(one),
      })),
    );
    expect(recordsOf(sheets[Object.keys(sheets).find((name) => name.startsWith("Biting scenario"))])).toEqual(
      result.bitingScenario.factors.map(({ id, base, value, percentile }) => ({
        Factor: id,
        Base: base,
        Value: value,
        Percentile: percentile,
      })),
    );
  });

  it("the allocation to risk factors", async () => {
    const { sheets } = books.factors;
    const { parts, principles } = await factors(simulated);
    const total = Object.fromEntries(
      principles.map((by) => [by, sum(parts.map(({ allocations }) => allocations[by]))]),
    );
    expect(recordsOf(sheets["Risk factors"])).toEqual(
      about([...parts.map(({ id, allocations }) => ({ Term: id, ...allocations })), { Term: "Total", ...total }]),
    );
  });
});

describe("a workbook's summary", () => {
  const messages = ({ warnings }) => warnings.map(({ message }) => message);

  it("ends with the run's warnings, then with those of each further section under its name", async () => {
    const { result, sheets } = books.composite;
    const further = messages(await plan(composite));
    expect([result.warnings.length, further.length]).not.toContain(0);
    expect(warningsOf(sheets)).toEqual([...messages(result), ...further.map((message) => `plan: ${message}`)]);
  });

  it("has the warnings of another command too", async () => {
    const out = folderWith();
    const result = await plan(composite, { out: out() });
    expect(warningsOf(sheetsOf(out("report.xlsx")))).toEqual(messages(result));
  });

  it("says n/a, and not 0, for a figure that does not exist", async () => {
    const { sheets } = await written(flat({ A: 10 }, { confidence: 0.75 }), { scenarios: { A: [11, 12, 13, 14] } });
    expect(Object.fromEntries(sheets.Summary)).toMatchObject({ "SCR: 95% interval, high": "n/a", Ratio: "n/a" });
  });
});
