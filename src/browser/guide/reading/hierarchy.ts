import type { Entry } from "../../../io/model/starter.js";
import { navOf } from "../../../io/model/surveyed-starter.js";
import type { LeafColumn } from "../../../io/survey/findings.js";
import { withoutUnit } from "../../../io/survey/words.js";
import { nameKey } from "../../../io/table/table.js";
import { counted, listed } from "../../../model/faults.js";
import { entriesNamed } from "../../../model/file-names.js";
import { isMap } from "../../../model/validate.js";
import type { ReadFile } from "./scenarios.js";
import type { Structure } from "./tables.js";

/** A row of a hierarchy table. Its fields have yet to be checked by the model. */
type Node = { id: string; name?: string; parent?: string; column?: string; file?: string; currency?: string } & Record<
  string,
  unknown
>;

interface Column {
  file: ReadFile;
  leaf: LeafColumn;
}

const same = (a: string | undefined, b: string | undefined): boolean =>
  a !== undefined && b !== undefined && nameKey(a) === nameKey(b);

function ownerOf({ parent, owners }: Node): string | undefined {
  return parent ?? (isMap(owners) ? Object.keys(owners)[0] : undefined);
}

/** The one column that a node names: by its heading, by that without its unit, or as the only one of the node's file. */
function columnOf(node: Node, all: readonly Column[], files: readonly ReadFile[]): Column | undefined {
  const homes =
    node.file &&
    entriesNamed(
      node.file,
      files.map(({ survey }) => survey.settings),
    ).map((i) => files[i]);
  const pool = homes ? all.filter(({ file }) => homes.includes(file)) : all;
  const namings: ((column: Column) => string | undefined)[] = [
    ({ leaf }) => leaf.heading,
    ({ leaf }) => withoutUnit(leaf.heading),
    ({ leaf, file }) => `${file.survey.name} ${withoutUnit(leaf.heading)}`,
    ({ file: { survey } }) => (survey.leaves.length === 1 ? survey.name : undefined),
  ];
  for (const name of node.column ? [node.column] : [node.id, node.name])
    for (const naming of namings) {
      const named = pool.filter((column) => same(naming(column), name));
      const near =
        named.length > 1
          ? named.filter(({ file }) => [node.id, node.parent].some((id) => same(file.survey.name, id)))
          : named;
      if (near.length === 1) return near[0];
    }
  return undefined;
}

/** A table of nodes beside the scenarios: which column each node reads, and what the files must add to it. */
export class TableHierarchy {
  private readonly nodes: Node[];
  private readonly byId: Map<string | undefined, Node>;
  private readonly columns = new Map<Node, Column>();
  private readonly written: string;

  constructor(
    private readonly table: Structure,
    private readonly files: readonly ReadFile[],
  ) {
    this.nodes = table.value as Node[];
    this.written = JSON.stringify(this.nodes);
    this.byId = new Map(this.nodes.map((node) => [node.id, node]));
    table.row.summary = counted(this.nodes.length, "node");
    const all = files.flatMap((file) => file.survey.leaves.map((leaf) => ({ file, leaf })));
    const owners = new Set(
      this.nodes.flatMap((node) => [node.parent, ...Object.keys(isMap(node.owners) ? node.owners : {})]),
    );
    const atRisk = this.nodes.filter(
      (node) => node.riskFree !== true && (!owners.has(node.id) || node.nav !== undefined),
    );
    for (const node of atRisk) {
      const column = columnOf(node, all, files);
      if (column) this.columns.set(node, column);
    }
    const headings = new Set(files.flatMap(({ survey }) => survey.headings.map(nameKey)));
    const lacking = atRisk.filter(
      (node) =>
        !this.columns.has(node) && !this.takeWholeFile(node) && !headings.has(nameKey(String(node.column ?? node.id))),
    );
    const unused = all.filter(({ leaf }) => !this.nodeOf(leaf));
    if (this.columns.size === 0)
      table.row.faults.push({
        place: "",
        message: `None of its nodes is named as a column or a file of the scenarios is. The columns are ${listed(all.map(({ leaf }) => leaf.heading))}.`,
      });
    else if (lacking.length > 0)
      this.doubt(
        `No column was found for ${listed(lacking.map(({ id }) => id))}. In the next step, give each its column or mark it as free of risk.`,
      );
    if (this.columns.size > 0 && unused.length > 0)
      this.doubt(
        `It has no node for ${listed(unused.map(({ file, leaf }) => `${leaf.heading} in ${file.survey.name}`))}, which the model therefore leaves out.`,
      );
  }

