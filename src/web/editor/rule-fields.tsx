import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { isTransferField, RULE_FIELD_NAMES, RULE_FIELDS, type RuleField } from "../../model/rule-fields.js";
import type { BoxUnit } from "../box-text.js";
import { Check, EditingContext, NumberField, shownAs } from "./fields.js";
import type { Edit } from "./node-edits.js";
import { writtenAt } from "./outline.js";

const DEFAULTS = ["rules", "defaults"];

/** Every field of a node's rule or, without an id, of the default rule. An empty box shows what applies instead. */
export function RuleFields({ id, unit }: { id?: string; unit: BoxUnit }): JSX.Element {
  const { outline } = useContext(EditingContext);
  const rule = id === undefined ? DEFAULTS : ["rules", "nodes", id];
  const own = (field: RuleField): unknown => writtenAt(outline, [...rule, field]);
  const usual = (field: RuleField): unknown =>
    (id === undefined ? undefined : writtenAt(outline, [...DEFAULTS, field])) ?? RULE_FIELDS[field].default ?? "none";
  const write =
    (field: RuleField, value: unknown): Edit =>
    (edit) => {
      edit.set([...rule, field], value);
      if (edit.keysAt(rule).length === 0) edit.remove(rule);
    };
  const hasSchedule = Array.isArray(own("schedule") ?? usual("schedule"));
  const fields = RULE_FIELD_NAMES.filter(
    (field) => !(hasSchedule && isTransferField(field) && own(field) === undefined),
  );
  return (
    <>
      {fields.map((field) => {
        const kind = RULE_FIELDS[field];
        return kind.unit === "switch" ? (
          <Check
            key={field}
            isOn={(own(field) ?? usual(field)) === true}
            write={(isOn) => write(field, isOn === usual(field) ? undefined : isOn)}
          >
            {kind.label}
          </Check>
        ) : (
          <NumberField
            key={field}
            label={kind.label}
            path={[...rule, field]}
            kind={kind}
            of={unit}
            changeKey={id && `${id}.${field}`}
            placeholder={shownAs(kind, usual(field), unit)}
            hint={kind.unit === "schedule" ? "As in [[0, 0], [40, 10]]. It replaces the shares and limits." : undefined}
            write={(value) => write(field, value)}
          />
        );
      })}
    </>
  );
}
