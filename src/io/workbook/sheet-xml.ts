import { UNCALCULATED } from "./sheet.js";

const FORMULA = /<((?:\w+:)?)f(?=[\s/>])([^>]*?)(?:\/>|>[^<]*<\/\1f>)/g;
const NO_VALUE = /<((?:\w+:)?)c((?:\s[^>/]*)?)>\s*<\1f\b[^>]*>1<\/\1f>\s*(<\1v\s*\/>|<\1v>\s*<\/\1v>)?\s*<\/\1c>/g;
const ARRAY_RANGE = /^(?=.*\bt=["']array["']).*\bref=["']\w+:/;

/** The start of a sheet's XML, closed after its last whole cell. */
export function closedStart(xml: string): string {
  const prefix = /<((?:\w+:)?)sheetData>/.exec(xml)?.[1] ?? "";
  if (xml.includes(`</${prefix}sheetData>`)) return xml;
  const end = xml.lastIndexOf(`</${prefix}c>`);
  return end < 0 ? "<worksheet/>" : `${xml.slice(0, end)}</${prefix}c></${prefix}row></${prefix}sheetData>`;
}

/**
 * Rewrites what SheetJS would lose or labour over. It reads a formula without a value as 0, drops newer errors such as
 * #SPILL!, and turns an ISO date into a number, so these become text. It works out the text of each shared formula,
 * checks each cell against each array formula, and makes a cell for each one under a link, none of which we need.
 */
export function plainSheetXml(xml: string, calculated: boolean): string {
  return xml
    .replace(/(\st=["']d["'][^<>]*>\s*<(?:\w+:)?v>[\d-]+)T00:00:00[.0]*Z?</g, "$1<")
    .replace(/(\st=)["'][de]["'](?=[^<>]*>)/g, '$1"str"')
    .replace(/<(?:\w+:)?hyperlink\s[^>]*>/g, "")
    .replace(
      FORMULA,
      (_, prefix, attributes) =>
        `<${prefix}f${!calculated && ARRAY_RANGE.test(attributes) ? attributes : ""}>1</${prefix}f>`,
    )
    .replace(NO_VALUE, (cell, prefix, attributes: string, emptyValue?: string) =>
      // A formula may really give an empty text.
      calculated && emptyValue && /\bt=["']str["']/.test(attributes)
        ? cell
        : `<${prefix}c${attributes.replace(/\st=["']\w+["']/, "")} t="str"><${prefix}v>${UNCALCULATED}</${prefix}v></${prefix}c>`,
    );
}
