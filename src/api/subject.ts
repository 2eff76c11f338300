import { changeText, type Subject } from "../report/subject.js";
import type { LoadedModel } from "./load.js";

/** The names, the date and the changes of a loaded model. */
export function subjectOf({ study, options, ownChanges, previousChanges = {} }: LoadedModel): Subject {
  const { nodes, date } = study.group.model;
  return {
    nodes,
    date,
    changes: [
      ...[ownChanges, options.set ?? {}].flatMap((changes) => Object.entries(changes).map(changeText)),
      ...Object.entries(previousChanges).map((change) => `${changeText(change)} in the earlier model`),
    ],
  };
}
