import type { JSX } from "preact";
import { CHAINS, RULE_FIELD_NAMES, type StepField, TRANSFER_FIELDS } from "../model/rule-fields.js";
import { usePaper } from "../report/page/paper.js";
import type { Question } from "../workbench/protocol.js";
import { nameOf } from "./change-words.js";
import { type ChosenNode, sliderEnd, without } from "./chosen-node.js";
import { useAnswer } from "./client.js";
import type { Edits } from "./edits.js";
import { RuleChart } from "./rule-chart.js";
import { FieldName, RuleFieldRow, type TypedField } from "./rule-field.js";

interface Props {
  chosen: ChosenNode;
  question: Question;
  revision: number;
  edits: Edits;
  swept: StepField | undefined;
  onSweep(field: StepField | undefined): void;
}

/** The selected node: its rule as a curve, and a control for each field. */
export function NodePanel({ chosen, question, revision, edits, swept, onSweep }: Props): JSX.Element {
  const { show } = usePaper();
  const { node, before, rule, baseline, unit } = chosen;
  const keyOf = (field: string): string => `${node.id}.${field}`;
  // A node's NAV is before its own rule, so it is not asked for again when that changes.
  const navs = useAnswer("node", { ...without(question, chosen, RULE_FIELD_NAMES), id: node.id }, revision);
  const fields: TypedField[] = [
    ...(rule.schedule || baseline.schedule ? (["schedule"] as const) : []),
    ...(rule.schedule ? [] : TRANSFER_FIELDS),
    ...CHAINS.relief,
  ];
  const { attributed } = node[question.method];
  return (
    <aside aria-label="The selected node">
      <div class="chosen">
        <h2>
          {nameOf(node)}
          {node.name && <small> {node.id}</small>}
        </h2>
        <p class="note">
          NAV {show(node.nav)} · TNAV {show(node.tnav)} · attributed SCR {show(attributed)} (
          {show(attributed - before[question.method].attributed, "change")})
        </p>
      </div>
      <RuleChart node={node} navs={navs.answer} rule={rule} baseline={baseline} unit={unit.name || "model units"} />
      {node.owners.length === 0 ? (
        <p>The root has no rule. Choose a node below it to change a limit.</p>
      ) : (
        <div class="fields">
          {fields.map((field) => (
            <RuleFieldRow
              // What is half typed is dropped if the unit changes under it.
              key={`${field} ${unit.name}`}
              field={field}
              rule={rule}
              baseline={baseline}
              unit={unit}
              most={field === "schedule" ? undefined : sliderEnd(chosen, field)}
              onChange={(value, isDone) => edits.change(keyOf(field), value, isDone)}
              isSwept={swept === field}
              onSweep={() => onSweep(swept === field || field === "schedule" ? undefined : field)}
            />
          ))}
          <label class="check">
            <input
              type="checkbox"
              checked={rule.fullDeficit}
              onChange={({ currentTarget: { checked } }) =>
                edits.change(keyOf("fullDeficit"), checked === baseline.fullDeficit ? undefined : checked)
              }
            />{" "}
            <FieldName field="fullDeficit" />
          </label>
          <p class="note">Your files are never written to.</p>
        </div>
      )}
    </aside>
  );
}
