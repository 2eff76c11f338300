import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { namesOf, withNames } from "../src/report/names.js";
import { labelLines, widthOf } from "../src/report/terminal-text.js";
import { folderWith, groupcap } from "./support/harness.js";
import { longNamedGroup } from "./support/long-names.js";

describe("names", () => {
  it("get the id where two nodes would be called the same", () => {
    const nodes = [{ id: "A", name: "Life" }, { id: "B", name: "Life" }, { id: "C", name: "D" }, { id: "D" }];
    expect([...namesOf([...nodes, { id: "E", name: "Health" }]).values()]).toEqual([
      "Life (A)",
      "Life (B)",
      "D (C)",
      "Health",
    ]);
  });

  it("replace the ids of nodes, and not those of a stress or a factor that are spelled the same", () => {
    const result = (id) => ({
      stresses: [{ id: "A", entities: [{ id }] }],
      moves: [{ from: id }],
      factors: { over: "factors", node: id, parts: [{ id: "A" }] },
      warnings: [{ code: "x", message: `${id}, B: A thing.` }],
    });
    expect(withNames(result("A"), new Map([["A", "Life"]]))).toEqual(result("Life"));
  });

  it("are never cut to look alike in a chart", () => {
    const middles = fc.uniqueArray(fc.nat(), { minLength: 2, maxLength: 6 });
    fc.assert(
      fc.property(middles, fc.nat(30), (numbers, words) => {
        const labels = numbers.map((number) => `${"long ".repeat(words)}${number}${" name".repeat(words)}`);
        expect(new Set(labelLines(labels, 20, 2).map(String)).size).toBe(labels.length);
      }),
      { seed: 1 },
    );
  });

  it.each(["run", "solvency", "plan", "allocate", "explain"])("stand whole on the terminal of %s", (command) => {
    const model = longNamedGroup(7);
    const { stdout } = groupcap([command, folderWith({ "model.json": JSON.stringify(model) })("model.json")]);
    for (const { id, name } of model.hierarchy.filter(({ id }) => id.startsWith("E")))
      expect(stdout).toContain(`${name} (${id})`);
    expect(stdout).not.toContain("…");
    expect(Math.max(...stdout.split("\n").map(widthOf))).toBeLessThanOrEqual(100);
  });
});
