import type { JSX } from "preact";
import { useContext, useState } from "preact/hooks";
import { refuse } from "../../model/faults.js";
import { draftFile } from "../../workbench/command-line.js";
import type { ModelState, Question } from "../../workbench/protocol.js";
import { LinkContext, save } from "../client.js";
import { askText, type Draft } from "./draft.js";
import { modelFile } from "./model-file.js";

interface Props {
  model: ModelState;
  draft: Draft;
}

function fileName({ file }: ModelState): string {
  return file.replace(/^.*[\\/]/, "");
}

/** Downloads the model with the page's changes, and says where the file belongs. */
export function DownloadModel({
  model,
  draft,
  question,
  label,
}: Props & { question: Question; label: string }): JSX.Element {
  const link = useContext(LinkContext);
  const { text, hasFile = true } = draft;
  const subject = JSON.stringify(question) + text;
  const [said, setSaid] = useState<{ of: string; words: string; isFault?: boolean }>();
  const download = async (): Promise<void> => {
    const own = fileName(model);
    const name = hasFile ? draftFile(own) : own;
    try {
      const whole = text ?? (await askText(link)) ?? refuse(own, "the file cannot be read.");
      save(name, new Blob([modelFile(whole, name, question, model.options)], { type: "application/yaml" }));
      const words = [
        `Keep ${name} ${hasFile ? `in the folder of ${own}` : "with its tables"}.`,
        Object.keys(question.set).length > 0 && "It holds your what-if changes under set.",
        model.faults.length > 0 && "It still has faults.",
      ];
      setSaid({ of: subject, words: words.filter(Boolean).join(" ") });
    } catch (error) {
      setSaid({ of: subject, words: (error as Error).message, isFault: true });
    }
  };
  return (
    <>
      <button type="button" disabled={text === ""} onClick={download}>
        {label}
      </button>
      {said?.of === subject && (
        <span class={said.isFault ? "fault saved-as" : "note saved-as"} role={said.isFault ? "alert" : "status"}>
          {said.words}
        </span>
      )}
    </>
  );
}

/** Says that the page shows a draft, and whatever has happened beneath it. */
export function DraftBar({
  model,
  draft,
  isEditing,
  onDiscard,
}: Props & { isEditing: boolean; onDiscard(): void }): JSX.Element {
  const { isDraft, hasFile, isOvertaken, hasFailed, earlier } = draft;
  const name = fileName(model);
  return (
    <section class="draft-bar" aria-label="Draft">
      {isDraft && (
        <p>
          <strong>Draft.</strong> {hasFile ? `This is not ${name} as it is saved.` : "This model is in no file yet."}{" "}
          Download the model to keep it.{" "}
          {hasFile && (
            <button type="button" onClick={onDiscard}>
              Discard draft
            </button>
          )}
        </p>
      )}
      {/* It holds the place, so that the first edit does not move the page under the pointer. */}
      {!isDraft && isEditing && <p>Your edits make a draft. The page never changes {name}.</p>}
      {isOvertaken && (
        <p class="doubt" role="alert">
          {name}, or a file that was copied into the draft, has changed since the draft began. The draft does not have
          those changes{hasFile ? ": discard it to see them" : ""}.{" "}
          <button type="button" onClick={draft.keep}>
            Keep my draft
          </button>
        </p>
      )}
      {earlier && (
        <p class="doubt">
          This browser also holds an earlier draft of {name}.{" "}
          <button type="button" onClick={earlier.restore}>
            Go back to it
          </button>{" "}
          <button type="button" onClick={earlier.forget}>
            Forget it
          </button>
        </p>
      )}
      {hasFailed && isDraft && (
        <p class="doubt" role="alert">
          This browser could not store the draft. Download the model before you reload or close the page.
        </p>
      )}
    </section>
  );
}
