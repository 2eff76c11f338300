import seedrandom from "seedrandom";
import type { Values } from "../../model/model.js";

export interface Starter {
  root: string;
  /** A nav is left out where the base row gives it. */
  leaves: { id: string; nav?: number }[];
  navsAreMeans: boolean;
  confidence: string;
  /** The keys of the `scenarios` section. */
  scenarios: Record<string, string | undefined> & { values: Values };
}

function quoted(text: string): string {
  return /^[A-Za-z][\w./-]*$/.test(text) && !/^(true|false|null)$/i.test(text) ? text : JSON.stringify(text);
}

/** The text of a commented model file. */
export function starterModel({ root, leaves, navsAreMeans, confidence, scenarios }: Starter): string {
  const navNote = navsAreMeans
    ? "\n# Each nav below is only the mean of its column. Replace it with the real base value."
    : scenarios.values !== "nav" && leaves.every(({ nav }) => !nav)
      ? "\n# Fill in each nav: with 0, the SCR is right only while there are no rules, and own funds are 0."
      : "";
  const settings = Object.entries(scenarios).flatMap(([key, value]) =>
    value === undefined
      ? []
      : [
          `  ${key}: ${quoted(value)}${key === "values" ? "   # nav (levels), change (a gain is positive) or loss (a loss is positive)" : ""}`,
        ],
  );
  return `# yaml-language-server: $schema=model.schema.json
version: 1
name: My group
# currency: EUR
# unit: millions
confidence: ${confidence}
measure: var   # or tvar

# One line for each node; add inner nodes to group the leaves. nav is the base value of a node's own
# balance sheet. A node may also have ownership: 80%, a name, a column, or riskFree: true.${navNote}
hierarchy:
  - {id: ${quoted(root)}}
${leaves.map(({ id, nav }) => `  - {id: ${quoted(id)}, parent: ${quoted(root)}${nav === undefined ? "" : `, nav: ${nav}`}}`).join("\n")}

# How much each node passes to its parent. Without rules, capital is fully fungible.
rules:
  # defaults: {profitShare: 100%, lossShare: 100%}
  nodes:
    # ${quoted(leaves[0].id)}: {retain: 20, maxTransfer: 50, maxSupport: none, taxRate: 25%, maxTaxRelief: 10}

scenarios:
${settings.join("\n")}
`;
}

export const SAMPLE_LEAVES = [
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
