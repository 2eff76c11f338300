import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { type Answers, answerFor, type JoinAnswers, pairKey } from "./answers.js";
import { Choice, currencyOptions, NumberBox, Remarks, unitOptions } from "./controls.js";
import type { Found, FoundJoin } from "./found.js";

interface Props {
  found: Found;
  answers: Answers;
  onAnswers(change: Answers): void;
}

const CORRELATION = ["a number from -1 to 1", (x: number): boolean => Math.abs(x) <= 1] as const;
const USUAL_DF = 4;

function ModelUnit({ found: { multiple, currency, rates, remarks }, answers, onAnswers }: Props): JSX.Element {
  return (
    <fieldset>
      <legend>What shall the model's figures be in?</legend>
      <div class="choices">
        <Choice
          label="Unit"
          name="Unit of the model"
          value={(answers.multiple ?? multiple)?.toString()}
          options={unitOptions(answers.multiple ? "As guessed" : multiple ? undefined : "Not stated", multiple)}
          onChoice={(chosen) => onAnswers({ multiple: chosen ? Number(chosen) : undefined })}
        />
        <Choice
          label="Currency"
          name="Currency of the model"
          control="currency"
          value={answers.currency ?? currency}
          options={currencyOptions(answers.currency ? "As guessed" : currency ? undefined : "Not stated", currency)}
          onChoice={(chosen) => onAnswers({ currency: chosen })}
        />
      </div>
      <p class="note">
        A file is converted if its own unit or currency is known. Otherwise it is taken to be in the model's.
      </p>
      <Remarks remarks={remarks} />
      {rates.map(({ currency: foreign, base, isOfBaseCase, remarks: own }) => {
        const key = pairKey(foreign, currency ?? "");
        const typed = answerFor(answers.rates, key);
        return (
          <div key={key} class="rate">
            <div class="choice">
              <span>
                Today, 1 {foreign} is worth this many {currency}:
              </span>
              {isOfBaseCase ? (
                <b>{base}</b>
              ) : (
                <NumberBox
                  name={`Worth of 1 ${foreign} in ${currency}`}
                  control={`rate ${foreign}`}
                  value={typed}
                  guess={typed === undefined ? base : undefined}
                  rule={["a number above 0", (x) => x > 0]}
                  onNumber={(rate) => onAnswers({ rates: { ...answers.rates, [key]: rate } })}
                />
              )}
            </div>
            {base === undefined && (
              <p class="to-check">
                No file gives this rate, so it must be typed. It holds in every scenario, which leaves its risk out.
              </p>
            )}
            <Remarks remarks={own} />
          </div>
        );
      })}
    </fieldset>
  );
}

function Copula({
  found: { entities },
  join,
  answers,
  onJoin,
}: {
  found: Found;
  join: FoundJoin;
  answers: JoinAnswers;
  onJoin(change: JoinAnswers): void;
}): JSX.Element {
  const pair = (i: number, j: number): JSX.Element => {
    const key = pairKey(entities[i].label, entities[j].label);
    const measured = join.measured?.[i]?.[j];
    const guess = typeof measured === "number" ? Number(measured.toFixed(2)) : answers.correlation;
    return (
      <td key={key}>
        <NumberBox
          name={`Rank correlation of ${entities[i].name} and ${entities[j].name}`}
          value={answerFor(answers.pairs, key)}
          guess={guess}
          rule={CORRELATION}
          onNumber={(rho) => onJoin({ pairs: { ...answers.pairs, [key]: rho } })}
        />
      </td>
    );
  };
  return (
    <div class="copula">
      <div class="choice">
        <span>Rank correlation (Spearman's) of their total losses</span>
        <NumberBox
          name="Rank correlation between the files"
          control="correlation"
          value={answers.correlation}
          rule={CORRELATION}
          onNumber={(correlation) => onJoin({ correlation })}
        />
      </div>
      <p class="note">
        The files cannot show it: it is your assumption. 0 is independence, and 1 leaves no diversification.
      </p>
      {entities.length > 2 && (
        <div class="table">
          <table>
            <caption>
              A pair may have a figure of its own.
              {join.measured?.some((row, i) => row.some((rho, j) => i !== j && rho !== null)) &&
                " Pairs that already depend on each other start from what was measured."}
            </caption>
            <tr>
              <td />
              {entities.slice(0, -1).map(({ name }) => (
                <th scope="col">{name}</th>
              ))}
            </tr>
            {entities.slice(1).map(({ name, label }, row) => (
              <tr key={label}>
                <th scope="row" class="text">
                  {name}
                </th>
                {entities.slice(0, row + 1).map((_, j) => pair(row + 1, j))}
              </tr>
            ))}
          </table>
        </div>
      )}
      <div class="choices">
        <Choice
          label="Copula"
          name="Copula"
          value={answers.hasTailDependence ? "t" : "gaussian"}
          options={[
            ["gaussian", "Gaussian"],
            ["t", "Student's t: extremes come together"],
          ]}
          onChoice={(type) => onJoin({ hasTailDependence: type === "t", df: answers.df ?? USUAL_DF })}
        />
        {answers.hasTailDependence && (
          <div class="choice">
            <span>Degrees of freedom</span>
            <NumberBox
              name="Degrees of freedom"
              control="df"
              value={answers.df}
              rule={["a number from 1 to 1,000,000", (x) => x >= 1 && x <= 1e6]}
              onNumber={(df) => onJoin({ df })}
            />
          </div>
        )}
      </div>
    </div>
  );
}

function Join({ found, answers, onAnswers, join }: Props & { join: FoundJoin }): JSX.Element {
  const own = answers.join ?? {};
  const onJoin = (change: JoinAnswers): void => onAnswers({ join: { ...own, ...change } });
  const isApart = own.isApart === true && !join.obstacle;
  const group = useId();
  return (
    <fieldset>
      <legend>Do the files come from one simulation?</legend>
      <label class="reading">
        <input
          type="radio"
          name={group}
          data-control="join"
          checked={!isApart}
          onChange={() => onJoin({ isApart: false })}
        />
        <span>
          <b>Yes:</b> pair the rows as they are
          <small>Scenario 17 is the same event in every file.</small>
        </span>
      </label>
      <label class="reading">
        <input
          type="radio"
          name={group}
          checked={isApart}
          disabled={join.obstacle !== undefined}
          onChange={() => onJoin({ isApart: true })}
        />
        <span>
          <b>No:</b> they were drawn apart
          <small>
            {join.obstacle ?? "The rows are reordered to a correlation that you state. No entity's own figures change."}
          </small>
        </span>
      </label>
      <Remarks remarks={join.remarks} />
      {isApart && <Copula found={found} join={join} answers={own} onJoin={onJoin} />}
    </fieldset>
  );
}

/** The questions about the model as a whole: its unit, its exchange rates, and how its files go together. */
export function GroupQuestions(props: Props): JSX.Element {
  const { join } = props.found;
  return (
    <div class="halves">
      <ModelUnit {...props} />
      {join && <Join {...props} join={join} />}
    </div>
  );
}
