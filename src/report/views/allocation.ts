import type { PrincipleName } from "../../allocation/principles/names.js";
import type { AllocationResult, Verdict } from "../../allocation/results.js";
import { keysOf } from "../../model/fields.js";
import { type Grid, grid, largest, type Records, type Row, type Value, type View } from "../view.js";
import { percentage, prefixed, settingsLine, titleOf } from "./common.js";

function allocationGrid({ parts, principles, repeat, over, decomposition, mainFactor }: AllocationResult): Grid {
  const hasError = (name: PrincipleName): boolean =>
    repeat !== null || typeof parts[0].standardErrors?.[name] === "number";
  const columns = principles.flatMap((name) => [
    [name, "amount"] as const,
    ...(hasError(name) ? [["±", "amount"] as const] : []),
  ]);
  const cells = (value: (name: PrincipleName) => Value, error: (name: PrincipleName) => Value): Value[] =>
    principles.flatMap((name) => (hasError(name) ? [value(name), error(name)] : [value(name)]));
  const rows = parts.map(({ id, allocations, deviations, standardErrors }) => [
    id,
    ...cells(
      (name) => allocations[name] ?? null,
      (name) => (deviations ?? standardErrors)?.[name] ?? null,
    ),
  ]);
  const sum: Row = {
    strong: true,
    cells: [
      "Total",
      ...cells(
        (name) =>
          parts[0].allocations[name] === null
            ? null
            : parts.reduce((total, { allocations }) => total + (allocations[name] ?? 0), 0),
        () => "",
      ),
    ],
  };
  const notes = [
    over === "factors" && principles.includes("marginal")
      ? decomposition === "hoeffding"
        ? "marginal takes away the loss expected given that factor, which includes the effect of any factors that move with it. It is not what hedging the factor saves: switch-off gives that."
        : "marginal is the hedge analysis: the capital saved by taking that term away."
      : "",
    repeat
      ? `Means of ${repeat.sets} independent sets; ± is the deviation of one set.`
      : principles.some(hasError)
        ? "± is the standard error from sampling the orders of arrival."
        : "",
    mainFactor?.id ? `main-factor solves for ${mainFactor.id}.` : "",
  ];
  return grid(
    undefined,
    [[over === "factors" ? "Term" : "Part", "text"], ...columns],
    [...rows, sum],
    notes.filter(Boolean).join(" ") || undefined,
  );
}

function diagnostics({ parts, principles, reasons }: AllocationResult): Grid[] {
  const answered = principles.filter((name) => !reasons[name]);
  const lead = answered.includes("euler")
    ? "euler"
    : (answered.find((name) => name !== "standalone" && name !== "marginal") ?? answered[0]);
  const rows = parts.map((part) => [
    part.id,
    part.mean,
    part.deviation,
    part.beta,
    ...[part.diversification, part.rorac, part.priceOfRisk, part.confidence].map((figure) => figure[lead] ?? null),
  ]);
  const over = `Under ${lead}`;
  const note =
    "Benefit is standalone less allocated. RORAC is the expected gain over the allocation. Price of risk is the allocation above the mean, in deviations. Confidence is what the allocation buys the part alone.";
  return lead
    ? [
        grid(
          undefined,
          [
            ["", "text"],
            ["Mean", "amount", "Loss"],
            ["Deviation", "amount", "Loss"],
            ["Beta", "factor", "Loss"],
            ["Benefit", "amount", over],
            ["RORAC", "percent", over],
            ["Price of risk", "factor", over],
            ["Confidence", "level", over],
          ],
          rows,
          note,
        ),
      ]
    : [];
}

const CRITERIA = {
  fullAllocation: "full allocation",
  noUndercut: "no undercut",
  symmetry: "symmetry",
  consistency: "consistency",
};

function auditGrids({ audit, parts }: AllocationResult): Grid[] {
  const word = ({ holds }: Verdict): string => (holds === null ? "no case" : holds ? "holds" : "fails");
  const breaches = Object.entries(audit ?? {}).flatMap(([name, verdicts]) =>
    keysOf(CRITERIA).flatMap((criterion) => {
      const { holds, coalition, gap } = verdicts[criterion];
      const who = coalition.length === parts.length ? "all parts" : coalition.join(" + ");
      return holds === false ? [[name, CRITERIA[criterion], gap, who]] : [];
    }),
  );
  const rows = Object.entries(audit ?? {}).map(([name, { fullAllocation, noUndercut, symmetry, consistency }]) => [
    name,
    ...[fullAllocation, noUndercut, symmetry, consistency].map(word),
  ]);
  const note =
    "A coalition is undercut when it is allocated more than it needs alone. Symmetry needs two parts that contribute alike. Consistency merges two parts and allocates again.";
  return audit
    ? [
        grid(
          "Fairness (Valdez, 2012)",
          [
            ["Principle", "text"],
            ["Full allocation", "text"],
            ["No undercut", "text"],
            ["Symmetry", "text"],
            ["Consistency", "text"],
          ],
          rows,
          note,
        ),
        ...(breaches.length > 0
          ? [
              grid(
                "The worst breach of each",
                [
                  ["Principle", "text"],
                  ["Criterion", "text"],
                  ["By", "amount"],
                  ["Coalition", "text"],
                ],
                breaches,
              ),
            ]
          : []),
      ]
    : [];
}

/**
 * The capital, each part's share under every principle, and any audit. Nodes also get their returns and prices of risk.
 */
export function allocationView(result: AllocationResult): View {
  const { node, over, decomposition, order, capital, diversification, parts, repeat } = result;
  return {
    title: titleOf(
      result,
      `capital of ${node} ${over === "factors" ? `by risk factor (${decomposition}, order ${order})` : `over its ${over}`}`,
    ),
    subtitle: result.analytic
      ? `${result.measure === "var" ? "VaR" : "TVaR"} ${percentage(result.confidence)}, multivariate normal closed forms`
      : settingsLine(result),
    magnitude: largest([capital, capital + diversification, ...parts.map(({ standalone }) => standalone)]),
    parts: [
      {
        kind: "figures",
        items: [
          { label: "Capital", value: capital, format: "amount" },
          ...(repeat ? [{ label: "Its deviation", value: repeat.capitalDeviation, format: "amount" as const }] : []),
          { label: "Diversification benefit", value: diversification, format: "amount" },
        ],
      },
      allocationGrid(result),
      ...(over === "factors" ? [] : diagnostics(result)),
      ...auditGrids(result),
    ],
  };
}

/** A row for each part, with a column for each figure and principle, such as `allocations.euler`. */
export function allocationRecords({ parts }: AllocationResult): Records {
  return parts.map(({ id, mean, deviation, standalone, beta, ...byPrinciple }) =>
    Object.assign(
      { id, mean, deviation, standalone, beta },
      ...Object.entries(byPrinciple).map(([key, values]) => prefixed(key, values)),
    ),
  );
}
