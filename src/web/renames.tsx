import type { JSX } from "preact";
import type { Renames } from "../movement/renames.js";
import type { MovementResult } from "../movement/results.js";

interface Props {
  /** Without it, the matches can only be taken back. */
  movement: Pick<MovementResult, "disposals" | "acquisitions"> | undefined;
  renames: Renames;
  onChange(renames: Renames): void;
}

/** What `--rename` does: a balance sheet that seems sold can be matched with one that seems bought. */
export function RenameChoices({ movement, renames, onChange }: Props): JSX.Element | null {
  const bought = movement?.acquisitions.map(({ id }) => id) ?? [];
  const sold = bought.length > 0 ? (movement?.disposals.map(({ id }) => id) ?? []) : [];
  const olds = [...new Set([...Object.keys(renames), ...sold])].sort();
  if (olds.length === 0) return null;
  const matchOf = (old: string): string | undefined => (Object.hasOwn(renames, old) ? renames[old] : undefined);
  const match = (old: string, id: string | undefined): void => {
    const { [old]: _, ...others } = renames;
    onChange(id === undefined ? others : { ...others, [old]: id });
  };
  return (
    <fieldset class="renames">
      <legend>Sold, or only renamed?</legend>
      {olds.map((old) => {
        const ids = [...new Set([matchOf(old) ?? [], bought].flat())].sort();
        return (
          <label key={old}>
            {old}{" "}
            <select onChange={({ currentTarget }) => match(old, ids[currentTarget.selectedIndex - 1])}>
              <option selected={matchOf(old) === undefined}>was sold</option>
              {ids.map((id) => (
                <option key={id} selected={id === matchOf(old)}>
                  is now {id}
                </option>
              ))}
            </select>
          </label>
        );
      })}
    </fieldset>
  );
}
