import { type Diagnostics, refuse, shown } from "../model/faults.js";
import { isAscii, isUtf8, latin1Text, utf8Text } from "./bytes.js";

export interface Encoding {
  /** The name of an encoding with several bytes to every character, which must be converted before parsing. */
  wide?: string;
  /** The length of the byte-order mark. */
  skip: number;
}

const MARKS: [number[], string | undefined][] = [
  [[0xef, 0xbb, 0xbf], undefined],
  [[0xff, 0xfe, 0, 0], "utf-32le"],
  [[0, 0, 0xfe, 0xff], "utf-32be"],
  [[0xff, 0xfe], "utf-16le"],
  [[0xfe, 0xff], "utf-16be"],
];

/** From the first bytes of a text file. */
export function encodingOf(head: Uint8Array): Encoding {
  for (const [mark, wide] of MARKS) if (mark.every((byte, i) => head[i] === byte)) return { wide, skip: mark.length };
  const zeros = [0, 0];
  const length = Math.min(head.length, 2048);
  for (let i = 0; i < length; i++) if (head[i] === 0) zeros[i % 2]++;
  if (Math.max(...zeros) < length / 5 || Math.min(...zeros) > length / 20) return { skip: 0 };
  return { wide: zeros[1] > zeros[0] ? "utf-16le" : "utf-16be", skip: 0 };
}

/** The converter of encodings, loaded when a file first needs it. */
export async function iconv(): Promise<typeof import("iconv-lite")> {
  return (await import("iconv-lite")).default as never;
}

/** Turns bytes that are not UTF-8 into text. */
export type CodePage = (bytes: Uint8Array) => string;

/** A code page is not marked in a file. Unless the user names it, it is a guess, and a warning says so. */
export async function codePageFor(
  sample: Uint8Array,
  named: string | undefined,
  path: string,
  diagnostics: Diagnostics,
): Promise<CodePage> {
  const converter = await iconv();
  if (named !== undefined) {
    if (!converter.encodingExists(named))
      refuse(path, `the encoding ${shown(named)} is unknown. Use a name such as utf-8, windows-1252 or shift_jis.`);
    return (bytes) => converter.decode(bytes, named);
  }
  const lines = latin1Text(sample)
    .split(/[\r\n]/)
    .filter((line) => /[\x80-\xff]/.test(line))
    .join("\n");
  // Western text has the odd accent. Runs of high bytes are another script, which a detector can tell apart.
  const detected = /[\x80-\xff]{4}/.test(lines)
    ? (await import("chardet")).detect(
        Uint8Array.from(lines.replace(/[\d.,;\t-]+/g, " "), (character) => character.charCodeAt(0)),
      )
    : null;
  const name =
    detected && converter.encodingExists(detected) && !/^(utf|iso-8859-1$)/i.test(detected) ? detected : "windows-1252";
  diagnostics.warn(
    "encoding-guessed",
    `${path} is not UTF-8, and was read as ${name}. If names look wrong, save it as UTF-8 or, for a table, set encoding.`,
  );
  return (bytes) => converter.decode(bytes, name);
}

/** Whether the bytes cannot be read as UTF-8, given the encoding that the user named, if any. */
export function needsCodePage(bytes: Uint8Array, named: string | undefined): boolean {
  return named !== undefined && !/^utf-?(8|16|32)/i.test(named) ? !isAscii(bytes) : !isUtf8(bytes);
}

/** The text of a whole file. */
export async function decodeText(bytes: Uint8Array, path: string, diagnostics: Diagnostics): Promise<string> {
  const { wide, skip } = encodingOf(bytes);
  const body = bytes.subarray(skip);
  if (wide) return (await iconv()).decode(body, wide);
  return isUtf8(body) ? utf8Text(body) : (await codePageFor(body, undefined, path, diagnostics))(body);
}