  /** The root's. */
  get currency(): string | undefined {
    return this.nodes.find((node) => ownerOf(node) === undefined)?.currency?.toUpperCase();
  }

  /** Every currency that a node states. */
  get currencies(): string[] {
    return this.nodes.flatMap(({ currency }) => currency?.toUpperCase() ?? []);
  }

  /** The node that reads a column. */
  nodeOf(leaf: LeafColumn): Node | undefined {
    for (const [node, column] of this.columns) if (column.leaf === leaf) return node;
    return undefined;
  }

  /** A column that states no currency is in that of its node, unless that is just the root's and the model's. */
  lendCurrencies(chosen: string | undefined): void {
    for (const [node, { leaf, file }] of this.columns) {
      const stating = this.lineOf(node).find(
        (above) => above.currency && (ownerOf(above) !== undefined || (chosen && chosen !== this.currency)),
      );
      const currency = stating?.currency?.toUpperCase();
      leaf.currency ??= currency;
      if (currency && leaf.currency !== currency)
        this.table.row.faults.push({
          place: "",
          message: `It has ${node.id} in ${currency}, but ${file.label} is read in ${leaf.currency}. Choose ${currency} for that file, or mend this table.`,
        });
    }
    for (const { survey } of this.files) {
      const [first, ...others] = survey.leaves.filter((leaf) => this.nodeOf(leaf)).map(({ currency }) => currency);
      if (first && others.every((other) => other === first)) survey.unit.currency = first;
    }
  }

  /** The nodes with their columns, files, NAVs and currencies. `isAsWritten` if the table needs none of that added. */
  completed(home: string | undefined): { entries: Entry[]; isAsWritten: boolean } {
    const downward = [...this.columns].sort(([a], [b]) => this.lineOf(a).length - this.lineOf(b).length);
    for (const [node, { file, leaf }] of downward) {
      if (!same(leaf.heading, node.column ?? node.id)) node.column = leaf.heading;
      if (
        this.files.some(
          (other) => other !== file && other.survey.headings.some((heading) => same(heading, leaf.heading)),
        )
      )
        node.file ??= file.label;
      const inherited = this.lineOf(node).find(({ currency }) => currency)?.currency ?? home;
      const currency = leaf.currency ?? file.survey.unit.currency ?? inherited;
      if (currency && !same(currency, inherited)) {
        node.currency = currency;
        this.doubt(
          `It gives ${node.id} no currency, so its NAV and its rules are read in ${currency}, as ${file.label} is.`,
        );
      }
      node.nav ??= navOf(file.survey, leaf);
    }
    const isAsWritten = JSON.stringify(this.nodes) === this.written;
    if (!isAsWritten)
      this.table.row.remarks.push({
        text: "Its nodes are copied into the model, with what the scenarios add to them. Later changes to this table do not reach the model.",
        isDoubt: false,
      });
    return { entries: this.nodes.map((keys) => ({ keys })), isAsWritten };
  }

  /** A node, its owner and so on. A circle, which the model will refuse, ends the line. */
  private lineOf(node: Node): Node[] {
    const line = new Set<Node>();
    for (
      let at: Node | undefined = node;
      at && !line.has(at);
      at = ownerOf(at) === undefined ? undefined : this.byId.get(ownerOf(at))
    )
      line.add(at);
    return [...line];
  }

  /** A node that is named as a file of several columns gets a leaf for each. */
  private takeWholeFile(node: Node): boolean {
    const file = this.files.find(({ survey }) => same(survey.name, node.id) || same(survey.name, node.name));
    if (!file || node.column || file.survey.leaves.length < 2 || file.survey.leaves.some((leaf) => this.nodeOf(leaf)))
      return false;
    for (const leaf of file.survey.leaves) {
      const child = { id: `${node.id} ${withoutUnit(leaf.heading)}`, parent: node.id };
      this.nodes.push(child);
      this.columns.set(child, { file, leaf });
    }
    if (node.nav !== undefined)
      this.doubt(
        `The NAV of ${node.nav} for ${node.id} is not used, since ${file.label} has ${file.survey.leaves.length} columns. Check that their NAVs add up to it.`,
      );
    node.nav = undefined;
    return true;
  }

  private doubt(text: string): void {
    this.table.row.remarks.push({ text, isDoubt: true });
  }
}
