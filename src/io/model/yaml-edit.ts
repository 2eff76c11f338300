import {
  type Document,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  Pair,
  parseDocument,
  Scalar,
  visit,
  YAMLMap,
  YAMLSeq,
} from "yaml";

/** Keys of maps, and positions in lists. */
export type YamlPath = readonly (string | number)[];

/** Collections at this depth and below are written on one line, as in the examples. */
const FLOW_DEPTH = 2;

/** Whether YAML would read a text without quotes as that text. The library quotes for all other reasons. */
function isPlainText(text: string): boolean {
  return /^(\p{L}|[\d.]+%$)/u.test(text) && !/^(true|false|null)$/i.test(text);
}

/** A plain value as YAML, laid out for a place that has `depth` collections around it. */
function nodeOf(value: unknown, depth: number): Node {
  if (typeof value !== "object" || value === null) {
    const scalar = new Scalar(String(value));
    scalar.type = typeof value !== "string" || isPlainText(value) ? "PLAIN" : "QUOTE_DOUBLE";
    return scalar;
  }
  const node = Array.isArray(value) ? new YAMLSeq() : new YAMLMap();
  node.items = Array.isArray(value)
    ? value.map((item) => nodeOf(item, depth + 1))
    : Object.entries(value).flatMap(([key, inner]) =>
        inner === undefined ? [] : new Pair(nodeOf(key, depth), nodeOf(inner, depth + 1)),
      );
  node.flow = depth >= FLOW_DEPTH;
  return node;
}

function joined(...comments: (string | null | undefined)[]): string | undefined {
  return comments.flatMap((comment) => comment?.trimEnd() || []).join("\n") || undefined;
}

function positionIn(parent: unknown, key: string | number): number {
  if (isSeq(parent)) return typeof key === "number" && key < parent.items.length ? key : -1;
  return isMap(parent) ? parent.items.findIndex((pair) => String(pair.key).normalize() === key) : -1;
}

/** Copies each alias into its place, since an edit to what it refers to would change all its uses. */
function expandAliases(document: Document): void {
  visit(document, {
    Alias: (_, alias) => {
      const copy = alias.resolve(document)?.clone() as Node;
      visit(copy, { Node: (_key, node) => void (isAlias(node) || Object.assign(node, { anchor: undefined })) });
      return Object.assign(copy, { comment: alias.comment, commentBefore: alias.commentBefore });
    },
  });
  const merge = (map: YAMLMap): Pair[] => {
    const own = map.items.filter(({ key }) => String(key) !== "<<");
    const merged = map.items.flatMap((pair) =>
      own.includes(pair) ? [] : (isSeq(pair.value) ? pair.value.items : [pair.value]).filter(isMap).flatMap(merge),
    );
    if (merged.length === 0) return own;
    return [...own, ...merged].filter(
      ({ key }, i, all) => all.findIndex((one) => String(one.key) === String(key)) === i,
    );
  };
  visit(document, { Map: (_, map) => void Object.assign(map, { items: merge(map) }) });
}

/**
 * A valid YAML text under edit. Every scalar is held as it was written, so that 007 and 1.10 come out as they went in,
 * and so do the comments.
 */
export class YamlEdit {
  private readonly document: Document;
  private readonly isPadded: boolean;

