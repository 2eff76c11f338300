/** A column's heading, taken apart. */
export interface Heading {
  /** As written, for messages. */
  text: string;
  /** The name without its unit, in lower case, and without accents, spaces or marks. */
  key: string;
  isPercent: boolean;
  /** Whether it speaks of thousands, millions or billions. */
  isScaled: boolean;
  /** The code of the currency that it names. */
  currency?: string;
}

/** The headings under which a field usually stands, in English, German and French, beside its own name. */
export const USUAL_HEADINGS: Readonly<Record<string, readonly string[]>> = Object.fromEntries(
  Object.entries({
    id: `node, node id, entity, entity id, entity code, company, company id, company code, legal entity, code, undertaking,
      subsidiary, child, business unit, Gesellschaft, Unternehmen, Einheit, Kürzel, entité, société, filiale`,
    name: `entity name, company name, legal name, legal entity name, full name, node name, Bezeichnung, nom, libellé,
      raison sociale`,
    parent: `parent id, parent code, parent name, parent node, parent company, parent entity, parent undertaking,
      direct parent, immediate parent, owner, owned by, held by, holding company, shareholder, Mutter,
      Muttergesellschaft, Mutterunternehmen, Eigentümer, mère, société mère, maison mère, entité mère, détenu par`,
    nav: `own funds, basic own funds, net assets, net asset value, base nav, Eigenmittel, Nettovermögen, fonds propres,
      actif net`,
    ownership: `share, stake, holding, shareholding, owned, held, share held, ownership share, ownership interest,
      participation, Anteil, Kapitalanteil, Beteiligung, Beteiligungsquote, détention, taux de détention, quote-part`,
    currency: "ccy, currency code, local currency, functional currency, Währung, devise, monnaie",
  }).map(([field, names]) => [field, names.split(/,\s+/)]),
);

/** The headings of some fields, by which to find a header. "Holding" is left out, as it is so often a node. */
export function expectedHeadings(fields: readonly string[]): string[] {
  return fields.flatMap((field) => [field, ...(USUAL_HEADINGS[field] ?? [])]).filter((name) => name !== "holding");
}

const SIGNS: Readonly<Record<string, string>> = { "€": "eur", "£": "gbp" };
const CURRENCY = /^[tkm]?(eur|usd|gbp|chf|jpy|sek|nok|dkk|pln|czk|cad|aud)(?:k|m|mn|bn)?$/;
const SCALE = /^(k|m|mn|mm|mln|mio|mrd|md|bn|tsd|000s?|thousands?|mill?i(ons?|onen|ers)|billions?)$/;
const PERCENT = /^(%|pct|percent|percentage|prozent|pourcentage)$/;
const FILLER = /^(in|en|of|de|\$)$/;

function wordsOf(text: string): string[] {
  const bare = text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  return (bare.match(/[\p{L}\d]+|[%€£$]/gu) ?? []).map((word) => (Object.hasOwn(SIGNS, word) ? SIGNS[word] : word));
}

const isUnitWord = (word: string): boolean => [CURRENCY, SCALE, PERCENT, FILLER].some((kind) => kind.test(word));

/** Whether a text is a unit and no more, such as "EUR m" or "%". */
export function isUnit(text: string): boolean {
  const words = wordsOf(text);
  return words.length > 0 && words.every(isUnitWord);
}

/** `unit` is what a row of units holds below the heading. */
export function headingOf(text: string, unit = ""): Heading {
  const words = wordsOf(`${text} ${unit}`);
  const money = words.map((word) => CURRENCY.exec(word)).find(Boolean);
  return {
    text,
    key: wordsOf(text.replace(/\(.*\)|\[.*\]/g, " "))
      .filter((word) => !isUnitWord(word))
      .join(""),
    isPercent: words.some((word) => PERCENT.test(word)),
    isScaled: words.some((word) => SCALE.test(word)) || (money ? money[0] !== money[1] : false),
    currency: money?.[1].toUpperCase(),
  };
}

const LEVEL_WORDS = ["Level", "Lvl", "L", "Ebene", "Stufe", "Niveau"];
const LEVEL = new RegExp(`^(?:${LEVEL_WORDS.join("|")})(\\d+)$`, "i");

/** The first headings of a table with a column for each level. */
export const LEVEL_HEADINGS: readonly string[] = LEVEL_WORDS.flatMap((word) =>
  [1, 2].map((level) => (word === "L" ? `L${level}` : `${word} ${level}`)),
);

/** The number in a heading such as "Level 2" or "L2". */
export function levelOf({ key }: Heading): number | undefined {
  const found = LEVEL.exec(key);
  return found ? Number(found[1]) : undefined;
}
