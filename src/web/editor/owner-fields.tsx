import type { JSX } from "preact";
import { useContext, useState } from "preact/hooks";
import { holding } from "../../model/schema.js";
import { boxUnit, readTyped } from "../box-text.js";
import { Choice, EditingContext, FaultLines, NumberField, useFaultsAt } from "./fields.js";
import { pathOf, setOwners } from "./node-edits.js";
import { branchOf, type OutlineNode } from "./outline.js";

export const HOLDING = { schema: holding, unit: "share" } as const;

function FurtherOwner({ node, free }: { node: OutlineNode; free: string[] }): JSX.Element {
  const { apply } = useContext(EditingContext);
  const [owner, setOwner] = useState("");
  const [share, setShare] = useState("");
  const [fault, setFault] = useState<string>();
  const add = (event: Event): void => {
    event.preventDefault();
    const read = readTyped("The share", HOLDING, share.trim(), boxUnit(null, null, 1));
    if (!free.includes(owner)) setFault("Choose the further owner.");
    else if ("fault" in read) setFault(read.fault);
    else {
      setFault(apply(setOwners(node, [...node.owners, { id: owner, share: read.value }])));
      setOwner("");
      setShare("");
    }
  };
  return (
    <details>
      <summary>Add another owner</summary>
      <form onSubmit={add}>
        <Choice label="Further owner" options={free} chosen={free.indexOf(owner)} onChoose={(i) => setOwner(free[i])} />
        <label class="entry">
          Its share
          <input
            type="text"
            class="number"
            value={share}
            onInput={({ currentTarget }) => setShare(currentTarget.value)}
          />
        </label>
        <button type="submit">Add owner</button>
        <p class="fault" role="alert">
          {fault}
        </p>
      </form>
    </details>
  );
}

/** Who holds a node, and at what share. To choose another owner moves it, with all below it. */
export function OwnerFields({ node }: { node: OutlineNode }): JSX.Element {
  const { outline, apply } = useContext(EditingContext);
  const { owners } = node;
  const branch = branchOf(node);
  const free = outline.rows.flatMap((one) => (branch.has(one) || owners.some(({ id }) => id === one.id) ? [] : one.id));
  const faults = useFaultsAt(pathOf(node, "parent"), pathOf(node, "owners"));
  const isJoint = owners.length > 1;
  return (
    <>
      {owners.length === 0 &&
        (free.length === 0 ? (
          <p class="note">This is the root, which has no owner and no rule.</p>
        ) : (
          <Choice
            label="Parent"
            options={free}
            chosen={-1}
            onChoose={(i) => apply(setOwners(node, [{ id: free[i] }]))}
          />
        ))}
      {owners.map(({ id, share }, i) => {
        const options = [...new Set([...free, id])].sort((a, b) => a.localeCompare(b));
        return (
          <div key={i}>
            <Choice
              label={isJoint ? `Owner ${i + 1}` : "Parent"}
              options={options}
              chosen={options.indexOf(id)}
              onChoose={(chosen) => apply(setOwners(node, owners.with(i, { id: options[chosen], share })))}
            />
            <NumberField
              label={`Share held by ${id}`}
              path={node.written.owners ? pathOf(node, "owners", id) : pathOf(node, "ownership")}
              kind={HOLDING}
              changeKey={isJoint ? `${node.id}.owners.${id}` : `${node.id}.ownership`}
              placeholder="100%"
              write={(value) => setOwners(node, owners.with(i, { id, share: value }))}
            />
            {isJoint && (
              <button type="button" onClick={() => apply(setOwners(node, owners.toSpliced(i, 1)))}>
                Remove {id} as owner
              </button>
            )}
          </div>
        );
      })}
      <FaultLines faults={faults} />
      {owners.length > 0 && free.length > 0 && <FurtherOwner node={node} free={free} />}
    </>
  );
}
