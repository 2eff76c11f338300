/** Which templates these are. The taxonomy for the rules of 2027 was not to be had. */
export const TEMPLATE_VERSION =
  "Codes of Implementing Regulation (EU) 2023/894. These are working figures, and no XBRL filing.";

/** The cells of a template that a statement can fill, with short labels of our own. */
export interface Layout {
  title: string;
  /** By code. A template without them has a row for each undertaking. */
  rows?: Readonly<Record<string, string>>;
  columns: Readonly<Record<string, string>>;
}

/** The rows of S.23.01.04 that hold a fraction and no amount. */
export const RATIO_ROWS: readonly string[] = ["R0630", "R0650", "R0690", "R0840", "R0850"];

/** The `row` of the group's totals, in a template that has a row for each undertaking. */
export const TOTAL_ROW = "Total";

export const LAYOUTS = {
  "S.23.01.04": {
    title: "Own funds",
    rows: {
      R0140: "Subordinated liabilities",
      R0210: "Non-available minority interests",
      R0270: "Non-available own funds to be deducted",
      R0290: "Basic own funds after deductions",
      R0380: "Non-available ancillary own funds",
      R0400: "Ancillary own funds",
      R0440: "Own funds of other financial sectors",
      R0460: "Own funds added by method 2",
      R0520: "Available for the consolidated part of the SCR",
      R0530: "Available for the floor",
      R0560: "Eligible for the consolidated part of the SCR",
      R0570: "Eligible for the floor",
      R0590: "Consolidated group SCR, with other sectors",
      R0610: "Minimum consolidated group SCR (the floor)",
      R0630: "Ratio for the consolidated part (R0560 / R0820)",
      R0650: "Ratio for the floor (R0570 / R0610)",
      R0660: "Eligible for the total group SCR",
      R0670: "SCR of the undertakings under method 2",
      R0680: "Total group SCR",
      R0690: "Ratio for the total group SCR (R0660 / R0680)",
      R0800: "Eligible, with other sectors and without method 2",
      R0810: "Eligible, without other sectors and with method 2",
      R0820: "Consolidated part of the SCR",
      R0830: "Group SCR, without other sectors and with method 2",
      R0840: "Ratio with other sectors (R0800 / R0590)",
      R0850: "Ratio with method 2 (R0810 / R0830)",
      R0860: "Requirements of other financial sectors",
    },
    columns: {
      C0010: "Total",
      C0020: "Tier 1 unrestricted",
      C0030: "Tier 1 restricted",
      C0040: "Tier 2",
      C0050: "Tier 3",
    },
  },
  "S.23.04.04": {
    title: "Non-available own funds",
    columns: {
      C0720: "Undertaking",
      C0740: "Contribution to the group SCR",
      C0842: "Non-available own funds",
      C0850: "Of these, to be deducted",
      C0750: "Minority interests to be deducted",
      C0962: "Group: non-available own funds",
      C0960: "Group: to be deducted",
      C0860: "Group: minority interests to be deducted",
    },
  },
  "S.25.05.04": {
    title: "Solvency capital requirement",
    rows: {
      R0200: "Diversified SCR",
      R0220: "Consolidated group SCR, before the floor",
      R0470: "Minimum consolidated group SCR (the floor)",
      R0500: "Requirements of other financial sectors",
      R0540: "Requirements of non-controlled participations",
      R0560: "SCR of the undertakings under method 2",
      R0570: "Total group SCR",
    },
    columns: { C0100: "Amount" },
  },
  "S.33.01.04": {
    title: "Solo requirements of insurers",
    columns: {
      C0010: "Legal name",
      C0120: "SCR",
      C0130: "MCR",
      C0140: "Eligible own funds for the SCR",
      C0270: "Contribution to the group SCR",
    },
  },
} as const satisfies Record<string, Layout>;

export type TemplateName = keyof typeof LAYOUTS;
