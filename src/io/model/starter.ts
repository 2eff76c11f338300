import type { TableSource } from "../../model/schema.js";

/** The value of a key, with the comments that stand above it. A key without a value leaves only its comments. */
export interface Setting {
  value?: unknown;
  comments?: readonly string[];
}

/** A map that is written on one line. */
export interface Entry {
  keys: Record<string, unknown>;
  comments?: readonly string[];
}

/** A model as it is to be written. */
export interface Starter {
  currency?: Setting;
  unit?: string;
  confidence: string;
  /** The root comes first. */
  hierarchy: Entry[];
  /** Tables that stand in the place of the list of nodes, and of the rules. */
  tables?: { hierarchy?: TableSource; rules?: TableSource };
  fx?: Record<string, Entry>;
  /** The entries of `scenarios.file`. */
  files: Record<string, Setting>[];
  /** Unless `isStated`, it is written as a comment, for the user to complete. `df` makes it a t copula. */
  join?: { comments: string[]; rows: { name: string; correlations: number[] }[]; isStated?: boolean; df?: number };
  closing?: string[];
}

const COMMENT_WIDTH = 110;
const VALUES_HINT = "   # nav (levels), change (a gain is positive) or loss (a loss is positive)";

function inline(value: unknown): string {
  if (Array.isArray(value)) return value.length === 1 ? inline(value[0]) : `[${value.map(inline).join(", ")}]`;
  if (typeof value === "object" && value) {
    const given = Object.entries(value).filter(([, inner]) => inner !== undefined);
    return `{${given.map(([key, inner]) => `${inline(key)}: ${inline(inner)}`).join(", ")}}`;
  }
  const isPlain = typeof value === "string" && /^[A-Za-z][\w./-]*$/.test(value) && !/^(true|false|null)$/i.test(value);
  return isPlain ? value : JSON.stringify(value);
}

/** Comments quote headings and file names, in which a line break would end the comment. */
function commented(texts: readonly string[] | undefined, indent: string): string[] {
  const line = new RegExp(`\\S.{0,${COMMENT_WIDTH - indent.length}}(?= |$)|\\S+`, "g");
  return (texts ?? [])
    .flatMap((text) => text.replace(/[\s\p{Cc}]+/gu, " ").match(line) ?? [])
    .map((text) => `${indent}# ${text}`);
}

function settingLines(settings: Record<string, Setting>, indent: string): string[] {
  return Object.entries(settings).flatMap(([key, { value, comments }]) => [
    ...commented(comments, indent),
    ...(value === undefined ? [] : [`${indent}${key}: ${inline(value)}${key === "values" ? VALUES_HINT : ""}`]),
  ]);
}

function hierarchyLines(hierarchy: readonly Entry[]): string[] {
  return [
    "# One line for each node; add inner nodes to group the leaves. nav is the base value of a node's own",
    "# balance sheet. A node may also have ownership: 80%, a name, a column, or riskFree: true.",
    "hierarchy:",
    ...hierarchy.flatMap(({ keys, comments }) => [...commented(comments, "  "), `  - ${inline(keys)}`]),
  ];
}

function ruleLines(example: Entry): string[] {
  return [
    "rules:",
    "  # defaults: {profitShare: 100%, lossShare: 100%}",
    "  nodes:",
    `    # ${inline(example.keys.id)}: {retain: 20, maxTransfer: 50, maxSupport: none, taxRate: 25%, maxTaxRelief: 10}`,
  ];
}

function fileLines(files: Starter["files"]): string[] {
  if (files.length === 1) return settingLines(files[0], "  ");
  return [
    "  file:",
    ...files.flatMap(({ file, ...settings }, i) => [
      ...(i > 0 ? [""] : []),
      ...commented(file.comments, "    "),
      `    - file: ${inline(file.value)}`,
      ...settingLines(settings, "      "),
    ]),
  ];
}

function joinLines({ comments, rows, isStated, df }: NonNullable<Starter["join"]>): string[] {
  const block = [
    "join:",
    "  copula:",
    ...(df === undefined ? ["    type: gaussian   # or t, with df: 4"] : ["    type: t", `    df: ${df}`]),
    "    rank: spearman",
    "    repair: nearest",
    "    correlation:",
    ...rows.map(({ name, correlations }) => `      - [${correlations.join(", ")}]   # ${inline(name)}`),
  ];
  return ["", ...commented(comments, "  "), ...block.map((line) => `  ${isStated ? "" : "# "}${line}`)];
}

/** The text of a commented model file. */
export function starterModel({
  currency,
  unit,
  confidence,
  hierarchy,
  tables = {},
  fx = {},
  files,
  join,
  closing,
}: Starter): string {
  const rates = Object.entries(fx).flatMap(([code, { keys, comments }]) => [
    ...commented(comments, "  "),
    `  ${code}: ${inline(keys)}`,
  ]);
  return [
    "# yaml-language-server: $schema=model.schema.json",
    "version: 1",
    "name: My group",
    ...(currency?.value ? settingLines({ currency }, "") : ["# currency: EUR"]),
    unit ? `unit: ${unit}` : "# unit: millions",
    `confidence: ${confidence}`,
    "measure: var   # or tvar",
    "",
    ...(tables.hierarchy ? [`hierarchy: ${inline(tables.hierarchy)}`] : hierarchyLines(hierarchy)),
    ...(rates.length > 0 ? ["", "# A rate is the model's currency for one unit of the other.", "fx:", ...rates] : []),
    "",
    "# How much each node passes to its parent. Without rules, capital is fully fungible.",
    ...(tables.rules ? [`rules: ${inline(tables.rules)}`] : ruleLines(hierarchy[1] ?? hierarchy[0])),
    "",
    "scenarios:",
    ...fileLines(files),
    ...(join ? joinLines(join) : []),
    ...commented(closing, ""),
    "",
  ].join("\n");
}
