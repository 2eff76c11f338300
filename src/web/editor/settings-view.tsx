import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { confidence } from "../../model/fields.js";
import { MEASURES } from "../../model/schema.js";
import { Choice, EditingContext, NumberField, TextField, unitIn, useFaultsAt } from "./fields.js";
import { setValue } from "./node-edits.js";
import { RuleFields } from "./rule-fields.js";

const CONFIDENCE = { schema: confidence, unit: "share" } as const;
const MEASURE_NAMES = { var: "Value at risk (VaR)", tvar: "Tail value at risk (TVaR)" };
const UNITS = ["thousands", "millions", "billions"];
const KEYS: unknown[] = ["name", "date", "currency", "unit", "confidence", "measure"];

/** Whether this view has the field for a path. */
export function isSetting([key, second]: readonly PropertyKey[]): boolean {
  return KEYS.includes(key) || (key === "rules" && second === "defaults");
}

/** What holds for the whole model. `options` are those that it was opened with, which win over its own. */
export function SettingsView({ options }: { options: Record<string, unknown> }): JSX.Element {
  const { outline, apply } = useContext(EditingContext);
  const flags = ["confidence", "measure"].flatMap((key) => (key in options ? `--${key} ${options[key]}` : []));
  const isMixed = outline.nodes.some(({ currency }) => currency !== outline.currency);
  const unit = unitIn(outline, isMixed ? "local currency" : outline.currency);
  return (
    <div class="settings">
      <fieldset>
        <legend>The model</legend>
        <TextField label="Name" path={["name"]} />
        <TextField label="Valuation date" path={["date"]} hint="As in 2026-12-31." />
        <TextField label="Currency" path={["currency"]} placeholder={outline.currency} hint="As in EUR." />
        <TextField
          label="Unit"
          path={["unit"]}
          list="units"
          hint="The currency and the unit say what the amounts are in. Changing them does not convert any amount."
        />
        <datalist id="units">
          {UNITS.map((name) => (
            <option value={name} />
          ))}
        </datalist>
        <NumberField label="Confidence" path={["confidence"]} kind={CONFIDENCE} placeholder="99.5%" />
        <Choice
          label="Measure"
          options={MEASURES.map((measure) => MEASURE_NAMES[measure])}
          chosen={MEASURES.indexOf((outline.written.measure ?? "var") as "var")}
          faults={useFaultsAt(["measure"])}
          onChoose={(i) => apply(setValue(["measure"], MEASURES[i]))}
        />
        {flags.length > 0 && (
          <p class="warnings">The workbench was started with {flags.join(" and ")}, which wins over the model.</p>
        )}
      </fieldset>
      <fieldset>
        <legend>Default rule, where a node's own rule leaves a field empty</legend>
        <RuleFields unit={unit} />
      </fieldset>
    </div>
  );
}
