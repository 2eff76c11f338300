import { hasTrappedCash, heldByMcr } from "../../breach/prudence.js";
import type { BreachResult, FirstBreach, Frequency, RatioView, Standing } from "../../breach/results.js";
import type { Solvency } from "../../engine/results.js";
import { counted, listed } from "../../model/faults.js";
import { amountStyle, formatted } from "../format.js";
import { type Grid, grid, largest, type Part, prose, type Records, type Value, type View } from "../view.js";
import { percentage, settingsLine, titleOf } from "./common.js";

/** More stresses than this go into further tables, so that each fits a screen. */
const STRESSES_ACROSS = 8;
const VIEW_NAMES: Record<Exclude<RatioView, "solo">, string> = {
  economic: "economic view",
  method1: "method 1",
  combination: "combination",
};

const roughly = (chance: number): string => `${Number((100 * chance).toPrecision(chance < 0.001 ? 2 : 3))}%`;
const intervalText = ({ interval: [low, high] }: Frequency): string => `${roughly(low)} to ${roughly(high)}`;

/** A chance that two decimals would show as 0, though it happened, is written out. */
const chanceCell = (chance: number): Value => (chance > 0 && chance < 0.00005 ? "<0.01%" : chance);

function groupViews({ group, method1, combination }: Standing): [label: string, Solvency][] {
  const views = { economic: group, method1, combination };
  return (["economic", "method1", "combination"] as const).flatMap((view) =>
    views[view] ? [[`Group, ${VIEW_NAMES[view]}`, views[view]] as [string, Solvency]] : [],
  );
}

/** Every ratio with its label: the group's first, and then the entities'. */
function ratiosIn(standing: Standing): { label: string; ratio: number | null; isGroup: boolean }[] {
  return [
    ...groupViews(standing).map(([label, { ratio }]) => ({ label, ratio, isGroup: true })),
    ...standing.entities.map(({ id, ratio }) => ({ label: id, ratio, isGroup: false })),
  ];
}

function shortIn(standing: Standing): string[] {
  const isShort = (ownFunds: number, scr: number): boolean => ownFunds < Math.max(scr, 0) * (1 - 1e-9);
  const isGroupShort = groupViews(standing).some(([, { ownFunds, scr }]) => isShort(ownFunds, scr));
  return [
    ...(isGroupShort ? ["the group"] : []),
    ...standing.entities.flatMap(({ id, eligibleOwnFunds, scr }) => (isShort(eligibleOwnFunds, scr) ? id : [])),
  ];
}

/** Who reaches 100% first, such as "Life" or "Group, method 1". */
function firstLabel({ first, view }: Pick<FirstBreach, "first" | "view">): string {
  return view === "solo" ? first : `Group, ${VIEW_NAMES[view]}`;
}

function entityGrid({ entities, scenarios }: BreachResult): Grid {
  const stricter = entities.filter(({ mcr, belowMcr, belowMcrByTiers }) => mcr > 0 && belowMcrByTiers > belowMcr);
  const unseen = entities.flatMap(({ sampling }) => Object.values(sampling)).find(({ count }) => count === 0);
  const notes = [
    "Each entity is taken without the entities that it owns, and its SCR and MCR stay as they are today.",
    unseen &&
      `A count of 0 is not impossible: ${counted(scenarios, "scenario")} leave room for a chance of up to ${roughly(unseen.interval[1])}.`,
    entities.some(({ mcr }) => mcr === 0) && "Where no MCR is given, it is taken as 0.",
    stricter.length > 0 &&
      `From only the tiers that may cover an MCR, the chance of falling below it is ${listed(stricter.map(({ id, belowMcrByTiers }) => `${roughly(belowMcrByTiers)} for ${id}`))}.`,
  ];
  return {
    ...grid(
      "Breaches within the year",
      [
        ["Entity", "text"],
        ["Own funds", "amount", "Today"],
        ["SCR", "amount", "Today"],
        ["Ratio", "percent", "Today"],
        ["MCR", "amount", "Today"],
        ["Chance", "level", "Below the SCR"],
        ["Count", "count", "Below the SCR"],
        ["Chance", "level", "Below the MCR"],
        ["Count", "count", "Below the MCR"],
      ],
      entities.map(({ id, eligibleOwnFunds, scr, ratio, mcr, belowScr, belowMcr, sampling }) => [
        ...[id, eligibleOwnFunds, scr, ratio, mcr > 0 ? mcr : ""],
        ...[chanceCell(belowScr), sampling.belowScr.count, chanceCell(belowMcr), sampling.belowMcr.count],
      ]),
      notes.filter(Boolean).join(" "),
    ),
    name: "Chances by entity",
  };
}

