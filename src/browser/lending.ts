// Workers of a page from disk share no memory. A heavy one copies its tables from the light one, which is far quicker
// than reading their files again. It asks for a few columns at a time, so that a slider is answered in between.
import type { StoredColumn } from "../io/column-store.js";
import type { KeptTable } from "../io/scenarios/kept-tables.js";
import { totalOf } from "../numerics/statistics.js";

/** The values after which a parcel takes no further column. */
const PARCEL_VALUES = 2 ** 20;

/** Asks for the columns of a table from the `from`th on. */
interface Wish {
  key: string;
  from: number;
}

interface Parcel {
  /** Without its columns, and in the first parcel only. */
  table?: KeptTable;
  columns: [number, StoredColumn][];
  /** How many columns the table has. */
  all: number;
}

function inOnePiece({ extents }: StoredColumn): Float64Array<ArrayBuffer> {
  const values = new Float64Array(totalOf(extents, ({ length }) => length));
  let at = 0;
  for (const extent of extents) {
    values.set((extent as { values: Float64Array }).values, at);
    at += extent.length;
  }
  return values;
}

function post(port: MessagePort, table: KeptTable, from: number): void {
  const { file } = table;
  const some = [...file.columns].slice(from, from + Math.ceil(PARCEL_VALUES / file.count));
  const copies = some.map(([, column]) => inOnePiece(column));
  const parcel: Parcel = {
    table: from === 0 ? { ...table, file: { ...file, columns: new Map() } } : undefined,
    columns: some.map(([position, column], i) => [
      position,
      { ...column, extents: [{ length: copies[i].length, values: copies[i] }] },
    ]),
    all: file.columns.size,
  };
  port.postMessage(
    parcel,
    copies.map(({ buffer }) => buffer),
  );
}

/** Answers the wishes that come through a port, from the tables that `kept` gives by their keys. */
export function lendThrough(port: MessagePort, kept: () => Promise<ReadonlyMap<string, KeptTable>>): void {
  port.onmessage = async ({ data: { key, from } }: MessageEvent<Wish>) => {
    const table = (await kept()).get(key);
    try {
      if (table) return post(port, table, from);
    } catch {
      // There is no memory for a copy. The borrower goes to the file, and says so if it has none either.
    }
    port.postMessage(undefined);
  };
}

/** A copy of a table from the other end of the port. Undefined if it is not kept there, or is dropped meanwhile. */
export async function borrowThrough(
  port: MessagePort,
  key: string,
  onShare: (share: number) => void,
): Promise<KeptTable | undefined> {
  let table: KeptTable | undefined;
  for (;;) {
    const parcel = await new Promise<Parcel | undefined>((settle) => {
      port.onmessage = ({ data }) => settle(data);
      port.onmessageerror = () => settle(undefined);
      port.postMessage({ key, from: table?.file.columns.size ?? 0 } satisfies Wish);
    });
    table ??= parcel?.table;
    if (!parcel || !table) return undefined;
    for (const [position, column] of parcel.columns) table.file.columns.set(position, column);
    if (table.file.columns.size === parcel.all) return table;
    onShare(table.file.columns.size / parcel.all);
  }
}