  constructor(text: string) {
    this.document = parseDocument(text, { schema: "failsafe", uniqueKeys: false });
    this.isPadded = !/- \{\S/.test(text);
    expandAliases(this.document);
    const { contents } = this.document;
    // JSON is one flow map, which would come out on one line.
    if (isMap(contents) && contents.flow)
      visit(this.document, {
        Collection: (_, node, path) =>
          void Object.assign(node, { flow: path.filter(isCollection).length >= FLOW_DEPTH }),
        Scalar: (_, node) => void (isPlainText(String(node.value)) && Object.assign(node, { type: "PLAIN" })),
      });
  }

  get text(): string {
    return this.document.toString({ lineWidth: 0, flowCollectionPadding: this.isPadded });
  }

  /** The keys of the map at a path, in their order. */
  keysAt(path: YamlPath): string[] {
    const map = this.at(path);
    return isMap(map) ? map.items.map(({ key }) => String(key).normalize()) : [];
  }

  /** Makes the maps on the way, if need be. Undefined removes the entry. */
  set(path: YamlPath, value: unknown): void {
    if (value === undefined) this.remove(path);
    else this.put(path, nodeOf(value, path.length));
  }

  /** Puts a part of another text at a path, with its comments. */
  graft(path: YamlPath, other: YamlEdit, from: YamlPath): void {
    const node = other.at(from) as Node;
    node.commentBefore = joined(other.document.commentBefore, node.commentBefore);
    this.put(path, node);
  }

  /** Adds lines of comment above the value at a path. */
  comment(path: YamlPath, lines: readonly string[]): void {
    const node = this.at(path) as Node;
    node.commentBefore = joined(...lines.map((line) => ` ${line}`), node.commentBefore);
  }

  /** Adds an entry to a list, which is made if there is none. */
  insert(path: YamlPath, position: number, value: unknown): void {
    if (!isSeq(this.at(path))) this.set(path, []);
    (this.at(path) as YAMLSeq).items.splice(position, 0, nodeOf(value, path.length + 1));
  }

  /** Gives an entry of a map another key, in the same place. */
  rename(path: YamlPath, key: string): void {
    const map = this.at(path.slice(0, -1));
    const pair = isMap(map) ? map.items[positionIn(map, path[path.length - 1])] : undefined;
    const { value, type } = nodeOf(key, 0) as Scalar;
    if (pair) Object.assign(pair.key as Scalar, { value, type });
  }

  /** The comment above the entry stays, since it may be about those that follow too. */
  remove(path: YamlPath): void {
    const parent = this.at(path.slice(0, -1));
    const position = positionIn(parent, path[path.length - 1]);
    if (!isCollection(parent) || position < 0) return;
    const headOf = (item: unknown): Node | undefined => (item instanceof Pair ? item.key : item) as Node | undefined;
    const above = headOf(parent.items.splice(position, 1)[0])?.commentBefore;
    const next = headOf(parent.items[position]);
    if (next) next.commentBefore = joined(above, next.commentBefore);
    else parent.comment = joined(above, parent.comment);
  }

  private at(path: YamlPath): unknown {
    return path.reduce<unknown>((parent, key) => {
      const item = isCollection(parent) ? parent.items[positionIn(parent, key)] : undefined;
      return item instanceof Pair ? item.value : item;
    }, this.document.contents);
  }

  private put(path: YamlPath, node: Node): void {
    const old = this.at(path);
    if (isNode(old)) {
      // What follows a heading without entries is taken for its comment.
      const isAbove = isScalar(old) && isCollection(node);
      node.commentBefore = joined(old.commentBefore, isAbove ? old.comment : undefined, node.commentBefore);
      if (!isAbove) node.comment = joined(node.comment, old.comment);
    }
    if (path.length === 0) {
      this.document.contents = node;
      return;
    }
    const [above, key] = [path.slice(0, -1), path[path.length - 1]];
    const found = this.at(above);
    if (!isMap(found) && !(isSeq(found) && typeof key === "number")) this.put(above, nodeOf({}, above.length));
    const parent = this.at(above) as YAMLMap | YAMLSeq;
    const position = positionIn(parent, key);
    if (isSeq(parent)) parent.items[position] = node;
    else if (position >= 0) parent.items[position].value = node;
    else {
      // A map of maps gets a line for each.
      if (isMap(node) && above.length <= FLOW_DEPTH && parent.items.length === 0) parent.flow = false;
      const firstSection = above.length === 0 && isScalar(node) ? positionIn(parent, "hierarchy") : -1;
      parent.items.splice(firstSection < 0 ? parent.items.length : firstSection, 0, new Pair(nodeOf(key, 0), node));
    }
  }
}
