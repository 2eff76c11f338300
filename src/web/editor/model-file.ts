// The page's changes to rules, which lie on top of a model's text, written into it.
import { YamlEdit } from "../../io/model/yaml-edit.js";
import type { Changes } from "../../model/changes.js";
import { refuse } from "../../model/faults.js";
import { commandLine } from "../../workbench/command-line.js";
import type { ModelState, Question } from "../../workbench/protocol.js";
import { nodeOfKey } from "../change-words.js";
import type { Edit } from "./node-edits.js";
import { type Outline, outlineOf } from "./outline.js";

function checkNodes(set: Changes, { byId }: Outline): void {
  const stray = Object.keys(set).find((key) => !byId.has(nodeOfKey(key)));
  if (stray) refuse("", `Your change to ${stray} names a node that is not in the model. Take it back first.`);
}

/** Makes the changes the nodes' own rules. */
export function adoptChanges(set: Changes): Edit {
  return (edit, outline) => {
    checkNodes(set, outline);
    for (const [key, value] of Object.entries(set)) {
      const id = nodeOfKey(key);
      edit.set(["rules", "nodes", id, key.slice(id.length + 1)], value);
      edit.remove(["set", key]);
    }
    return { notes: ["Your what-if changes are now rules of the model."] };
  };
}

/**
 * The file from which the command gets the page's figures. Changes go under `set`, so that its results are marked as a
 * what-if, and a comment gives any flags. Without either it is the text itself, whose hash the reports give.
 */
export function modelFile(text: string, name: string, question: Question, options: ModelState["options"]): string {
  const { set: given, method: _, ...others } = options;
  const flags = { ...others, ...(question.method !== "smoothed" && { method: question.method }) };
  const command = `# For the figures of the page, run: ${commandLine(["run", name], flags)}\n`;
  const head = Object.keys(flags).length > 0 ? command : "";
  const changes = Object.entries({ ...given, ...question.set });
  if (changes.length === 0) return head + text;
  const outline = outlineOf(text) ?? refuse("", "Mend the model's text first, or take back your what-if changes.");
  checkNodes(question.set, outline);
  const edit = new YamlEdit(text);
  for (const [key, value] of changes) {
    // The page makes these after the model's own.
    edit.remove(["set", key]);
    edit.set(["set", key], value);
  }
  return head + edit.text;
}