function callGrid({ call, beyondCash, beyondTransfers, sampling }: BreachResult): Grid {
  const row = (label: string, chance: number, frequency: Frequency): Value[] => [
    label,
    chanceCell(chance),
    frequency.count,
    intervalText(frequency),
  ];
  return grid(
    "The call on the holding",
    [
      ["", "text"],
      ["Chance", "level"],
      ["Count", "count"],
      ["95% interval", "text"],
    ],
    [
      row("Some entity needs capital", call.probability, sampling.call),
      row("More than the holding's cash", beyondCash, sampling.beyondCash),
      row("More than the cash and what the others can spare", beyondTransfers, sampling.beyondTransfers),
    ],
    "The call is what would bring every entity back to 100% of its SCR.",
  );
}

function sourcesGrid({ entities }: BreachResult): Grid {
  return grid(
    "Who needs, and who can spare",
    [
      ["Entity", "text"],
      ["Mean need", "amount"],
      ["Can spare today", "amount"],
    ],
    entities.map(({ id, meanNeed, spare }) => [id, meanNeed, spare ?? ""]),
    `An entity can spare the group's share of its surplus, as far as its transfer rule allows. That is worked out again in each scenario.${entities.some(({ spare }) => spare === null) ? " One that an insurer or a bank owns spares nothing." : ""}`,
  );
}

function reverseGrid({ stresses }: BreachResult): Grid {
  const minimums = stresses.flatMap(({ id, reverse: { minimum } }) =>
    minimum
      ? ` Under ${id}, ${minimum.view === "solo" ? `the MCR of ${minimum.first}` : "the group's floor"} is reached before any SCR, at ${minimum.multiple.toFixed(3)}.`
      : [],
  );
  return grid(
    "What breaks first",
    [
      ["Stress", "text"],
      ["Multiple", "factor"],
      ["First at 100%", "text"],
      ["Short at a multiple of 1", "text"],
    ],
    stresses.map((stress, k) => {
      const { multiple, first, view } = stress.reverse;
      const who = first === null || view === null ? "nothing breaks" : firstLabel({ first, view });
      return [
        `(${k + 1}) ${stress.id}`,
        multiple,
        multiple === 0 ? `${who} (today)` : who,
        listed([
          ...shortIn(stress),
          ...stress.entities.flatMap(({ id, mcrShortfall }) => (mcrShortfall > 0 ? `${id} (MCR)` : [])),
        ]) || "none",
      ];
    }),
    `The multiple is how many times the stress it takes to bring a ratio down to 100%. Twice a fall of 30% by scale is a fall of 51%.${minimums.join("")}`,
  );
}

function ratioGrids(result: BreachResult): Grid[] {
  const columns = result.stresses.map((stress, k) => ({ heading: `(${k + 1})`, ratios: ratiosIn(stress) }));
  return Array.from({ length: Math.ceil(columns.length / STRESSES_ACROSS) }, (_, page) => {
    const shown = columns.slice(page * STRESSES_ACROSS, (page + 1) * STRESSES_ACROSS);
    return grid(
      "Ratios under each stress",
      [["", "text"], ["Today", "percent"], ...shown.map(({ heading }) => [heading, "percent"] as const)],
      ratiosIn(result).map(({ label, ratio, isGroup }, row) => ({
        cells: [label, ratio, ...shown.map(({ ratios }) => ratios[row].ratio)],
        strong: isGroup,
      })),
    );
  });
}

