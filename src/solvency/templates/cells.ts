import { solvencyOf } from "../../engine/results.js";
import { amountOf, type Funds, inTier1, NO_FUNDS, scaled, sumOf } from "../../entities/tiers.js";
import type { Model } from "../../model/model.js";
import { totalOf } from "../../numerics/statistics.js";
import { deducted, type Inclusion } from "../inclusion.js";
import type { Consolidated } from "../method1.js";
import { type Calculation, coverOf, eligibleIn } from "../methods.js";
import type { TemplateCell } from "../results.js";
import { type LAYOUTS, type TemplateName, TOTAL_ROW } from "./layout.js";

/** The calculation by which a group files: method 1, or a combination. */
export type Filed = Calculation & { consolidated: Consolidated };

/** A row's values by column. A value that is not known is null or undefined, and gets no cell. */
type Values<Name extends TemplateName> = {
  [Column in keyof (typeof LAYOUTS)[Name]["columns"]]?: number | string | null;
};
type Rows<Name extends "S.23.01.04" | "S.25.05.04", Row> = Record<keyof (typeof LAYOUTS)[Name]["rows"], Row>;

function rowCells<Name extends TemplateName>(
  template: Name,
  row: string,
  values: Values<Name>,
  undertaking: string | null = null,
): TemplateCell[] {
  return Object.entries<number | string | null | undefined>(values).flatMap(([column, value]) =>
    value === null || value === undefined ? [] : [{ template, row, column, undertaking, value }],
  );
}

type OwnFundsRow = Values<"S.23.01.04">;

function byTier(funds: Funds): OwnFundsRow {
  const { tier1, restrictedTier1, tier2, ancillary, tier3 } = funds;
  return { C0010: amountOf(funds), C0020: tier1, C0030: restrictedTier1, C0040: tier2 + ancillary, C0050: tier3 };
}

const basic = (funds: Funds): Funds => ({ ...funds, ancillary: 0 });
const inTier2 = (amount: number): OwnFundsRow => ({ C0010: amount, C0040: amount });
const forFloor = (funds: Funds): OwnFundsRow => ({ ...byTier({ ...basic(funds), tier3: 0 }), C0050: undefined });
const ratio = (funds: Funds, scr: number): OwnFundsRow => ({ C0010: solvencyOf(amountOf(funds), scr).ratio });

/** A lower tier that is stated only as an amount may be of any item, so then the subordinated debt is not known. */
function subordinatedIn(inclusions: readonly Inclusion[]): OwnFundsRow {
  const issuers = inclusions.filter(({ position }) => position.treatment !== "equity");
  if (issuers.some(({ position: { entity } }) => entity?.restrictedTier1 || entity?.tier2 || entity?.tier3)) return {};
  return {
    ...byTier(sumOf(issuers.map(({ weight, position }) => scaled(weight, position.subordinated)))),
    C0020: undefined,
  };
}

function ownFundsCells(filed: Filed): TemplateCell[] {
  const { diversified, associates, sectors, floor, scr, available, eligible, eligibleForFloor, sectoral, inclusions } =
    filed.consolidated;
  const insurance = inclusions.filter(({ position }) => position.kind !== "sectoral");
  const deductions = sumOf(insurance.map(deducted));
  const { eligible: added = NO_FUNDS, scr: addedScr = 0 } = filed.aggregated ?? {};
  const [withSectors, withAdded] = [sumOf([eligible, sectoral]), sumOf([eligible, added])];
  const part = diversified + associates;
  const withoutSectors = Math.max(part, floor) + addedScr;
  const total = coverOf(filed);
  const rows: Rows<"S.23.01.04", OwnFundsRow> = {
    R0140: subordinatedIn(insurance),
    R0210: byTier(inTier1(totalOf(insurance, ({ minority }) => minority))),
    R0270: byTier(basic(deductions)),
    R0290: byTier(basic(available)),
    R0380: inTier2(deductions.ancillary),
    R0400: inTier2(available.ancillary),
    R0440: byTier(sectoral),
    R0460: byTier(added),
    R0520: byTier(available),
    R0530: forFloor(available),
    R0560: byTier(eligible),
    R0570: forFloor(eligibleForFloor),
    R0590: { C0010: scr },
    R0610: { C0010: floor },
    R0630: ratio(eligible, part),
    R0650: ratio(eligibleForFloor, floor),
    R0660: byTier(eligibleIn(filed)),
    R0670: { C0010: addedScr },
    R0680: { C0010: total.scr },
    R0690: { C0010: total.ratio },
    R0800: byTier(withSectors),
    R0810: byTier(withAdded),
    R0820: { C0010: part },
    R0830: { C0010: withoutSectors },
    R0840: ratio(withSectors, scr),
    R0850: ratio(withAdded, withoutSectors),
    R0860: { C0010: sectors },
  };
  return Object.entries(rows).flatMap(([row, values]) => rowCells("S.23.01.04", row, values));
}

function scrCells(filed: Filed): TemplateCell[] {
  const { diversified, associates, sectors, floor } = filed.consolidated;
  const rows: Rows<"S.25.05.04", number> = {
    R0200: diversified,
    R0220: diversified + associates + sectors,
    R0470: floor,
    R0500: sectors,
    R0540: associates,
    R0560: filed.aggregated?.scr ?? 0,
    R0570: coverOf(filed).scr,
  };
  return Object.entries(rows).flatMap(([row, C0100]) => rowCells("S.25.05.04", row, { C0100 }));
}

function availabilityCells({ nodes }: Model, undertakings: readonly Inclusion[]): TemplateCell[] {
  const rows = undertakings.flatMap(({ position: { id, node }, allowance, restricted, nonAvailable, minority }) => {
    const amounts = { C0740: allowance, C0842: restricted, C0850: amountOf(nonAvailable), C0750: minority };
    return rowCells("S.23.04.04", id, { C0720: nodes[node].name ?? id, ...amounts }, id);
  });
  const totals = {
    C0962: totalOf(undertakings, ({ restricted }) => restricted),
    C0960: totalOf(undertakings, ({ nonAvailable }) => amountOf(nonAvailable)),
    C0860: totalOf(undertakings, ({ minority }) => minority),
  };
  return [...rows, ...rowCells("S.23.04.04", TOTAL_ROW, totals)];
}

function soloCells({ nodes }: Model, insurers: readonly Inclusion[]): TemplateCell[] {
  return insurers.flatMap(({ position: { id, node, entity, scr, mcr, eligibleOwnFunds }, allowance }) => {
    const amounts = { C0120: scr, C0130: entity?.mcr === undefined ? null : mcr, C0140: eligibleOwnFunds };
    return rowCells("S.33.01.04", id, { C0010: nodes[node].name ?? id, ...amounts, C0270: allowance }, id);
  });
}

/** Every cell that a calculation has a value for. */
export function cellsOf(model: Model, filed: Filed): TemplateCell[] {
  const all = [...filed.consolidated.inclusions, ...(filed.aggregated?.inclusions ?? [])];
  const undertakings = all.filter(({ position: { kind } }) => kind === "insurer" || kind === "holding");
  const insurers = all.filter(({ position: { kind } }) => kind === "insurer");
  return [
    ...ownFundsCells(filed),
    ...availabilityCells(model, undertakings),
    ...scrCells(filed),
    ...soloCells(model, insurers),
  ];
}
