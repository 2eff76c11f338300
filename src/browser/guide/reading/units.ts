import { settleCurrencies } from "../../../io/survey/currencies.js";
import type { FileSurvey, Survey } from "../../../io/survey/findings.js";
import { settleScales } from "../../../io/survey/scales.js";
import { UNIT_NAMES } from "../../../io/survey/words.js";
import { type Answers, answerFor, type EntityAnswers, pairKey } from "../answers.js";
import type { ReadFile } from "./scenarios.js";

const tidied = (power: number): number => Number(power.toPrecision(1));

/** The model's currency as the files alone suggest it. */
export function guessedCurrency(files: readonly ReadFile[]): string | undefined {
  return settleCurrencies(structuredClone(files.map(({ survey }) => survey))).currency;
}

/** Gives an entity the currency that the user chose. */
export function setCurrency(survey: FileSurvey, { currency }: EntityAnswers): void {
  if (currency) for (const unit of [survey.unit, ...survey.leaves]) unit.currency = currency;
}

/**
 * The model's currency and rates, with the user's in the place of the guesses. `others` are currencies that only the
 * hierarchy names. A rate that nobody gives has the warning `rate-missing`.
 */
export function answeredCurrencies(
  files: readonly FileSurvey[],
  home: string | undefined,
  others: readonly string[],
  answers: Answers,
): ReturnType<typeof settleCurrencies> {
  const settled = settleCurrencies(files, home);
  const { currency: own, rates } = settled;
  for (const currency of new Set(others))
    if (own && currency !== own && !rates.some((rate) => rate.currency === currency))
      rates.push({ currency, base: 1, findings: [{ topic: "currency", text: "", warning: "rate-missing" }] });
  for (const rate of rates) {
    const base = answerFor(answers.rates, pairKey(rate.currency, own ?? ""));
    if (base === undefined || rate.isOfBaseCase) continue;
    rate.base = base;
    rate.findings = rate.findings.filter(({ warning }) => warning !== "rate-missing" && warning !== "rate-guessed");
  }
  return settled;
}

/**
 * Gives each entity its `scale`, and returns the model's multiple. The guesses say how the files' units relate, so
 * where no file states a unit, one answer names them all.
 */
export function answeredScales(
  entities: readonly ReadFile[],
  home: string | undefined,
  answers: Answers,
): Survey["unit"]["multiple"] {
  const stated = settleScales(
    entities.map(({ survey }) => survey),
    home,
  );
  const files = entities.map(({ survey, label }) => ({
    survey,
    guess: survey.settings.scale ?? 1,
    chosen: answerFor(answers.entities, label)?.multiple,
  }));
  const anchor = files.find(({ chosen, guess }) => chosen && guess === 1) ?? files.find(({ chosen }) => chosen);
  const usual = stated ?? (anchor?.chosen ? tidied(anchor.chosen / anchor.guess) : answers.multiple);
  if (usual === undefined) return undefined;
  const model = answers.multiple ?? (usual in UNIT_NAMES ? usual : (anchor?.chosen as number));
  for (const { survey, guess, chosen } of files) {
    const scale = tidied((chosen ?? guess * usual) / model);
    survey.settings.scale = scale === 1 ? undefined : scale;
    if (scale === guess && !chosen) continue;
    // The comments of the model must not speak of a scale that it no longer has.
    survey.findings = survey.findings.flatMap((finding) => {
      if (finding.topic !== "scale" || finding.evidence === undefined) return [finding];
      return chosen || !finding.evidence ? [] : [{ ...finding, text: finding.evidence }];
    });
  }
  return model;
}
