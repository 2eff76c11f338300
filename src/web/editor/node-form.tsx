import type { JSX } from "preact";
import { useContext, useState } from "preact/hooks";
import type { YamlPath } from "../../io/model/yaml-edit.js";
import { nonNegative, positive } from "../../model/fields.js";
import { targetRatio } from "../../model/schema.js";
import { Box, Check, EditingContext, NumberField, TextField, unitIn, useFaultsAt } from "./fields.js";
import { removeEntry } from "./mentions.js";
import { NavField } from "./nav-field.js";
import { type Edit, pathOf, removeNode, renameNode, setValue } from "./node-edits.js";
import { feedOf, type OutlineNode, writtenAt } from "./outline.js";
import { OwnerFields } from "./owner-fields.js";
import { lacksColumn } from "./placed-faults.js";
import { RuleFields } from "./rule-fields.js";

const MCR = { schema: nonNegative, unit: "amount" } as const;
const RATE = { schema: positive, unit: "amount" } as const;
const TARGET = { schema: targetRatio, unit: "share" } as const;

type Props = { node: OutlineNode };

/** Sets an entry of a section that goes with its last entry. */
function setEntry(path: YamlPath, value: unknown): Edit {
  return (edit) => void (value === undefined ? removeEntry(edit, path) : edit.set(path, value));
}

function SheetFields({ node }: Props): JSX.Element {
  const { outline } = useContext(EditingContext);
  const { id, currency, written, children } = node;
  const feed = feedOf(outline, node);
  const riskFreeFaults = useFaultsAt(pathOf(node, "riskFree"));
  const setRiskFree =
    (isOn: boolean): Edit =>
    (edit) => {
      edit.set(pathOf(node, "riskFree"), isOn || undefined);
      if (isOn) for (const key of ["column", "file"]) edit.remove(pathOf(node, key));
      return { notes: isOn && written.column ? [`${id} no longer reads the column ${written.column}.`] : [] };
    };
  return (
    <>
      <NavField
        node={node}
        label="Base NAV"
        hint={
          children.length > 0
            ? "Only its own balance sheet, without the nodes below it. Leave it empty for none."
            : undefined
        }
      />
      <TextField label="Currency" path={pathOf(node, "currency")} placeholder={currency} />
      {currency && outline.currency && currency !== outline.currency && (
        <>
          <NumberField
            label="Base rate"
            unit={`${outline.currency} for 1 ${currency}`}
            path={["fx", currency, "base"]}
            kind={RATE}
            changeKey={`${currency}.base`}
          />
          <TextField label="Column of the rate" path={["fx", currency, "column"]} placeholder="none: it is fixed" />
        </>
      )}
      {feed === "valuation" ? (
        <p class="note">A formula or proxy gives its scenarios. Change that under Text.</p>
      ) : (
        <Check isOn={written.riskFree === true} faults={riskFreeFaults} write={setRiskFree}>
          Risk-free: its NAV is the same in every scenario
        </Check>
      )}
      {(feed === "column" || written.column !== undefined || written.file !== undefined) && (
        <>
          <TextField label="Column of its scenarios" path={pathOf(node, "column")} placeholder={id} />
          <TextField
            label="File with that column"
            path={pathOf(node, "file")}
            placeholder="any"
            list="scenario-files"
          />
        </>
      )}
    </>
  );
}

function EntityFields({ node: { id, currency } }: Props): JSX.Element {
  const { outline } = useContext(EditingContext);
  const [entity, target] = [
    ["solvency", "entities", id],
    ["plan", "targets", id],
  ];
  const isEntity = writtenAt(outline, entity) !== undefined;
  return (
    <>
      <Check isOn={isEntity} write={(isOn) => setEntry(entity, isOn ? {} : undefined)}>
        A legal entity, for the solvency statement and breaches
      </Check>
      {isEntity && (
        <>
          <NumberField label="MCR" path={[...entity, "mcr"]} kind={MCR} of={unitIn(outline, currency)} />
          <Check
            isOn={writtenAt(outline, [...entity, "holding"]) === true}
            write={(isOn) => setValue([...entity, "holding"], isOn || undefined)}
          >
            A holding company, which has no MCR
          </Check>
        </>
      )}
      <NumberField
        label="Target solvency ratio"
        path={target}
        kind={TARGET}
        hint="As in 150%. The capital plan keeps to it."
        write={(value) => setEntry(target, value)}
      />
    </>
  );
}

/** All that the editor sets for one node. */
export function NodeForm({ node, onRemoved }: Props & { onRemoved(): void }): JSX.Element {
  const { outline, apply } = useContext(EditingContext);
  const [refusal, setRefusal] = useState<string>();
  const hasColumn = !useFaultsAt(pathOf(node, "column")).some(lacksColumn);
  const remove = (): void => {
    const fault = apply(removeNode(node));
    setRefusal(fault);
    if (!fault) onRemoved();
  };
  return (
    <section class="node-form" aria-label="The selected node">
      <h2>
        <span>{node.id || "A node without an id"}</span>
        <button type="button" onClick={remove}>
          Remove node
        </button>
      </h2>
      {refusal && (
        <p class="fault" role="alert">
          {refusal}
        </p>
      )}
      <Box
        label="Id"
        text={node.id}
        faults={useFaultsAt(pathOf(node, "id"))}
        onCommit={(id) => ({ fault: apply(renameNode(node, id, hasColumn)) })}
      />
      <TextField label="Name in reports" path={pathOf(node, "name")} placeholder={node.id} />
      <fieldset>
        <legend>Ownership</legend>
        <OwnerFields node={node} />
      </fieldset>
      <fieldset>
        <legend>Its own balance sheet</legend>
        <SheetFields node={node} />
      </fieldset>
      <fieldset>
        <legend>Solvency</legend>
        <EntityFields node={node} />
      </fieldset>
      {(node.owners.length > 0 || writtenAt(outline, ["rules", "nodes", node.id]) !== undefined) && (
        <fieldset>
          <legend>Rule: what passes to its owners</legend>
          <RuleFields id={node.id} unit={unitIn(outline, node.currency)} />
        </fieldset>
      )}
    </section>
  );
}
