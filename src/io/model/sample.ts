import seedrandom from "seedrandom";
import type { Values } from "../../model/model.js";
import type { Starter } from "./starter.js";

const SAMPLE_LEAVES = [
  { id: "Life", nav: 120, spread: 25 },
  { id: "Motor", nav: 60, spread: 14 },
  { id: "Property", nav: 45, spread: 12 },
];

/** Constructed scenarios: bell-shaped, with one shock in common. */
export function sampleScenarios(values: Values): string {
  const random = seedrandom.xor4096("starter");
  const bell = (): number => Array.from({ length: 12 }, () => random.double()).reduce((a, b) => a + b) - 6;
  const rows = Array.from({ length: 4000 }, (_, row) => {
    const common = bell();
    const cells = SAMPLE_LEAVES.map(({ nav, spread }) => {
      const change = spread * (0.6 * common + 0.8 * bell());
      return { nav: nav + change, change, loss: -change }[values].toFixed(2);
    });
    return [row + 1, ...cells].join(",");
  });
  return `Scenario,${SAMPLE_LEAVES.map(({ id }) => id).join(",")}\n${rows.join("\n")}\n`;
}

/** The model that goes with the constructed scenarios. */
export function sampleStarter(values: Values): Starter {
  return {
    confidence: "99.5%",
    hierarchy: [{ id: "Group" }, ...SAMPLE_LEAVES.map(({ id, nav }) => ({ id, parent: "Group", nav }))].map((keys) => ({
      keys,
    })),
    files: [{ file: { value: "scenarios.csv" }, values: { value: values } }],
    closing: ["scenarios.csv is constructed example data. Point file to your own."],
  };
}
