import type { JSX } from "preact";
import { useId, useState } from "preact/hooks";
import { counted } from "../../model/faults.js";
import { LIMITS } from "../../model/limits.js";
import type { Values } from "../../model/model.js";
import { answerFor, type EntityAnswers } from "./answers.js";
import { Choice, currencyOptions, NumberBox, Remarks, unitOptions } from "./controls.js";
import type { Found, FoundColumn, FoundEntity } from "./found.js";
import { consequence, currencyOf, READINGS, rounded, unitWords } from "./words.js";

interface Props {
  entity: FoundEntity;
  model: Found;
  answers: EntityAnswers;
  onAnswer(change: EntityAnswers): void;
}

const COLUMNS_SHOWN = 12;
const NAV_ORIGINS: Readonly<Record<FoundColumn["navFrom"], string>> = {
  "base case": "the base case",
  hierarchy: "the hierarchy",
  unused: "not in the hierarchy, so left out",
  mean: "guess: the mean",
  zero: "not given",
  user: "typed by you",
};

function Sign({ entity, model, answers, onAnswer }: Props): JSX.Element {
  const { guess, name, remarks } = entity;
  // A year that a year-loss table leaves out has no loss, which says nothing of a NAV.
  const readings = (Object.keys(READINGS) as Values[]).filter(
    (values) => values !== "nav" || entity.years === undefined,
  );
  const group = useId();
  return (
    <fieldset>
      <legend>What are the values of {name}?</legend>
      {readings.map((values) => (
        <label class="reading">
          <input
            type="radio"
            name={group}
            checked={values === (answers.values ?? entity.values)}
            onChange={() => onAnswer({ values })}
          />
          <span>
            <b>{READINGS[values][0]}:</b> {READINGS[values][1]}
            <small>
              The worst {model.tail} then {consequence(entity, values, model).worst}.
            </small>
          </span>
        </label>
      ))}
      <Remarks
        remarks={[
          {
            text: `The guess is ${READINGS[guess.values][0].replace(/^[CL]/, (first) => first.toLowerCase())}, because ${guess.evidence}`,
            isDoubt: !guess.isSure && !answers.values,
          },
          ...remarks.values,
        ]}
      />
    </fieldset>
  );
}

function Units({ entity, model, answers, onAnswer }: Props): JSX.Element {
  const { name, multiple, currency, scale, columns, remarks } = entity;
  const guessed =
    scale === 1
      ? "Not stated"
      : `${rounded(Math.max(scale, 1 / scale))} times ${scale < 1 ? "smaller" : "larger"} than the others'`;
  const unstated = columns.some((column) => column.currency)
    ? "Differs by column"
    : model.currency
      ? `The model's (${model.currency})`
      : "Not stated";
  return (
    <fieldset>
      <legend>What is {name} written in?</legend>
      <div class="choices">
        <Choice
          label="Unit"
          name={`Unit of ${name}`}
          value={(answers.multiple ?? multiple)?.toString()}
          options={unitOptions(multiple ? (answers.multiple ? "As guessed" : undefined) : guessed, multiple)}
          onChoice={(chosen) => onAnswer({ multiple: chosen ? Number(chosen) : undefined })}
        />
        <Choice
          label="Currency"
          name={`Currency of ${name}`}
          value={answers.currency ?? currency}
          options={currencyOptions(answers.currency ? "As guessed" : currency ? undefined : unstated, currency)}
          onChoice={(chosen) => onAnswer({ currency: chosen })}
        />
      </div>
      <Remarks remarks={remarks.unit} />
      {scale !== 1 && (
        <p class="note">Its amounts are multiplied by {rounded(scale)}, to bring them to the model's unit.</p>
      )}
    </fieldset>
  );
}

function Columns({ entity, model, answers, onAnswer }: Props): JSX.Element {
  const { name, columns, multiple, remarks } = entity;
  const [isWhole, setWhole] = useState(false);
  const currency = currencyOf(entity, model);
  const unit = unitWords(multiple, currency);
  return (
    <div>
      <table>
        <caption>Its columns, as written in the file{unit && `, in ${unit}`}</caption>
        <thead>
          <tr>
            <th class="text">Column</th>
            <th class="number">Mean</th>
            <th class="number">Std. deviation</th>
            <th class="number">NAV today</th>
            <th class="text">Its source</th>
          </tr>
        </thead>
        <tbody>
          {columns
            .slice(0, isWhole ? undefined : COLUMNS_SHOWN)
            .map(({ heading, mean, spread, nav, navFrom, currency: own }) => (
              <tr key={heading}>
                <td class="words">
                  {heading}
                  {!currency && own && ` (${own})`}
                </td>
                <td class="number">{rounded(mean)}</td>
                <td class="number">{rounded(spread)}</td>
                <td class="number nav">
                  {["mean", "zero", "user"].includes(navFrom) ? (
                    <NumberBox
                      name={`NAV today of ${heading} in ${name}`}
                      value={answerFor(answers.navs, heading)}
                      guess={navFrom === "user" ? undefined : nav}
                      onNumber={(typed) => onAnswer({ navs: { ...answers.navs, [heading]: typed } })}
                    />
                  ) : (
                    navFrom !== "unused" && rounded(nav)
                  )}
                </td>
                <td class="note">{NAV_ORIGINS[navFrom]}</td>
              </tr>
            ))}
        </tbody>
      </table>
      {columns.length > COLUMNS_SHOWN && (
        <button type="button" aria-expanded={isWhole} onClick={() => setWhole(!isWhole)}>
          {isWhole ? `Show the first ${COLUMNS_SHOWN} columns` : `Show all ${counted(columns.length, "column")}`}
        </button>
      )}
      <Remarks remarks={remarks.nav} />
    </div>
  );
}

/** What was found in one entity's scenarios, the questions about them, and what the answers come to. */
export function EntityCard(props: Props): JSX.Element {
  const { entity, model, answers, onAnswer } = props;
  const { name, label, count, columns, values, years, remarks } = entity;
  const { nav, worst, best, mean } = consequence(entity, values, model);
  const isMixed = new Set(columns.map(({ currency }) => currency ?? model.currency)).size > 1;
  const title = useId();
  return (
    <section class="entity" aria-labelledby={title}>
      <h3 id={title}>
        {name}{" "}
        <small>
          {label}, {counted(count, "scenario")}
        </small>
      </h3>
      <p class="outcome" role="status">
        Read in this way, {name} has a NAV of {nav} today.{" "}
        <b>
          The worst {model.tail} {worst}
        </b>
        , and the best {model.tail} {best}. On average it {mean}.
        {isMixed && " These figures add up columns in different currencies, which the model will convert."}
        {columns.some(({ navFrom }) => navFrom === "unused") &&
          " These figures include the columns that the hierarchy leaves out."}
      </p>
      <div class="halves">
        <div>
          <Sign {...props} />
          <Units {...props} />
        </div>
        <div>
          <Columns {...props} />
          <Remarks remarks={remarks.other} />
          {years !== undefined && (
            <div class="choice">
              <span>Years that were simulated</span>
              <NumberBox
                isSlow
                name={`Years that were simulated for ${name}`}
                value={answers.years}
                guess={years}
                rule={[
                  `a whole number of at least ${entity.lastYear}`,
                  (x) => Number.isInteger(x) && x >= (entity.lastYear ?? 1) && x <= LIMITS.scenarios,
                ]}
                onNumber={(typed) => onAnswer({ years: typed })}
              />
            </div>
          )}
        </div>
      </div>
    </section>
  );
}
