import { Precision, Type } from "apache-arrow/enum";
import type { Extent } from "../column-store.js";
import type { OpenFile } from "../host.js";
import type { InputFiles } from "../input-files.js";
import { arrowChunks } from "./arrow-chunks.js";
import type { ArrowColumns } from "./arrow-columns.js";
import { arrowLayout, type Cursor, cursorsOf } from "./arrow-layout.js";
import { columnarTable, type RowGroup, type Slicer, unlessDamaged } from "./columnar.js";
import { type Table, type TableRequest, textOf } from "./table.js";

/** An Arrow IPC file or stream, which includes Feather version 2. */
export function openArrow(file: OpenFile, request: TableRequest, inputFiles: InputFiles): Promise<Table> {
  return unlessDamaged(file.path, "Arrow file", () => {
    const layout = arrowLayout(file, inputFiles.diagnostics);
    const types = layout.schema.fields.map(({ type }) => type);
    const cursors: Cursor[][] = [];
    for (const { header } of layout.batches) {
      // Columns start at the same places in every batch, unless some have a varying number of buffers.
      const last = cursors.at(-1);
      const isAlike =
        last?.[types.length].variadic === 0 &&
        last[types.length].buffer === header.buffers.length &&
        last[types.length].node === header.nodes.length;
      cursors.push(isAlike ? last : cursorsOf(types, header));
    }
    // Most of apache-arrow is loaded only if a column needs decoding.
    let decoder: Promise<ArrowColumns> | undefined;
    const groups = layout.batches.map(
      ({ header }, index): RowGroup => ({
        length: header.length,
        async open(columns) {
          decoder ??= import("./arrow-columns.js").then(({ ArrowColumns }) => new ArrowColumns(file, layout));
          const slicers: Slicer[] = [];
          for (const column of columns) slicers.push(await (await decoder).open(index, column, cursors[index]));
          return slicers;
        },
      }),
    );
    const isCompressed = layout.batches.some(({ header }) => header.compression);
    const extents = (column: number): Extent[] | undefined => {
      if (isCompressed) return arrowChunks(file, layout, cursors, column);
      if (types[column].typeId !== Type.Float || types[column].precision !== Precision.DOUBLE) return undefined;
      const found: Extent[] = [];
      for (let index = 0; index < cursors.length; index++) {
        const { header, body } = layout.batches[index];
        const { node, buffer } = cursors[index][column];
        const { offset, length } = header.buffers[buffer + 1];
        if (header.nodes[node].nullCount !== 0 || length < 8 * header.length) return undefined;
        found.push({ length: header.length, source: file, offset: body + offset });
      }
      return found;
    };
    return Object.assign(
      columnarTable(
        file.path,
        "Arrow file",
        layout.schema.fields.map(({ name }) => textOf(name)),
        groups,
        inputFiles,
        request.decimal,
      ),
      { extents },
    );
  });
}
