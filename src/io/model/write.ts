import { Document, isMap, isPair, visit } from "yaml";
import { keysOf } from "../../model/fields.js";
import type { Model } from "../../model/model.js";
import { FUNGIBLE, isTransferField } from "../../model/rule-fields.js";
import type { HostFiles } from "../host.js";
import { asPlain } from "./plain.js";

/** YAML with each entry of a section on one line, as the examples are written. */
export function yamlText(value: unknown, comment: string): string {
  const document = new Document(asPlain(value));
  visit(document, {
    Collection(_, node, path) {
      node.flow =
        path.filter((parent) => "items" in parent).length >= 2 &&
        !node.items.some((item) => isMap(isPair(item) ? item.value : item));
    },
  });
  if (comment) document.commentBefore = ` ${comment}`;
  return document.toString({ lineWidth: 120 });
}

/** A model whose sections are read in, as a file in `folder`. Its scenario tables stay where they are. */
export function modelText(written: Record<string, unknown>, folder: string, files: HostFiles, comment: string): string {
  const scenarios = written.scenarios as { file?: { file: string }[] } | undefined;
  const file = scenarios?.file?.map((entry) => ({
    ...entry,
    file: files.relative(folder, entry.file),
  }));
  return yamlText({ version: 1, ...written, $schema: undefined, scenarios: { ...scenarios, file } }, comment);
}

/** Every node's rule in full, as a file for `rules`. */
export function rulesText({ nodes }: Model, isDraft = false): string {
  const stated = nodes.flatMap(({ id, rule }) => {
    const fields = keysOf(rule).filter(
      (field) => rule[field] !== FUNGIBLE[field] && !(rule.schedule && isTransferField(field)),
    );
    return fields.length > 0 ? [[id, Object.fromEntries(fields.map((field) => [field, rule[field]]))]] : [];
  });
  return yamlText(
    { nodes: Object.fromEntries(stated) },
    `Every node's rule${isDraft ? " in a draft of the model" : ""}. Name this file under rules: in the model.`,
  );
}
