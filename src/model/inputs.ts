import type { Input } from "./model.js";
import type { Path } from "./validate.js";

/** The numbers that the model needs from every scenario, each named once. */
export class InputList {
  private readonly positions = new Map<string, number>();
  readonly all: Input[] = [];

  add(name: string, path: Path, file?: string): number {
    const key = file === undefined ? name : `${name}\0${file}`;
    let position = this.positions.get(key);
    if (position === undefined) {
      position = this.all.push({ name, path, file }) - 1;
      this.positions.set(key, position);
    }
    return position;
  }

  /** The factor's name then stands for its column, for the nodes and rates that refer to it. */
  addFactor(name: string, column: string, path: Path, isSimulated: boolean): number {
    const position = this.all.push({ name: column, path, isSimulated }) - 1;
    this.positions.set(name, position);
    return position;
  }

  addRate(name: string, path: Path): number {
    const position = this.add(name, path);
    this.all[position].isRate = true;
    return position;
  }
}
