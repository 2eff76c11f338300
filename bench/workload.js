// The constructed group that the benchmarks share: a five-way tree over correlated normal leaves, with a cap on every node.
import { closeSync, openSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { Float64, makeData, RecordBatch, RecordBatchFileWriter } from "apache-arrow";
import seedrandom from "seedrandom";

export function treeModel(leaves, branching = 5) {
  const hierarchy = [];
  const nodes = {};
  const grow = (from, to, parent) => {
    const isLeaf = to - from === 1;
    const id = parent === undefined ? "Group" : isLeaf ? `L${from}` : `N${from}_${to}`;
    hierarchy.push({ id, parent, nav: isLeaf ? 100 : undefined });
    const step = Math.ceil((to - from) / branching);
    let nav = isLeaf ? 100 : 0;
    for (let start = from; !isLeaf && start < to; start += step) nav += grow(start, Math.min(start + step, to), id);
    if (parent !== undefined) nodes[id] = { maxTransfer: Number((0.75 * nav).toFixed(4)) };
    return 0.7 * nav;
  };
  grow(0, leaves);
  return { hierarchy, rules: { defaults: { profitShare: 0.7, lossShare: 0.9 }, nodes }, scenarios: "scenarios.arrow" };
}

export function normalsFrom(seed) {
  const random = seedrandom.xor4096(String(seed));
  return (count) => {
    const values = new Float64Array(count + 1);
    for (let i = 0; i < count; i += 2) {
      const radius = Math.sqrt(-2 * Math.log(1 - random.double()));
      const angle = 2 * Math.PI * random.double();
      values[i] = radius * Math.cos(angle);
      values[i + 1] = radius * Math.sin(angle);
    }
    return values.subarray(0, count);
  };
}

/** Columns L0, L1, ... of NAVs around 100. With `sorted`, the rows are in the order of their common shock. */
export function leafColumns(count, leaves, { sorted = false } = {}) {
  const normals = normalsFrom(1);
  const common = sorted ? normals(count).sort() : normals(count);
  const columns = {};
  for (let leaf = 0; leaf < leaves; leaf++) {
    const values = normals(count);
    for (let i = 0; i < count; i++) values[i] = 100 + 40 * (0.6 * common[i] + 0.8 * values[i]);
    columns[`L${leaf}`] = values;
  }
  return columns;
}

const BATCH_BYTES = 2 ** 28;

export function writeArrow(path, columns) {
  const entries = Object.entries(columns);
  const count = entries[0][1].length;
  const rows = Math.floor(BATCH_BYTES / 8 / entries.length);
  const file = openSync(path, "w");
  // The stock writer queues the whole file in memory.
  class Writer extends RecordBatchFileWriter {
    _write(chunk) {
      if (this._started && chunk?.byteLength) this._position += writeSync(file, chunk);
      return this;
    }
  }
  const writer = new Writer();
  for (let start = 0; start < count; start += rows)
    writer.write(
      new RecordBatch(
        Object.fromEntries(
          entries.map(([name, values]) => [
            name,
            makeData({ type: new Float64(), data: values.subarray(start, start + rows) }),
          ]),
        ),
      ),
    );
  writer.finish();
  closeSync(file);
}

/** Writes model.json and scenarios.arrow, and returns the model's path. */
export function writeWorkload(folder, model, columns) {
  writeArrow(join(folder, "scenarios.arrow"), columns);
  writeFileSync(join(folder, "model.json"), JSON.stringify(model));
  return join(folder, "model.json");
}
