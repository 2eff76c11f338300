import type { Diagnostics } from "../../model/faults.js";
import { InputError, listed, shown } from "../../model/faults.js";

/** Beyond so many, labels of another form are no exceptions but a second series of ids. */
const MOST_UNLIKE = 30;

/** The rows of one table, or under `across` its columns, that are not read as scenarios, and those in doubt. */
export class LeftOut {
  private readonly names = {
    summary: new Set<string>(),
    units: new Set<string>(),
    base: new Set<string>(),
    note: new Set<string>(),
  };
  private readonly unlike = new Map<string, string>();

  constructor(
    private readonly label: string,
    private readonly noun: "row" | "column",
  ) {}

  /** `text` is how the user will know it: its label, or else what it holds. */
  skip(kind: keyof LeftOut["names"], text: string): void {
    if (this.names[kind].size < 1000) this.names[kind].add(shown(text));
  }

  /** One that holds numbers under a label unlike the ids. */
  doubt(id: string, place: string): void {
    if (this.unlike.size <= MOST_UNLIKE && !this.unlike.has(id)) this.unlike.set(id, place);
  }

  /** Refuses what is in doubt, and says what was skipped. `count` is the number of scenarios that were read. */
  report(count: number, diagnostics: Diagnostics): void {
    const { label, noun, names, unlike } = this;
    if (unlike.size > 0 && unlike.size <= Math.min(MOST_UNLIKE, count / 3))
      throw new InputError(
        [...unlike].map(([id, place]) => ({
          place,
          message: `the ${noun} ${shown(id)} is labelled unlike the scenarios, so it may be none. List it under scenarios.skip to leave it out or under scenarios.keep to count it, or name it as baseRow.`,
        })),
      );
    const say = (found: ReadonlySet<string>, code: string, what: string, remedy: string): void => {
      if (found.size > 0)
        diagnostics.warn(
          code,
          `${label}: skipped the ${noun}${found.size > 1 ? "s" : ""} ${listed([...found])} as ${what}.${remedy}`,
        );
    };
    say(names.summary, "not-a-scenario", "summary statistics", " List any that is a scenario under scenarios.keep.");
    say(
      names.base,
      "not-a-scenario",
      "the base case",
      " To take the base values from it, name it as scenarios.baseRow.",
    );
    say(names.units, "units-row", "units", " No amount is converted: if the model's unit is another, set scale.");
    say(names.note, "note-rows", "text, not scenarios", "");
  }
}
