/** Sizes beyond which input is refused. docs/files.md lists them. */
export const LIMITS = {
  scenarios: 100_000_000,
  nodes: 20_000,
  depth: 200,
  /** Far above any sum of money, and small enough that its square cannot overflow. */
  amount: 1e100,
  modelBytes: 16 * 2 ** 20,
  yamlValues: 2_000_000,
  /** Values of a YAML or JSON file that no node, rule or inline table accounts for. */
  looseValues: 100_000,
  yamlDepth: 32,
  lineBytes: 64 * 2 ** 20,
  workbookBytes: 400 * 2 ** 20,
  xlsBytes: 100 * 2 ** 20,
  /** All the files of a model that is put into the page. */
  embeddedBytes: 200 * 2 ** 20,
  sheetCells: 10_000_000,
  smallTableRows: 200_000,
  schedulePoints: 200,
  factors: 2000,
  /** Values that an allocation keeps in memory: 8 GB. */
  heldValues: 1_000_000_000,
  years: 50,
  jobs: 10_000,
  formulaLength: 100_000,
  formulaDepth: 100,
} as const;
