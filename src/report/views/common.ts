import type { Basis, Solvency } from "../../engine/results.js";
import type { Warning } from "../../model/faults.js";
import { counted } from "../../model/faults.js";
import { type Figures, prose, type Records, type View } from "../view.js";

/** A ratio as a percentage with only the digits that it needs: 0.995 gives "99.5%". */
export function percentage(ratio: number): string {
  return `${Number((100 * ratio).toPrecision(8))}%`;
}

/** What the amounts are in, such as "EUR millions". It is empty if the model names neither currency nor unit. */
export function unitOf({ currency, unit }: Pick<Basis, "currency" | "unit">): string {
  return [currency, unit].filter(Boolean).join(" ");
}

/**
 * A view's title, such as "Acme: capital plan (EUR millions)", without the name or unit if the model has none.
 */
export function titleOf(basis: Basis, what: string): string {
  return `${basis.name ? `${basis.name}: ${what}` : what[0].toUpperCase() + what.slice(1)}${unitOf(basis) ? ` (${unitOf(basis)})` : ""}`;
}

/** The settings as a subtitle, such as "VaR 99.5%, 10,000 scenarios, smoothed SCR (Harrell-Davis)". */
export function settingsLine({ scenarios, confidence, measure, method, kernel, bandwidth, simulation }: Basis): string {
  const smoothing =
    kernel === "harrell-davis" ? "Harrell-Davis" : `${kernel} kernel of ${Number(bandwidth?.toPrecision(3))} ranks`;
  const how = method === "quantile" || measure === "tvar" ? "" : ` (${smoothing})`;
  return `${measure === "var" ? "VaR" : "TVaR"} ${percentage(confidence)}, ${counted(scenarios, "scenario")}${simulation ? ` (${simulation.sampler}, seed ${simulation.seed})` : ""}, ${method} SCR${how}`;
}

/** Own funds, SCR, surplus and ratio as a view's leading figures, with the SCR's interval if there is one. */
export function headline({
  ownFunds,
  scr,
  surplus,
  ratio,
  interval,
}: Solvency & { interval?: [number | null, number | null] }): Figures {
  return {
    kind: "figures",
    items: [
      { label: "Own funds", value: ownFunds, format: "amount" },
      { label: "SCR", value: scr, format: "amount", range: interval },
      { label: "Surplus", value: surplus, format: "amount" },
      { label: "Ratio", value: ratio, format: "percent" },
    ],
  };
}

/** The warnings that put an SCR itself in doubt, each with the line that stands beside the figures on a terminal. */
const CAUTIONS = new Map([
  ["smoothed-far", "Caution: a smoothed SCR is far from its quantile. Use --method quantile, and see the warning."],
  ["heavy-tail", "Caution: the tail is so heavy that a TVaR is unreliable, though a VaR holds. See the warning."],
]);

/** Whether a warning belongs beside the headline figures. */
export function isAboutHeadline({ code }: Warning): boolean {
  return CAUTIONS.has(code);
}

/** The view with a line for each doubt about its SCR: under its leading figures, or else before all its parts. */
export function withCautions(view: View, { warnings }: { warnings: readonly Warning[] }): View {
  const lines = [...CAUTIONS].flatMap(([code, line]) => (warnings.some((one) => one.code === code) ? prose(line) : []));
  return { ...view, parts: view.parts.toSpliced(view.parts[0]?.kind === "figures" ? 1 : 0, 0, ...lines) };
}

export const INSTRUMENT_NAMES = { quotaShare: "quota share", stopLoss: "stop loss", guarantee: "guarantee" } as const;

/** A node's id, with its currency where that is not the model's. */
export function nodeLabel(
  { id, currency }: { id: string; currency: string | null },
  basis: Pick<Basis, "currency">,
): string {
  return currency && currency !== basis.currency ? `${id} [${currency}]` : id;
}

/** The columns that `solvencyCells` fills. */
export const SOLVENCY_COLUMNS = [
  ["Own funds", "amount"],
  ["SCR", "amount"],
  ["Surplus", "amount"],
  ["Ratio", "percent"],
] as const;

/** Flattens an object into CSV columns: "before" and `{ scr: 5 }` give `{ "before.scr": 5 }`. */
export function prefixed(prefix: string, fields: object): Records[number] {
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [`${prefix}.${key}`, value]));
}

/** The four figures in the order of `SOLVENCY_COLUMNS`. */
export function solvencyCells({ ownFunds, scr, surplus, ratio }: Solvency): (number | null)[] {
  return [ownFunds, scr, surplus, ratio];
}