/** What the headline figures leave out: an MCR that is uncovered or binds, and cash that cannot reach the root. */
function cautions(result: BreachResult, magnitude: number): Part[] {
  const { entities, prudent, beyondCash, beyondTransfers } = result;
  const show = (amount: number | null): string => formatted(amount ?? 0, "amount", amountStyle(magnitude));
  const below = entities.flatMap(({ id, mcrShortfall }) => (mcrShortfall > 0 ? `${id} by ${show(mcrShortfall)}` : []));
  const held = heldByMcr(result).map(
    (one) => `${one.id} can spare ${show(one.prudentSpare)} in place of ${show(one.spare)}`,
  );
  const isTrapped = hasTrappedCash(result);
  const sentences = [
    below.length > 0 && `Below the MCR today: ${listed(below)}.`,
    held.length > 0 && `With the MCR kept covered, ${listed(held)}.`,
    isTrapped &&
      `Only ${show(prudent.cash)} of the holding's cash can reach the root, past rules, links and outside owners.`,
    (prudent.beyondCash > beyondCash || prudent.beyondTransfers > beyondTransfers) &&
      `With ${isTrapped ? "only that cash and " : ""}every MCR restored too, the call exceeds the cash with a chance of ${roughly(prudent.beyondCash)}, and the cash and what the others can spare with ${roughly(prudent.beyondTransfers)}.`,
  ].filter(Boolean);
  return sentences.length > 0 ? [prose(sentences.join(" "))] : [];
}

/** The call against the cash, each entity's chances, and then the stresses. */
export function breachView(result: BreachResult): View {
  const { cash, call, entities, stresses, confidence, measure, entitiesFrom } = result;
  const short = shortIn(result);
  const level = percentage(confidence);
  const magnitude = largest([cash, call.atConfidence, ...entities.flatMap((one) => [one.eligibleOwnFunds, one.scr])]);
  const stressParts: Part[] =
    stresses.length > 0
      ? [reverseGrid(result), ...ratioGrids(result)]
      : [prose("The model names no stress. Add some under stresses to see what breaks first.")];
  return {
    title: titleOf(result, "breaches"),
    subtitle: settingsLine(result),
    magnitude,
    parts: [
      {
        kind: "figures",
        items: [
          { label: "Holding's cash", value: cash, format: "amount" },
          { label: "Mean call", value: call.mean, format: "amount" },
          {
            label: measure === "var" ? `Call at ${level}` : `Mean call beyond ${level}`,
            value: call.atConfidence,
            format: "amount",
          },
        ],
      },
      ...(short.length > 0 ? [prose(`Below the SCR today: ${listed(short)}.`)] : []),
      ...cautions(result, magnitude),
      ...(entitiesFrom === "plan"
        ? [prose("The entities are those with a target in the plan. Each is held to 100% here, not to its target.")]
        : []),
      callGrid(result),
      entityGrid(result),
      sourcesGrid(result),
      ...stressParts,
    ],
  };
}

/** One figure to a row, since the result is several tables. A chance has its count and its 95% interval beside it. */
export function breachRecords(result: BreachResult): Records {
  const { cash, call, beyondCash, beyondTransfers, sampling, entities, stresses } = result;
  const rows = (section: string, stress: string, id: string, fields: object = {}, counts: object = {}): Records =>
    Object.entries(fields).flatMap(([field, value]) => {
      if (field === "id" || (typeof value === "object" && value !== null)) return [];
      const { count = null, interval = [null, null] } = (counts as Record<string, Frequency>)[field] ?? {};
      return { section, stress, id, field, value, count, low: interval[0], high: interval[1] };
    });
  const ofGroup = (stress: string, standing: Standing): Records =>
    (["group", "method1", "combination"] as const).flatMap((view) => rows(view, stress, "", standing[view]));
  return [
    ...entities.flatMap((entity) => rows("entities", "", entity.id, entity, entity.sampling)),
    ...rows("call", "", "", call, { probability: sampling.call }),
    ...rows("holding", "", "", { cash, beyondCash, beyondTransfers }, sampling),
    ...rows("prudent", "", "", result.prudent, result.prudent.sampling),
    ...ofGroup("", result),
    ...stresses.flatMap((stress) => [
      ...ofGroup(stress.id, stress),
      ...stress.entities.flatMap((entity) => rows("entities", stress.id, entity.id, entity)),
      ...rows("reverse", stress.id, "", stress.reverse),
      ...rows("reverse.minimum", stress.id, "", stress.reverse.minimum),
    ]),
  ];
}
