// The command and its helping threads start from one file of many small modules, and read only those that they use.
// Each is compiled from V8's code cache where there is one, which halves the start (bench/start.js).
import { openSync, readSync } from "node:fs";
import { Script } from "node:vm";

/** Where each module lies in a file, after its first line. That line is this index as JSON, behind `//`. */
export type PackIndex = Record<string, [offset: number, length: number]>;

const INDEX_BYTES = 32_768;

/** A file of named pieces. All are read through one buffer, since fresh memory is what a start mostly pays for. */
class Pack {
  private readonly descriptor: number;
  private readonly index: PackIndex;
  private readonly start: number;
  private buffer = Buffer.allocUnsafeSlow(2 ** 21);

  constructor(path: string) {
    this.descriptor = openSync(path, "r");
    const head = this.read(0, INDEX_BYTES);
    this.start = head.indexOf("\n") + 1;
    this.index = JSON.parse(head.toString("latin1", 2, this.start));
  }

  /** Valid until the next call. Undefined if there is no such piece, or the file ends within it. */
  piece(name: string): Buffer | undefined {
    if (!Object.hasOwn(this.index, name)) return undefined;
    const [offset, length] = this.index[name];
    const bytes = this.read(this.start + offset, length);
    return bytes.length === length ? bytes : undefined;
  }

  private read(position: number, length: number): Buffer {
    if (length > this.buffer.length) this.buffer = Buffer.allocUnsafeSlow(length);
    return this.buffer.subarray(0, readSync(this.descriptor, this.buffer, 0, length, position));
  }
}

function packIfSound(path: string): Pack | undefined {
  try {
    return new Pack(path);
  } catch {
    return undefined;
  }
}

/** The modules of program.js in a folder. `outside` loads Node's own modules and the installed packages. */
export class PackedProgram {
  /** Those that were compiled, by name. */
  readonly scripts: Map<string, Script> = new Map();
  private readonly loaded = new Map<string, object>();
  private readonly filename: string;
  private readonly sources: Pack;
  private readonly caches: Pack | undefined;

  constructor(
    folder: string,
    private readonly outside: (name: string) => unknown,
  ) {
    this.filename = `${folder}/program.js`;
    this.sources = new Pack(this.filename);
    this.caches = packIfSound(`${folder}/program.cache`);
  }

  /** Runs a module such as "./main.js" once, and gives its exports. */
  readonly load = (name: string): unknown => {
    if (!name.startsWith("./")) return this.outside(name);
    const exports = this.loaded.get(name) ?? this.run(name);
    this.loaded.set(name, exports);
    return exports;
  };

  /** Runs a module, whether or not it has run before. */
  run(name: string): object {
    const module = { exports: {} };
    this.compiled(name).runInThisContext()(module, this.load, this.filename);
    // No export is assigned to later, so plain values can stand in for the bundler's slower getters.
    return { __esModule: true, ...module.exports };
  }

  /** Valid until the next call. */
  sourceOf(name: string): Buffer {
    const source = this.sources.piece(name);
    if (!source) throw new Error(`${this.filename} is damaged. Install groupcap again.`);
    return source;
  }

  private compiled(name: string): Script {
    const known = this.scripts.get(name);
    if (known) return known;
    const source = this.sourceOf(name);
    // V8 checks its own version and flags, but of the source only the length. So a cache starts with the source that
    // it was made from, and is used only if that is the module's, byte for byte.
    const saved = this.caches?.piece(name);
    const cachedData = saved?.subarray(0, source.length).equals(source) ? saved.subarray(source.length) : undefined;
    const script = new Script(source.toString("utf8"), { filename: `${this.filename}${name.slice(1)}`, cachedData });
    this.scripts.set(name, script);
    return script;
  }
}
