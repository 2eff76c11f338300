import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { NodeFigures, RunResult } from "../engine/results.js";
import type { Handling } from "../model/rule-fields.js";
import { CHAINS, FUNGIBLE, RULE_FIELD_NAMES, RULE_FIELDS, ruleFrom, TRANSFER_FIELDS } from "../model/rule-fields.js";
import { paperFor, usePaper } from "../report/page/paper.js";
import { SweepChart } from "../report/page/sweep.js";
import { runMagnitude } from "../report/views/run.js";
import type { Question } from "../server/protocol.js";
import { useAnswer } from "./client.js";
import type { Edits } from "./edits.js";
import { PANEL_WIDTH, RuleChart } from "./rule-chart.js";
import { RuleFieldRow, type TypedField } from "./rule-field.js";

interface Props {
  node: NodeFigures;
  run: RunResult;
  /** The node and its rule before any change. */
  before: NodeFigures;
  written: Record<string, unknown>;
  question: Question;
  revision: number;
  edits: Edits;
}

/** A round figure beyond which a limit hardly binds. It comes from the baseline, so that it stays put under a drag. */
function sliderEnd({ nav, standalone }: NodeFigures, value: number): number {
  const reach = Math.max(Math.abs(nav) + Math.abs(standalone.smoothedScr), value < Infinity ? 1.2 * value : 0) || 1;
  const step = 10 ** Math.floor(Math.log10(reach)) / 2;
  return Number((Math.ceil(reach / step) * step).toPrecision(3));
}

/** The selected node: its rule as a curve, and a control for each field. */
export function NodePanel({ node, run, before, written, question, revision, edits }: Props): JSX.Element {
  const { show, document } = usePaper();
  const [swept, setSwept] = useState<TypedField>();
  const keyOf = (field: string): string => `${node.id}.${field}`;
  const baseline: Handling<"schedule" | "fullDeficit"> = ruleFrom((field) => written[field] ?? FUNGIBLE[field]);
  const rule = ruleFrom((field) =>
    keyOf(field) in edits.set ? RULE_FIELDS[field].schema.parse(edits.set[keyOf(field)]) : baseline[field],
  );
  const without = (keys: readonly string[]): Question => ({
    ...question,
    set: Object.fromEntries(Object.entries(question.set).filter(([key]) => !keys.includes(key))),
  });
  const endOf = (field: TypedField): number | undefined =>
    field === "schedule" ? undefined : RULE_FIELDS[field].unit === "share" ? 1 : sliderEnd(before, baseline[field]);
  // A node's NAV is before its own rule, and a sweep replaces its own field, so neither is asked again for those.
  const navs = useAnswer("node", { ...without(RULE_FIELD_NAMES.map(keyOf)), id: node.id }, revision);
  const sweep = useAnswer(
    "sweep",
    swept && { ...without([keyOf(swept)]), field: keyOf(swept), to: endOf(swept) ?? 1 },
    revision,
    250,
  );
  const fields: TypedField[] = [
    ...(rule.schedule || baseline.schedule ? (["schedule"] as const) : []),
    ...(rule.schedule ? [] : TRANSFER_FIELDS),
    ...CHAINS.relief,
  ];
  const { unit } = paperFor(document, runMagnitude(run), { ...run, currency: node.currency });
  const sweepFrame = useRef<HTMLDivElement>(null);
  const sweptField = sweep.answer?.field;
  useEffect(() => {
    if (sweptField === `${node.id}.${swept}`) sweepFrame.current?.scrollIntoView({ block: "nearest" });
  }, [sweptField, swept, node.id]);
  const isOwned = node.owners.length > 0;
  return (
    <>
      <h2>
        {node.id}
        {node.name && <small> {node.name}</small>}
      </h2>
      <p class="note">
        NAV {show(node.nav)} · TNAV {show(node.tnav)} · attributed SCR {show(node[run.method].attributed)} (
        {show(node[run.method].attributed - before[run.method].attributed, "change")})
      </p>
      <RuleChart node={node} navs={navs.answer} rule={rule} baseline={baseline} unit={unit} />
      {!isOwned && <p>The root has no rule. Choose a node below it to change a limit.</p>}
      {isOwned &&
        fields.map((field) => (
          <RuleFieldRow
            key={field}
            field={field}
            rule={rule}
            baseline={baseline}
            most={endOf(field)}
            onChange={(value, isDone) => edits.change(keyOf(field), value, isDone)}
            isSwept={swept === field}
            onSweep={() => setSwept(swept === field ? undefined : field)}
          />
        ))}
      {isOwned && (
        <label class="check">
          <input
            type="checkbox"
            checked={rule.fullDeficit}
            onChange={({ currentTarget: { checked } }) =>
              edits.change(keyOf("fullDeficit"), checked === baseline.fullDeficit ? undefined : checked)
            }
          />{" "}
          fullDeficit: the owners bear all of a deficit
        </label>
      )}
      {swept && (
        <div ref={sweepFrame} class={sweep.isCurrent ? "sweep" : "sweep stale"} aria-busy={!sweep.isCurrent}>
          {sweep.answer?.field === keyOf(swept) ? (
            <SweepChart
              field={keyOf(swept)}
              points={sweep.answer.points}
              at={rule[swept] as number}
              width={PANEL_WIDTH}
              unitOfField={unit}
            />
          ) : (
            <p class="note">{sweep.failure ?? "Sweeping…"}</p>
          )}
        </div>
      )}
    </>
  );
}
