import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, type Node, parseDocument, type Scalar } from "yaml";
import { type Fault, InputError, refuse, shown } from "../../model/faults.js";
import { LIMITS } from "../../model/limits.js";
import type { Path } from "../../model/validate.js";
import type { Document } from "./document.js";
import { NAME_KEYS, NAMED_MAPS } from "./name-keys.js";

function sourceText(scalar: Scalar): string {
  return typeof scalar.value === "string" ? scalar.value : (scalar.source ?? "");
}

/** Turns YAML nodes into plain values, within the limits on size and depth that aliases could otherwise evade. */
class Unfolding {
  readonly faults: Fault[] = [];
  private readonly anchors = new Map<string, Node>();
  private left: number = LIMITS.yamlValues;

  constructor(private readonly placeOf: (node: unknown) => string) {}

  value(node: unknown, depth: number, key = "", isName = false): unknown {
    if (--this.left < 0 || depth > LIMITS.yamlDepth)
      refuse(
        this.placeOf(node),
        `the file unfolds to more than ${LIMITS.yamlValues} values or ${LIMITS.yamlDepth} levels. Use fewer aliases.`,
      );
    if (isAlias(node)) {
      const target =
        this.anchors.get(node.source) ??
        refuse(
          this.placeOf(node),
          `*${node.source} refers to no earlier anchor. Put text that starts with * in quotes.`,
        );
      return this.value(target, depth + 1, key, isName);
    }
    if (isNode(node) && node.anchor) this.anchors.set(node.anchor, node);
    if (isScalar(node)) return isName && node.value !== null ? sourceText(node) : node.value;
    if (isSeq(node)) return node.items.map((item) => this.value(item, depth + 1, key, isName));
    if (!isMap(node)) return null;
    const own: Record<string, unknown> = {};
    const merged: Record<string, unknown> = {};
    for (const pair of node.items) {
      const name = isScalar(pair.key) ? sourceText(pair.key) : String(pair.key);
      const value = this.value(
        pair.value,
        depth + 1,
        name,
        key === "move" || (NAME_KEYS.has(name) && !NAMED_MAPS.has(key)),
      );
      if (name === "<<") Object.assign(merged, ...[value].flat().reverse());
      else if (name === "__proto__")
        this.faults.push({ place: this.placeOf(pair.key), message: "the name __proto__ is reserved. Choose another." });
      else if (Object.hasOwn(own, name))
        this.faults.push({
          place: this.placeOf(pair.key),
          message: `the key ${shown(name)} appears twice here. Merge the two entries.`,
        });
      else own[name] = value;
    }
    return { ...merged, ...own };
  }
}

function nodeAt(root: unknown, path: Path): unknown {
  let node = root;
  let found = root;
  for (const key of path) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && sourceText(item.key) === key)
      : undefined;
    node = isSeq(node) ? node.items[key as number] : pair?.value;
    found = pair?.key ?? node ?? found;
  }
  return found;
}

/** Parses YAML. `label` names the file in the places of faults. */
export function yamlDocument(text: string, label: string): Document {
  const lineCounter = new LineCounter();
  const placeAt = (offset: number): string => `${label}:${lineCounter.linePos(offset).line || 1}`;
  const placeOf = (node: unknown): string => (isNode(node) && node.range ? placeAt(node.range[0]) : label);
  const { contents, errors } = parseDocument(text, { lineCounter, uniqueKeys: false, prettyErrors: false });
  if (errors.length > 0) {
    const remedy = (code: string): string =>
      code === "TAB_AS_INDENT"
        ? "Indent with spaces."
        : code === "BAD_DQ_ESCAPE"
          ? "Put a Windows path in single quotes."
          : "Check the indentation, brackets and quotes; a file that ends early may be truncated.";
    // One slip makes the parser complain of much that follows it.
    throw new InputError(
      errors.slice(0, 3).map(({ pos, message, code }) => ({
        place: placeAt(pos[0]),
        message: `this is not valid YAML: ${message.slice(0, 160)}. ${remedy(code)}`,
      })),
    );
  }
  const unfolding = new Unfolding(placeOf);
  const value = unfolding.value(contents, 0);
  return { value, faults: unfolding.faults, locate: (path) => placeOf(nodeAt(contents, path)) };
}
