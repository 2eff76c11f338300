import { eastAsianWidth } from "get-east-asian-width";

export { inert } from "../model/inert.js";

/** The columns that terminal output may fill, whatever the size of the window. */
export const WIDTH = 100;

/** The columns that text takes in a terminal: two for a wide East Asian character, and none for a combining mark. */
export function widthOf(text: string): number {
  if (/^[ -\u02ff\u2010-\u2027\u2500-\u257f]*$/.test(text)) return text.length;
  let width = 0;
  for (const character of text)
    width += /[\p{Mn}\p{Cf}]/u.test(character) ? 0 : eastAsianWidth(character.codePointAt(0) as number);
  return width;
}

/** Cuts from the middle, since long names often differ only at the end. */
export function shortened(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  const characters = [...text];
  for (let keep = Math.min(width - 1, characters.length); ; keep--) {
    const end = Math.floor(keep / 3);
    const cut = `${characters.slice(0, Math.max(keep - end, 0)).join("")}…${characters.slice(characters.length - end).join("")}`;
    if (widthOf(cut) <= width || keep <= 0) return cut;
  }
}

/** Text filled out with spaces to `width` columns. `side` is where the text stands, and longer text is not cut. */
export function padded(text: string, width: number, side: "left" | "right"): string {
  const room = " ".repeat(Math.max(width - widthOf(text), 0));
  return side === "left" ? text + room : room + text;
}

/** A word in pieces of at most `width` columns. */
function pieces(word: string, width: number): string[] {
  if (widthOf(word) <= width) return [word];
  const result = [""];
  for (const character of word) {
    if (widthOf(result[result.length - 1] + character) > width) result.push("");
    result[result.length - 1] += character;
  }
  return result;
}

/** Text broken at spaces into lines of at most `width` columns. A longer word stays whole, unless `breakWords`. */
export function wrapped(text: string, width: number = WIDTH, breakWords = false): string[] {
  const lines = [""];
  for (const word of text.split(" ").flatMap((one) => (breakWords ? pieces(one, width) : one))) {
    const line = lines[lines.length - 1];
    if (line !== "" && widthOf(line) + 1 + widthOf(word) > width) lines.push(word);
    else lines[lines.length - 1] = line === "" ? word : `${line} ${word}`;
  }
  return lines;
}

/** Labels in at most `most` lines each. Those that would be cut to look like another keep all their lines. */
export function labelLines(labels: readonly string[], width: number, most: number): string[][] {
  const whole = labels.map((label) => wrapped(label, width, true));
  const cut = whole.map((lines) =>
    lines.length <= most ? lines : [...lines.slice(0, most - 1), shortened(lines.slice(most - 1).join(" "), width)],
  );
  const texts = cut.map((lines) => lines.join("\n"));
  return cut.map((lines, i) => (texts.indexOf(texts[i]) === texts.lastIndexOf(texts[i]) ? lines : whole[i]));
}
